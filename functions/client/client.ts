import { randomUUID } from "node:crypto";
import { setTimeout } from "node:timers/promises";
import { decodeText, isZip } from "../../core/input/text.ts";
import type { PlanFormat } from "../../core/library/write-plan.ts";
import type { Job, JobOptions, JobPage, ReplanRequest, ResumeRequest, Submission, Upload } from "../schemas.ts";
import { hasEnded } from "../status.ts";
import { ApiError, type ClientOptions, isTransient, type Method, send, Transport } from "./transport.ts";

/** Two such files, escaped as JSON, still fit in one request. */
const MAX_INLINE_BYTES = 512 * 1024;

/** A JSON value, or a file's text or bytes. */
export type FileContent = object | string | Uint8Array;

export interface SubmitRequest {
  problem: FileContent;
  /** What listings and error messages call the problem. */
  name?: string;
  /** A plan to start from. */
  from?: FileContent;
  options?: JobOptions;
  /** Your own names and values, to find the job by. */
  labels?: Record<string, string>;
  /** Requests with the same key start one job. */
  idempotencyKey?: string;
}

export interface WaitOptions {
  onProgress?(job: Job): void;
  /** Stops the waiting, not the job. */
  signal?: AbortSignal;
  /** How long the API may be out of reach before the waiting gives up. 300 by default. */
  outageSeconds?: number;
}

export class BatonClient {
  private readonly transport: Transport;

  constructor(options: ClientOptions) {
    this.transport = new Transport(options);
  }

  /** Starts a job. A large file or a workbook goes through a presigned upload. */
  async submit({ idempotencyKey = randomUUID(), name = "problem", ...request }: SubmitRequest): Promise<Job> {
    const encoding = request.options?.encoding;
    const { text: problem, key } = await this.attach(request.problem, encoding, "problem", name);
    const { text: from, key: fromKey } =
      request.from === undefined ? {} : await this.attach(request.from, encoding, "from");
    const submission: Submission = { ...request, name, problem, key, from, fromKey, idempotencyKey };
    return this.json("POST", "/jobs", submission);
  }

  status(id: string): Promise<Job> {
    return this.json("GET", jobPath(id));
  }

  /** Resolves when the job has finished, been cancelled or failed. */
  async wait(id: string, { onProgress, signal, outageSeconds = 300 }: WaitOptions = {}): Promise<Job> {
    let answeredAt = Date.now();
    for (let pause = 100; ; pause = Math.min(pause * 1.5, 2000)) {
      const job = await this.status(id).catch((error) => {
        if (!isTransient(error) || Date.now() - answeredAt >= 1000 * outageSeconds) throw error;
      });
      if (job) {
        answeredAt = Date.now();
        onProgress?.(job);
        if (hasEnded(job)) return job;
      }
      await setTimeout(pause, undefined, { signal });
    }
  }

  /** The best plan so far, or the final one, as the text of its file. */
  async plan(id: string, format: PlanFormat = "json"): Promise<string> {
    return String(await this.transport.call("GET", `${jobPath(id)}/plan?${new URLSearchParams({ format })}`));
  }

  /** The same plan, as the bytes of an .xlsx file. */
  workbook(id: string): Promise<Uint8Array> {
    return this.transport.call("GET", `${jobPath(id)}/plan?format=xlsx`);
  }

  cancel(id: string): Promise<Job> {
    return this.json("POST", `${jobPath(id)}/cancel`);
  }

  resume(id: string, { idempotencyKey = randomUUID(), ...more }: ResumeRequest = {}): Promise<Job> {
    return this.json("POST", `${jobPath(id)}/resume`, { ...more, idempotencyKey });
  }

  /** Starts a new job from this one's best plan, with visits or operations pinned. */
  replan(id: string, { idempotencyKey = randomUUID(), ...request }: ReplanRequest = {}): Promise<Job> {
    return this.json("POST", `${jobPath(id)}/replan`, { ...request, idempotencyKey });
  }

  /** Deletes the job and all that it stored. One that has not ended is cancelled first. */
  async delete(id: string): Promise<void> {
    await this.transport.call("DELETE", jobPath(id));
  }

  /**
   * One page, newest first. Pass its cursor to get the next. A job is listed if it has any of the statuses and all the
   * labels; a label that is given as `true` may have any value.
   */
  list(
    filter: {
      limit?: number;
      cursor?: string;
      status?: Job["status"] | readonly Job["status"][];
      labels?: Record<string, string | true>;
    } = {},
  ): Promise<JobPage> {
    const { limit = 20, cursor, status = [], labels = {} } = filter;
    const query = new URLSearchParams({ limit: String(limit), ...(cursor && { cursor }) });
    for (const each of [status].flat()) query.append("status", each);
    for (const [name, value] of Object.entries(labels))
      query.append("label", value === true ? name : `${name}=${value}`);
    // API Gateway reads a plus as a plus.
    return this.json("GET", `/jobs?${String(query).replaceAll("+", "%20")}`);
  }

  private async attach(
    content: FileContent,
    encoding: JobOptions["encoding"],
    field: string,
    name = field,
  ): Promise<{ text?: string; key?: string }> {
    if (content === null || !["string", "object"].includes(typeof content)) {
      throw new ApiError(
        400,
        `request: ${field}: expected a JSON object, or a file's text or bytes, found ${JSON.stringify(content) ?? "nothing"}`,
      );
    }
    if (content instanceof Uint8Array && isZip(content)) return this.upload(content);
    const decoded = content instanceof Uint8Array ? decodeText(content, name, encoding) : content;
    const text = typeof decoded === "string" ? decoded : JSON.stringify(decoded);
    return Buffer.byteLength(text) <= MAX_INLINE_BYTES ? { text } : this.upload(Buffer.from(text));
  }

  private async upload(body: Uint8Array): Promise<{ key: string }> {
    const { key, url } = await this.json<Upload>("POST", "/jobs/uploads", { size: body.length });
    await send(url, { method: "PUT", body });
    return { key };
  }

  private async json<Reply>(method: Method, path: string, body?: object): Promise<Reply> {
    return JSON.parse(String(await this.transport.call(method, path, body)));
  }
}

function jobPath(id: string): string {
  return `/jobs/${encodeURIComponent(id)}`;
}
