/** What callers send and receive. The OpenAPI document and the client's types come from these. */
import { z } from "zod";
import { quantity } from "../core/input/fields.ts";
import { MAX_FILE_BYTES } from "../core/input/limits.ts";
import { pinSchema } from "../core/library/edits.ts";
import { placedErrorSchema, sheetPreviewSchema } from "../core/library/preview-schema.ts";
import { readingSchema } from "../core/library/reading.ts";
import { searchOptionsSchema } from "../core/library/search-options.ts";
import { roundings } from "../core/routing/problem/rounding.ts";
import { statuses } from "./status.ts";

export const RESULT_FORMAT_VERSION = 1;
export const MAX_CHAINS = 64;
/** Room for a task token of Step Functions, and a few labels beside it. */
const MAX_LABEL_BYTES = 4096;

/** They are kept in a job's record, which each segment reads. */
const MAX_PINS = 1000;

const { time, steps } = searchOptionsSchema.shape;
export const idempotencyKeySchema = z.string().min(1).max(256);

export const jobOptionsSchema = searchOptionsSchema.extend({
  segment: z.number().positive().optional().describe("Seconds between checkpoints"),
  chains: z.int().min(1).max(MAX_CHAINS).optional().describe("Searches that run side by side and share good plans"),
  rounding: z.enum(roundings).optional().describe("For distances in a benchmark file"),
  model: z.string().min(1).max(256).optional().describe("The name of a deployed model"),
  ...readingSchema.shape,
});
export type JobOptions = z.input<typeof jobOptionsSchema>;

