import { randomUUID } from "node:crypto";
import { z } from "zod";
import { InputError } from "../../core/input/input-error.ts";
import { fileFormats } from "../../core/library/write-plan.ts";
import { prefixes } from "../deployment.ts";
import { sha256 } from "../digest.ts";
import { TooLargeError } from "../ports.ts";
import type { Caller } from "../relay/callers.ts";
import { cancelJob, findJob, resumeJob } from "../relay/control.ts";
import { deleteJob } from "../relay/deletion.ts";
import { jobIdOfKey, keys } from "../relay/keys.ts";
import { listJobs } from "../relay/listing.ts";
import { planFiles, planKey, readPlan } from "../relay/plans.ts";
import type { Relay } from "../relay/relay.ts";
import { replanJob } from "../relay/replan.ts";
import type { JobIdentity } from "../relay/start.ts";
import { preview, submit } from "../relay/submission.ts";
import { describeJob, summarize } from "../relay/views.ts";
import {
  jobPageSchema,
  jobSchema,
  numberIn,
  previewRequestSchema,
  previewSchema,
  replanRequestSchema,
  resumeRequestSchema,
  splitLabel,
  submissionSchema,
  uploadRequestSchema,
  uploadSchema,
} from "../schemas.ts";
import { statuses } from "../status.ts";

/** Lambda's reply ends at 6 MB, and holds the body as an escaped string. */
const MAX_INLINE_PLAN_BYTES = 2 * 2 ** 20;
/** A browser takes a plan for nothing but its type, and gives a report an origin of its own, apart from the API's. */
export const PLAN_HEADERS = { "x-content-type-options": "nosniff", "content-security-policy": "sandbox allow-scripts" };

/** Short-lived URLs that need no other authorization. */
export interface Links {
  /** With a size, the link takes a file of no other. */
  upload(key: string, size?: number): Promise<string>;
  download(key: string): Promise<string>;
}

export function takesIdempotencyKey({ body }: Route): boolean {
  return body !== undefined && "idempotencyKey" in body.shape;
}

export interface Services {
  relay: Relay;
  links: Links;
}

interface Call<Query, Body> {
  /** The job in the path, which is known to be the owner's. */
  id: string;
  query: Query;
  body: Body;
  caller: Caller;
  /** Only where callers are kept apart. */
  owner?: string;
}

export interface Route<Query extends z.ZodObject = z.ZodObject, Body extends z.ZodObject = z.ZodObject> {
  operationId: string;
  method: "get" | "post" | "delete";
  path: string;
  summary: string;
  query?: Query;
  body?: Body;
  status: 200 | 201 | 202 | 204;
  /** Absent when `answer` makes its own response. */
  reply?: z.ZodType;
  answer(services: Services, call: Call<z.output<Query>, z.output<Body>>): Promise<object>;
}

function route<Query extends z.ZodObject, Body extends z.ZodObject>(definition: Route<Query, Body>): Route {
  return definition;
}

/** Of the job that a call starts. */
function identityOf({ body, caller, owner }: Call<unknown, { idempotencyKey?: string }>): Omit<JobIdentity, "name"> {
  const { idempotencyKey } = body;
  const id = jobIdOfKey(idempotencyKey ?? randomUUID(), owner);
  return { id, origin: { kind: "api", idempotencyKey }, startedBy: caller.arn ?? caller.userId, owner };
}

/** A query parameter that may be given several times. */
function repeatable<Item extends z.ZodType>(item: Item) {
  return z.preprocess((given) => [given].flat(), z.array(item)).optional();
}

