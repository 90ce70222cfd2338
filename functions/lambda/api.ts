import { GetObjectCommand, PutObjectCommand } from "@aws-sdk/client-s3";
import { getSignedUrl } from "@aws-sdk/s3-request-presigner";
import type { UserModel } from "../../core/library/problem.ts";
import { createApi } from "../api/app.ts";
import type { Links } from "../api/routes.ts";
import { connect, lambdaSurroundings } from "./aws.ts";

const LINK_SECONDS = 900;

/** The parts of a REST API's proxy event that we use. */
export interface ProxyEvent {
  httpMethod: string;
  path: string;
  headers?: Record<string, string> | null;
  queryStringParameters?: Record<string, string> | null;
  body?: string | null;
  isBase64Encoded?: boolean;
}

export type ApiHandler = (
  event: ProxyEvent,
) => Promise<{ statusCode: number; headers: Record<string, string>; body: string }>;

export function createHandler(models: readonly UserModel[] = [], surroundings = lambdaSurroundings()): ApiHandler {
  const { relay, s3, setting, telemetry } = connect(models, surroundings);
  const [bucket, expiry] = [setting("bucket"), { expiresIn: LINK_SECONDS }];
  const links: Links = {
    upload: (key) => getSignedUrl(s3, new PutObjectCommand({ Bucket: bucket, Key: key }), expiry),
    download: (key) => getSignedUrl(s3, new GetObjectCommand({ Bucket: bucket, Key: key }), expiry),
  };
  const api = createApi({ relay, links }, telemetry.error);

  return async (event) => {
    const response = await api.fetch(requestOf(event));
    return { statusCode: response.status, headers: Object.fromEntries(response.headers), body: await response.text() };
  };
}

function requestOf({ httpMethod, path, headers, queryStringParameters, body, isBase64Encoded }: ProxyEvent): Request {
  const key = Object.entries(headers ?? {}).find(([name]) => name.toLowerCase() === "idempotency-key")?.[1];
  // The host is never looked at. `Headers` takes bytes, so the one header that we read goes in as its UTF-8.
  return new Request(`https://baton.invalid${path}?${new URLSearchParams(queryStringParameters ?? {})}`, {
    method: httpMethod,
    headers: key === undefined ? {} : { "idempotency-key": Buffer.from(key).toString("latin1") },
    body: body && httpMethod === "POST" ? Buffer.from(body, isBase64Encoded ? "base64" : "utf8") : undefined,
  });
}
