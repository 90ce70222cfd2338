export type { Rounding } from "../../core/formats/rounding.ts";
export type { PlanFormat } from "../../core/formats/write-plan.ts";
export type { Extension, Job, JobOptions, JobPage, JobSummary } from "../schemas.ts";
export { BatonClient, type FileContent, type SubmitRequest, type WaitOptions } from "./client.ts";
export { ApiError, type ClientOptions, type Credentials } from "./transport.ts";
