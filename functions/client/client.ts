import { randomUUID } from "node:crypto";
import { setTimeout } from "node:timers/promises";
import { decodeText } from "../../core/input/text.ts";
import type { PlanFormat } from "../../core/library/write-plan.ts";
import type { Job, JobOptions, JobPage, ResumeRequest, Submission, Upload } from "../schemas.ts";
import { hasEnded } from "../status.ts";
import { type ClientOptions, send, Transport } from "./transport.ts";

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
  /** Requests with the same key start one job. */
  idempotencyKey?: string;
}

export interface WaitOptions {
  onProgress?(job: Job): void;
  /** Stops the waiting, not the job. */
  signal?: AbortSignal;
}

export class BatonClient {
  private readonly transport: Transport;

  constructor(options: ClientOptions) {
    this.transport = new Transport(options);
  }

  /** Starts a job. A large file goes through a presigned upload. */
  async submit({ idempotencyKey = randomUUID(), name = "problem", ...request }: SubmitRequest): Promise<Job> {
    const { text: problem, key } = await this.attach(request.problem, name);
    const { text: from, key: fromKey } = request.from === undefined ? {} : await this.attach(request.from, "from");
    const submission: Submission = { ...request, name, problem, key, from, fromKey, idempotencyKey };
    return this.json("POST", "/jobs", submission);
  }

  status(id: string): Promise<Job> {
    return this.json("GET", jobPath(id));
  }

  /** Resolves when the job has finished, been cancelled or failed. */
  async wait(id: string, { onProgress, signal }: WaitOptions = {}): Promise<Job> {
    for (let pause = 100; ; pause = Math.min(pause * 1.5, 2000)) {
      const job = await this.status(id);
      onProgress?.(job);
      if (hasEnded(job)) return job;
      await setTimeout(pause, undefined, { signal });
    }
  }

  /** The best plan so far, or the final one, as the text of its file. */
  async plan(id: string, format: PlanFormat = "json"): Promise<string> {
    const response = await this.transport.call("GET", `${jobPath(id)}/plan?${new URLSearchParams({ format })}`);
    // Unlike `text()`, this keeps a byte-order mark.
    return Buffer.from(await response.arrayBuffer()).toString();
  }

  cancel(id: string): Promise<Job> {
    return this.json("POST", `${jobPath(id)}/cancel`);
  }

  resume(id: string, { idempotencyKey = randomUUID(), ...more }: ResumeRequest = {}): Promise<Job> {
    return this.json("POST", `${jobPath(id)}/resume`, { ...more, idempotencyKey });
  }

  /** One page, newest first. Pass its cursor to get the next. */
  list({ limit = 20, cursor }: { limit?: number; cursor?: string } = {}): Promise<JobPage> {
    return this.json("GET", `/jobs?${new URLSearchParams({ limit: String(limit), ...(cursor && { cursor }) })}`);
  }

  private async attach(content: FileContent, name: string): Promise<{ text?: string; key?: string }> {
    const decoded = content instanceof Uint8Array ? decodeText(content, name) : content;
    const text = typeof decoded === "string" ? decoded : JSON.stringify(decoded);
    if (Buffer.byteLength(text) <= MAX_INLINE_BYTES) return { text };
    const { key, url } = await this.json<Upload>("POST", "/jobs/uploads");
    await send(url, { method: "PUT", body: Buffer.from(text) });
    return { key };
  }

  private async json<Reply>(method: "GET" | "POST", path: string, body?: object): Promise<Reply> {
    return (await this.transport.call(method, path, body)).json() as Promise<Reply>;
  }
}

function jobPath(id: string): string {
  return `/jobs/${encodeURIComponent(id)}`;
}
