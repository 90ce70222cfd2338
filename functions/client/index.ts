export type { Rounding } from "../../core/formats/rounding.ts";
export type { PlanFormat } from "../../core/formats/write-plan.ts";
export type { Job, JobOptions, JobPage, JobSummary, ResumeRequest } from "../schemas.ts";
export { BatonClient, type FileContent, type SubmitRequest, type WaitOptions } from "./client.ts";
export { ApiError, type ClientOptions, type Credentials } from "./transport.ts";
