import { randomUUID } from "node:crypto";
import { Hono, type HonoRequest } from "hono";
import { InputError } from "../core/input/input-error.ts";
import { isObject } from "../core/input/json.ts";
import type { FileFormat } from "../core/library/write-plan.ts";
import { type Api, bodyOf, limitBody, patternOf, problemResponse } from "../functions/api/app.ts";
import { type Links, PLAN_HEADERS, type Route, routes, takesIdempotencyKey } from "../functions/api/routes.ts";
import { ApiError, type Method, send, Transport } from "../functions/client/transport.ts";
import { messageOf } from "../functions/relay/errors.ts";
import { JOB_ID } from "../functions/relay/keys.ts";
import { planFiles } from "../functions/relay/plans.ts";
import type { Upload } from "../functions/schemas.ts";
import { LocalLinks } from "./local-links.ts";
import type { Jobs } from "./server.ts";

export interface StackFlags {
  url?: string;
  region?: string;
}

/**
 * Passes the API's routes, and no others, on to a stack and signs them. Files go through here too, so the browser meets
 * neither a credential nor a presigned link.
 */
export function openStackJobs(url: string, region?: string): Jobs {
  if (!/^https?:\/\//.test(url) || !URL.canParse(url))
    throw new InputError("--url: expected the API's http or https URL");
  let transport: Transport;
  try {
    transport = new Transport({ url, region });
  } catch (error) {
    throw new InputError(messageOf(error));
  }
  const links = new LocalLinks({ put: (link, body) => send(link, { method: "PUT", body }) });
  return { place: url, answer: links.serve((origin) => createProxy(transport, links.at(origin))) };
}

function createProxy(transport: Transport, links: Links): Api {
  const api: Api = new Hono();
  for (const route of routes) {
    api.on(route.method, patternOf(route), limitBody, ({ req }) => pass(transport, links, route, req));
  }
  api.notFound(() => problemResponse(404, "There is no such route"));
  api.onError((error) => {
    const status = error instanceof InputError ? 400 : error instanceof ApiError ? error.status : 0;
    // AWS answers a wrong signature by quoting the request, session token and all.
    const detail = messageOf(error).replace(/(x-amz-security-token[:=])\S+/gi, "$1...");
    return problemResponse(status >= 400 ? status : 502, detail);
  });
  return api;
}

async function pass(transport: Transport, links: Links, route: Route, request: HonoRequest): Promise<Response> {
  const id = request.param("id") ?? "";
  if (id && !JOB_ID.test(id)) return problemResponse(404, `There is no job ${JSON.stringify(id.slice(0, 100))}`);
  const given = await bodyOf(request, route);
  if (!isObject(given)) throw new InputError("request: expected a JSON object");
  // A call that fails by chance is repeated, and must still start only one job.
  const body = takesIdempotencyKey(route) ? { idempotencyKey: randomUUID(), ...given } : given;
  // API Gateway reads a plus as a plus.
  const query = String(new URL(request.url).searchParams).replaceAll("+", "%20");
  const path = route.path.replace("{id}", id) + (query && `?${query}`);
  const reply = await transport.call(route.method.toUpperCase() as Method, path, route.body && body);

  const { operationId, status } = route;
  if (status === 204) return new Response(null, { status });
  if (operationId === "createUpload") {
    const { key, url }: Upload = JSON.parse(String(reply));
    return Response.json({ key, url: await links.upload(url) }, { status });
  }
  const format = operationId === "plan" ? ((request.query("format") ?? "json") as FileFormat) : "json";
  return new Response(reply, { status, headers: { "content-type": planFiles[format].contentType, ...PLAN_HEADERS } });
}