/** Both the router and the OpenAPI document are made from this table. */
export const routes: Route[] = [
  route({
    operationId: "submit",
    method: "post",
    path: "/jobs",
    summary: "Start a job",
    body: submissionSchema,
    status: 202,
    reply: jobSchema,
    answer: async ({ relay }, call) => describeJob(await submit(relay, identityOf(call), call.body)),
  }),
  route({
    operationId: "preview",
    method: "post",
    path: "/jobs/previews",
    summary: "See how a problem is read, and its errors, without starting a job",
    body: previewRequestSchema,
    status: 200,
    reply: previewSchema,
    answer: ({ relay }, { body, owner }) => preview(relay, owner, body),
  }),
  route({
    operationId: "createUpload",
    method: "post",
    path: "/jobs/uploads",
    summary: "Get a link to upload a large file to, and the key to submit it by",
    body: uploadRequestSchema,
    status: 201,
    reply: uploadSchema,
    async answer({ links }, { body: { size }, owner }) {
      if (owner && !size) throw new InputError("request: size: is required, as this stack keeps callers apart");
      const key = `${prefixes.uploads}${owner ? `${owner}/` : ""}${randomUUID()}`;
      return { key, url: await links.upload(key, size) };
    },
  }),
  route({
    operationId: "list",
    method: "get",
    path: "/jobs",
    summary: "List jobs, newest first",
    query: z.strictObject({
      limit: z.preprocess((text) => numberIn(String(text)), z.int().min(1).max(100)).default(20),
      cursor: z
        .string()
        .regex(/^\d{13}-[0-9a-f]{24}$/, "is not the cursor of an earlier page")
        .optional(),
      status: repeatable(z.enum(statuses)).describe("Only jobs with any of these"),
      label: repeatable(z.string().min(1)).describe("Only jobs with all of these, each as NAME=VALUE or NAME"),
    }),
    status: 200,
    reply: jobPageSchema,
    async answer({ relay }, { query: { limit, cursor, status, label }, owner }) {
      const page = await listJobs(relay, { limit, cursor, owner, statuses: status, labels: label?.map(splitLabel) });
      return { ...page, jobs: page.jobs.map(summarize) };
    },
  }),
  route({
    operationId: "status",
    method: "get",
    path: "/jobs/{id}",
    summary: "Get a job's status and progress",
    status: 200,
    reply: jobSchema,
    answer: async ({ relay }, { id }) => describeJob(await findJob(relay, id)),
  }),
  route({
    operationId: "plan",
    method: "get",
    path: "/jobs/{id}/plan",
    summary: "Get the best plan so far, or the final one",
    query: z.strictObject({ format: z.enum(fileFormats).default("json") }),
    status: 200,
    async answer({ relay, links }, { id, query: { format } }) {
      const job = await findJob(relay, id);
      const { contentType } = planFiles[format];
      const redirect = async (key: string): Promise<Response> => {
        const url = await links.download(key);
        return Response.json({ url }, { status: 303, headers: { location: url } });
      };
      const plan = await readPlan(relay, job, format, MAX_INLINE_PLAN_BYTES).catch((error) => {
        if (!(error instanceof TooLargeError)) throw error;
      });
      if (!plan) return redirect(planKey(job, format));
      if (plan.length <= MAX_INLINE_PLAN_BYTES) {
        return new Response(plan, { headers: { "content-type": contentType, ...PLAN_HEADERS } });
      }
      const key = keys.download(id, sha256(plan));
      await relay.store.put(key, plan, { contentType });
      return redirect(key);
    },
  }),
  route({
    operationId: "cancel",
    method: "post",
    path: "/jobs/{id}/cancel",
    summary: "Stop a job and keep its best plan",
    status: 200,
    reply: jobSchema,
    answer: async ({ relay }, { id }) => describeJob(await cancelJob(relay, id)),
  }),
  route({
    operationId: "resume",
    method: "post",
    path: "/jobs/{id}/resume",
    summary: "Continue a finished, cancelled or failed job",
    body: resumeRequestSchema,
    status: 202,
    reply: jobSchema,
    answer: async ({ relay }, { id, body }) => describeJob(await resumeJob(relay, id, body)),
  }),
  route({
    operationId: "replan",
    method: "post",
    path: "/jobs/{id}/replan",
    summary: "Start a new job from this one's best plan, with visits or operations pinned",
    body: replanRequestSchema,
    status: 202,
    reply: jobSchema,
    answer: async ({ relay }, call) => describeJob(await replanJob(relay, call.id, identityOf(call), call.body)),
  }),
  route({
    operationId: "delete",
    method: "delete",
    path: "/jobs/{id}",
    summary: "Delete a job and all that it stored, whether or not it has ended",
    status: 204,
    async answer({ relay }, { id }) {
      await deleteJob(relay, id);
      return new Response(null, { status: 204 });
    },
  }),
];
