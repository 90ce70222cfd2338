import { isUtf8 } from "node:buffer";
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
  resource?: string;
  pathParameters?: { proxy?: string } | null;
  headers?: Record<string, string> | null;
  queryStringParameters?: Record<string, string> | null;
  multiValueQueryStringParameters?: Record<string, string[]> | null;
  requestContext?: { identity?: { caller?: string | null; userArn?: string | null } };
  body?: string | null;
  isBase64Encoded?: boolean;
}

export type ApiHandler = (
  event: ProxyEvent,
) => Promise<{ statusCode: number; headers: Record<string, string>; body: string; isBase64Encoded?: boolean }>;

export function createHandler(models: readonly UserModel[] = [], surroundings = lambdaSurroundings()): ApiHandler {
  const { relay, s3, setting, telemetry } = connect(models, surroundings);
  const [bucket, expiry] = [setting("bucket"), { expiresIn: LINK_SECONDS }];
  const links: Links = {
    upload: (key, size) =>
      getSignedUrl(s3, new PutObjectCommand({ Bucket: bucket, Key: key, ContentLength: size }), expiry),
    download: (key) => getSignedUrl(s3, new GetObjectCommand({ Bucket: bucket, Key: key }), expiry),
  };
  const api = createApi({ relay, links }, telemetry.error);

  return async (event) => {
    const { caller, userArn } = event.requestContext?.identity ?? {};
    const response = await api.fetch(requestOf(event), { userId: caller ?? undefined, arn: userArn ?? undefined });
    // Unlike `text()`, this keeps the byte-order mark by which Excel knows that a CSV file is UTF-8.
    const bytes = Buffer.from(await response.arrayBuffer());
    const body = isUtf8(bytes) ? { body: bytes.toString() } : { body: bytes.toString("base64"), isBase64Encoded: true };
    return { statusCode: response.status, headers: Object.fromEntries(response.headers), ...body };
  };
}

function requestOf(event: ProxyEvent): Request {
  const { httpMethod, headers, body, isBase64Encoded } = event;
  // Behind a custom domain, `path` begins with the domain's base path. The proxy's parameter never does.
  const proxied = event.resource === "/{proxy+}" ? event.pathParameters?.proxy : undefined;
  const path = proxied === undefined ? event.path : `/${proxied}`;
  const query = Object.entries({ ...event.queryStringParameters, ...event.multiValueQueryStringParameters }).flatMap(
    ([name, values]) => [values].flat().map((value): [string, string] => [name, value]),
  );
  const key = Object.entries(headers ?? {}).find(([name]) => name.toLowerCase() === "idempotency-key")?.[1];
  // The host is never looked at. `Headers` takes bytes, so the one header that we read goes in as its UTF-8.
  return new Request(`https://baton.invalid${path}?${new URLSearchParams(query)}`, {
    method: httpMethod,
    headers: key === undefined ? {} : { "idempotency-key": Buffer.from(key).toString("latin1") },
    body: body && httpMethod === "POST" ? Buffer.from(body, isBase64Encoded ? "base64" : "utf8") : undefined,
  });
}
