import { STATUS_CODES } from "node:http";
import { Hono, type HonoRequest, type MiddlewareHandler } from "hono";
import { bodyLimit } from "hono/body-limit";
import { z } from "zod";
import { InputError } from "../../core/input/input-error.ts";
import { isObject, parseJson, validate } from "../../core/input/json.ts";
import { decodeText } from "../../core/input/text.ts";
import { TooLargeError } from "../ports.ts";
import { type Caller, ownerOf } from "../relay/callers.ts";
import { assertOwner } from "../relay/control.ts";
import { ConflictError, ForbiddenError, isUsersFault, messageOf, NotFoundError } from "../relay/errors.ts";
import { DamagedError } from "../relay/stored.ts";
import { openApiDocument } from "./openapi.ts";
import { type Route, routes, type Services, takesIdempotencyKey } from "./routes.ts";

/** In base64, which is how a body may reach Lambda, this stays under its 6 MB. */
const MAX_BODY_MB = 4;
const nothing = z.strictObject({});

/** The second argument of its `fetch` tells who calls. */
export type Api = Hono<{ Bindings: Caller }>;

export const limitBody: MiddlewareHandler = bodyLimit({
  maxSize: MAX_BODY_MB * 2 ** 20,
  onError: () => problemResponse(413, `The body is larger than ${MAX_BODY_MB} MB; send it through POST /jobs/uploads`),
});

export function patternOf({ path }: Route): string {
  return path.replace("{id}", ":id");
}

export function createApi(services: Services, logError: (error: unknown, context: { job?: string }) => void): Api {
  const app: Api = new Hono();
  for (const route of routes) {
    if (route.method === "post") app.post(patternOf(route), limitBody);
    app.on(route.method, patternOf(route), async ({ req, env: caller = {} }) => {
      const query = validate(route.query ?? nothing, queryOf(req), "query");
      const body = validate(route.body ?? nothing, await bodyOf(req, route), "request");
      const [id, owner] = [req.param("id"), ownerOf(services.relay, caller)];
      if (id !== undefined && owner !== undefined) await assertOwner(services.relay, id, owner);
      const reply = await route.answer(services, { id: id ?? "", query, body, caller, owner });
      return reply instanceof Response ? reply : Response.json(reply, { status: route.status });
    });
  }
  for (const route of routes) {
    const allow = routes.flatMap(({ path, method }) => (path === route.path ? method.toUpperCase() : [])).join(", ");
    app.all(patternOf(route), () => problemResponse(405, `${route.path} takes ${allow}`, { allow }));
  }
  app.get("/openapi.json", () => Response.json(openApiDocument()));
  app.notFound(() => problemResponse(404, "There is no such route; /openapi.json lists them"));
  app.onError((error, { req }) => {
    if (isUsersFault(error)) return problemResponse(statusOf(error), messageOf(error));
    logError(error, { job: req.param("id") });
    return problemResponse(500, error instanceof DamagedError ? error.message : "The request failed; try it again");
  });
  return app;
}

/** RFC 9457. */
export function problemResponse(status: number, detail: string, headers: Record<string, string> = {}): Response {
  const body = JSON.stringify({ title: STATUS_CODES[status], status, detail });
  return new Response(body, { status, headers: { ...headers, "content-type": "application/problem+json" } });
}

function statusOf(error: Error): number {
  if (error instanceof ForbiddenError) return 403;
  if (error instanceof NotFoundError) return 404;
  if (error instanceof ConflictError) return 409;
  return error instanceof TooLargeError ? 413 : 400;
}

/** A parameter that is repeated becomes a list, which most refuse. */
function queryOf(request: HonoRequest): Record<string, string | string[]> {
  const entries = Object.entries(request.queries());
  return Object.fromEntries(entries.map(([name, values]) => [name, values.length > 1 ? values : values[0]]));
}

/** The idempotency key may come as a header, and counts as part of the body. */
export async function bodyOf(request: HonoRequest, route: Route): Promise<unknown> {
  if (route.method !== "post") return {};
  const text = decodeText(new Uint8Array(await request.arrayBuffer()), "request");
  const body = text.trim() ? parseJson(text, "request") : {};
  const header = request.header("idempotency-key");
  if (header === undefined || !takesIdempotencyKey(route) || !isObject(body)) return body;
  const idempotencyKey = Buffer.from(header, "latin1").toString();
  if ((body.idempotencyKey ?? idempotencyKey) !== idempotencyKey) {
    throw new InputError("request: idempotencyKey differs from the Idempotency-Key header");
  }
  return { ...body, idempotencyKey };
}