/** For flags, metadata and queries. Text that is no number stays as it is, for the schema to accept or to quote. */
export function numberIn(text: string): number | string {
  return /^\s*[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?\s*$/i.test(text) ? Number(text) : text;
}

const LABEL_NAME = /^[A-Za-z][\w.-]{0,63}$/;

export const labelsSchema = z
  .record(z.string().regex(LABEL_NAME), z.string(), {
    error: ({ code }) =>
      code === "invalid_key" ? "a label's name is a letter and up to 63 letters, digits or any of _ . -" : undefined,
  })
  .refine((labels) => Buffer.byteLength(JSON.stringify(labels)) <= MAX_LABEL_BYTES, {
    error: `must be at most ${MAX_LABEL_BYTES} bytes in all, as JSON`,
  });
export type Labels = z.output<typeof labelsSchema>;

/** `name=value`, as flags and queries spell a label. */
export function splitLabel(text: string): [name: string, value: string | undefined] {
  const at = text.indexOf("=");
  return at < 0 ? [text, undefined] : [text.slice(0, at), text.slice(at + 1)];
}

const inlineFile = z.union([z.string(), z.record(z.string(), z.unknown())], { error: "expected an object or text" });

export const submissionSchema = z.strictObject({
  problem: inlineFile.optional().describe("A JSON problem, or the text of a problem in any format"),
  key: z.string().optional().describe("Instead of `problem`: its key in the bucket, under uploads/"),
  name: z.string().min(1).max(256).optional().describe("What listings and error messages call the problem"),
  from: inlineFile.optional().describe("A plan to start from"),
  fromKey: z.string().optional().describe("Instead of `from`: its key in the bucket, under uploads/"),
  options: jobOptionsSchema.optional(),
  labels: labelsSchema.optional().describe("Your own names and values, to find the job by"),
  idempotencyKey: idempotencyKeySchema.optional().describe("Requests with the same key start one job"),
});
export type Submission = z.input<typeof submissionSchema>;

export const resumeRequestSchema = z.strictObject({
  time: time.describe("Seconds beyond those spent"),
  steps: steps.describe("Steps beyond those taken"),
  idempotencyKey: idempotencyKeySchema.optional().describe("Requests with the same key resume the job once"),
});
export type ResumeRequest = z.input<typeof resumeRequestSchema>;

export const replanRequestSchema = z.strictObject({
  pins: z.array(pinSchema).max(MAX_PINS).optional().describe("All that are to hold. They replace the earlier job's"),
  moveCost: quantity.optional().describe("The price of each visit or operation that leaves its vehicle or machine"),
  time,
  steps,
  idempotencyKey: submissionSchema.shape.idempotencyKey,
});
export type ReplanRequest = z.output<typeof replanRequestSchema>;

export const previewRequestSchema = submissionSchema.pick({ problem: true, key: true, name: true, options: true });
export type PreviewRequest = z.input<typeof previewRequestSchema>;

export const previewSchema = z.object({
  model: z.string().optional(),
  counts: z
    .record(z.string(), z.int())
    .optional()
    .describe("Of visits, vehicles, jobs and so on, if there is no error"),
  errors: z.array(placedErrorSchema),
  warnings: z.array(z.string()),
  sheets: z.array(sheetPreviewSchema),
  fleet: z
    .object({ depots: z.array(z.string()).describe("The first ids of the list") })
    .optional()
    .describe("Present for a list of stops whose fleet must come from `defaults`"),
});
export type Preview = z.output<typeof previewSchema>;

const stopReasonSchema = z.enum([
  "timeLimit",
  "stepLimit",
  "unimproved",
  "targetScore",
  "optimal",
  "phasesEnded",
  "segmentLimit",
  "costLimit",
  "cancelled",
  "error",
]);
export type StopReason = z.output<typeof stopReasonSchema>;

const originSchema = z.discriminatedUnion("kind", [
  z.object({ kind: z.literal("upload"), key: z.string(), etag: z.string() }),
  z.object({ kind: z.literal("message"), messageId: z.string(), idempotencyKey: z.string().optional() }),
  z.object({ kind: z.literal("api"), idempotencyKey: z.string().optional() }),
  z.object({ kind: z.literal("command") }),
]);
export type Origin = z.output<typeof originSchema>;

const scoreSchema = z.object({ hard: z.number(), soft: z.number() }).describe("Higher is better; hard comes first");

export const jobSummarySchema = z.object({
  formatVersion: z.literal(RESULT_FORMAT_VERSION),
  id: z.string(),
  name: z.string(),
  model: z.string().optional(),
  origin: originSchema,
  startedBy: z.string().optional().describe("The caller's ARN, or the IAM id of whoever sent the message or the file"),
  labels: z.record(z.string(), z.string()).optional(),
  replanOf: z
    .object({ id: z.string(), cost: z.number() })
    .optional()
    .describe("For a re-plan, the job that it started from and what that job's plan cost"),
  status: z.enum(statuses),
  stopReason: stopReasonSchema.optional(),
  error: z.string().optional(),
  score: scoreSchema.optional().describe("Of the best plan; absent until there is one"),
  progress: z.number().optional().describe("The share of the time or step limit that is spent, from 0 to 1"),
  roadsProgress: z
    .number()
    .optional()
    .describe("For a job on roads, the share of its matrices that is fetched, from 0 to 1"),
  seconds: z.number().describe("Solve time of the chain that has had most"),
  steps: z.int().describe("Of all chains"),
  segments: z.int().describe("Of all chains"),
  chains: z.int(),
  run: z.int().describe("1, and one more for each resume"),
  estimatedDollars: z.number(),
  createdAt: z.iso.datetime(),
  endedAt: z.iso.datetime().optional(),
});
export type JobSummary = z.output<typeof jobSummarySchema>;

export const jobSchema = jobSummarySchema.extend({
  pins: z.array(pinSchema).optional().describe("Those of a re-plan"),
  warnings: z.array(z.string()),
  history: z.array(z.object({ seconds: z.number(), score: scoreSchema, segment: z.int() })),
  segmentEnds: z.array(z.object({ seconds: z.number(), segment: z.int() })),
});
export type Job = z.output<typeof jobSchema>;

export const jobPageSchema = z.object({
  jobs: z.array(jobSummarySchema),
  cursor: z.string().optional().describe("Present when more jobs may follow"),
});
export type JobPage = z.output<typeof jobPageSchema>;

export const uploadRequestSchema = z.strictObject({
  size: z.int().positive().max(MAX_FILE_BYTES).optional().describe("The file's bytes. The link takes no other size"),
});

export const uploadSchema = z.object({ key: z.string(), url: z.url().describe("PUT the file here") });
export type Upload = z.output<typeof uploadSchema>;

/** What API Gateway refuses by itself has no `status`. */
export const problemDetailsSchema = z.object({ title: z.string(), status: z.int().optional(), detail: z.string() });
