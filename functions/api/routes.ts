import { randomUUID } from "node:crypto";
import { z } from "zod";
import { planFormats } from "../../core/library/write-plan.ts";
import { prefixes } from "../deployment.ts";
import { sha256 } from "../digest.ts";
import { cancelJob, findJob, readIndex, resumeJob } from "../relay/control.ts";
import { jobIdOf, keys } from "../relay/keys.ts";
import { planFiles, renderPlan } from "../relay/plans.ts";
import type { Relay } from "../relay/relay.ts";
import { submit } from "../relay/submission.ts";
import { describeJob, summarize } from "../relay/views.ts";
import { jobPageSchema, jobSchema, numberIn, resumeRequestSchema, submissionSchema, uploadSchema } from "../schemas.ts";

/** Lambda's reply ends at 6 MB, and holds the body as an escaped string. */
const MAX_INLINE_PLAN_BYTES = 2 * 2 ** 20;
/** A browser takes a plan for nothing but its type, and gives a report an origin of its own, apart from the API's. */
const PLAN_HEADERS = { "x-content-type-options": "nosniff", "content-security-policy": "sandbox allow-scripts" };

/** Short-lived URLs that need no other authorization. */
export interface Links {
  upload(key: string): Promise<string>;
  download(key: string): Promise<string>;
}

export interface Services {
  relay: Relay;
  links: Links;
}

export interface Route<Query extends z.ZodObject = z.ZodObject, Body extends z.ZodObject = z.ZodObject> {
  operationId: string;
  method: "get" | "post";
  path: string;
  summary: string;
  query?: Query;
  body?: Body;
  status: 200 | 201 | 202;
  /** Absent when `answer` makes its own response. */
  reply?: z.ZodType;
  answer(services: Services, call: { id: string; query: z.output<Query>; body: z.output<Body> }): Promise<object>;
}

function route<Query extends z.ZodObject, Body extends z.ZodObject>(definition: Route<Query, Body>): Route {
  return definition;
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
    async answer({ relay }, { body }) {
      const { idempotencyKey } = body;
      const id = jobIdOf("key", idempotencyKey ?? randomUUID());
      return describeJob(await submit(relay, id, { kind: "api", idempotencyKey }, body));
    },
  }),
  route({
    operationId: "createUpload",
    method: "post",
    path: "/jobs/uploads",
    summary: "Get a link to upload a large file to, and the key to submit it by",
    status: 201,
    reply: uploadSchema,
    async answer({ links }) {
      const key = prefixes.uploads + randomUUID();
      return { key, url: await links.upload(key) };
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
    }),
    status: 200,
    reply: jobPageSchema,
    async answer({ relay }, { query }) {
      const { jobs, cursor } = await readIndex(relay, query.limit, query.cursor);
      return { jobs: jobs.map(summarize), cursor };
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
    query: z.strictObject({ format: z.enum(planFormats).default("json") }),
    status: 200,
    async answer({ relay, links }, { id, query: { format } }) {
      const plan = await renderPlan(relay, await findJob(relay, id), format);
      const { contentType } = planFiles[format];
      if (Buffer.byteLength(plan) <= MAX_INLINE_PLAN_BYTES) {
        return new Response(plan, { headers: { "content-type": contentType, ...PLAN_HEADERS } });
      }
      const key = keys.download(id, sha256(plan));
      await relay.store.put(key, plan, { contentType });
      const url = await links.download(key);
      return Response.json({ url }, { status: 303, headers: { location: url } });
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
];
