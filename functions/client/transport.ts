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

interface Call {
  method: string;
  body?: string | Uint8Array;
  headers?: Record<string, string>;
}

/** Signs and sends requests. Each is safe to repeat, so it tries again when the network or the server fails. */
export class Transport {
  private readonly base: string;
  private readonly region?: string;
  private credentials: ClientOptions["credentials"];

  constructor({ url, region, credentials }: ClientOptions) {
    const { hostname } = new URL(url);
    this.base = url.replace(/\/+$/, "");
    this.credentials = credentials;
    if (isLoopback(hostname) && !region && !credentials) return;
    this.region = region ?? /\.execute-api\.([\w-]+)\.amazonaws\./.exec(hostname)?.[1] ?? process.env.AWS_REGION;
    if (!this.region) throw new ApiError(0, `The region cannot be told from ${url}; set AWS_REGION`);
  }

  async call(method: "GET" | "POST", path: string, json?: object): Promise<Response> {
    const url = this.base + path;
    const call: Call = { method, body: JSON.stringify(json), headers: json && { "content-type": "application/json" } };
    const response = await send(url, await this.signed(url, call));
    // The link has a signature of its own, and S3 refuses a request that carries ours too.
    return response.status === 303 ? send(((await response.json()) as { url: string }).url, { method }) : response;
  }

  private async signed(url: string, call: Call): Promise<Call> {
    if (!this.region) return call;
    this.credentials ??= (await import("@aws-sdk/credential-provider-node")).defaultProvider();
    const keys = typeof this.credentials === "function" ? await this.credentials() : this.credentials;
    const signer = new AwsV4Signer({ ...keys, ...call, url, service: "execute-api", region: this.region });
    return { ...call, headers: Object.fromEntries((await signer.sign()).headers) };
  }
}

export async function send(url: string, call: Call): Promise<Response> {
  for (let attempt = 1; ; attempt++) {
    const outcome = await attemptCall(url, call);
    if (outcome instanceof Response) return outcome;
    const passing = outcome.status === 0 || outcome.status === 429 || outcome.status >= 500;
    if (!passing || attempt === ATTEMPTS) throw outcome;
    await setTimeout(100 * 2 ** attempt * (0.5 + Math.random()));
  }
}

async function attemptCall(url: string, call: Call): Promise<Response | ApiError> {
  try {
    const response = await fetch(url, { ...call, redirect: "manual" });
    if (response.ok || response.status === 303) return response;
    return new ApiError(response.status, detailOf(await response.text()) || `HTTP ${response.status}`);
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
