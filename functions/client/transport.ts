import { setTimeout } from "node:timers/promises";
import { AwsV4Signer } from "aws4fetch";

const ATTEMPTS = 4;

export interface Credentials {
  accessKeyId: string;
  secretAccessKey: string;
  sessionToken?: string;
}

export interface ClientOptions {
  /** The stack's API URL, or the one that `baton serve` prints. */
  url: string;
  /** By default the one in the URL, or else `AWS_REGION`. */
  region?: string;
  /** By default the AWS SDK's chain. Requests to this machine are signed only when these or a region are given. */
  credentials?: Credentials | (() => Promise<Credentials>);
}

/** The API refused a request, or could not be reached (`status` 0). */
export class ApiError extends Error {
  override readonly name = "ApiError";

  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

export function isLoopback(hostname: string): boolean {
  return ["localhost", "127.0.0.1", "[::1]"].includes(hostname);
}

export type Method = "GET" | "POST" | "DELETE";

interface Reply {
  status: number;
  body: Buffer;
}

/** Whether the same call may well succeed later. */
export function isTransient(error: unknown): error is ApiError {
  return error instanceof ApiError && (error.status === 0 || error.status === 429 || error.status >= 500);
}

interface Call {
  method: Method | "PUT";
  body?: string | Uint8Array;
  headers?: Record<string, string>;
}

/** Signs and sends requests. Each is safe to repeat, so it tries again when the network or the server fails. */
export class Transport {
  private readonly base: string;
  private readonly region?: string;
  private credentials: ClientOptions["credentials"];

  constructor({ url, region, credentials }: ClientOptions) {
    if (!URL.canParse(url)) throw new ApiError(0, `url: expected the API's URL, found ${JSON.stringify(url)}`);
    const { hostname } = new URL(url);
    this.base = url.replace(/\/+$/, "");
    this.credentials = credentials;
    if (isLoopback(hostname) && !region && !credentials) return;
    this.region = region ?? /\.execute-api\.([\w-]+)\.amazonaws\./.exec(hostname)?.[1] ?? process.env.AWS_REGION;
    if (!this.region) throw new ApiError(0, `The region cannot be told from ${url}; set AWS_REGION`);
  }

  async call(method: Method, path: string, json?: object): Promise<Buffer> {
    const url = this.base + path;
    const call: Call = { method, body: JSON.stringify(json), headers: json && { "content-type": "application/json" } };
    const reply = await send(url, await this.signed(url, call));
    // The link has a signature of its own, and S3 refuses a request that carries ours too.
    return (reply.status === 303 ? await send(JSON.parse(String(reply.body)).url, { method }) : reply).body;
  }

  private async signed(url: string, call: Call): Promise<Call> {
    if (!this.region) return call;
    this.credentials ??= (await import("@aws-sdk/credential-provider-node")).defaultProvider();
    const keys = typeof this.credentials === "function" ? await this.credentials() : this.credentials;
    const signer = new AwsV4Signer({ ...keys, ...call, url, service: "execute-api", region: this.region });
    return { ...call, headers: Object.fromEntries((await signer.sign()).headers) };
  }
}

export async function send(url: string, call: Call): Promise<Reply> {
  for (let attempt = 1; ; attempt++) {
    const outcome = await attemptCall(url, call);
    if (!(outcome instanceof ApiError)) return outcome;
    if (!isTransient(outcome) || attempt === ATTEMPTS) throw outcome;
    await setTimeout(100 * 2 ** attempt * (0.5 + Math.random()));
  }
}

async function attemptCall(url: string, call: Call): Promise<Reply | ApiError> {
  try {
    const response = await fetch(url, { ...call, redirect: "manual" });
    // Read here, so that a reply which breaks off is tried again.
    const [{ ok, status }, body] = [response, Buffer.from(await response.arrayBuffer())];
    return ok || status === 303 ? { status, body } : new ApiError(status, detailOf(String(body)) || `HTTP ${status}`);
  } catch (error) {
    const { message } = ((error as Error).cause ?? error) as Error;
    return new ApiError(0, `${new URL(url).origin} cannot be reached: ${message}`);
  }
}

/** Our errors have a `detail`, API Gateway's own a `message`, and S3's are XML. */
function detailOf(body: string): string {
  try {
    const { detail, message } = JSON.parse(body);
    return detail ?? message;
  } catch {
    return body.slice(0, 500);
  }
}
