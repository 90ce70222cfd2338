export type { PlanFormat } from "../../core/library/write-plan.ts";
export type { Rounding } from "../../core/routing/problem/rounding.ts";
export type { Job, JobOptions, JobPage, JobSummary, ResumeRequest } from "../schemas.ts";
export { BatonClient, type FileContent, type SubmitRequest, type WaitOptions } from "./client.ts";
export { ApiError, type ClientOptions, type Credentials } from "./transport.ts";
