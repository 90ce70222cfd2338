import { STATUS_CODES } from "node:http";
import { z } from "zod";
import { planFiles } from "../relay/plans.ts";
import {
  jobPageSchema,
  jobSchema,
  previewRequestSchema,
  previewSchema,
  problemDetailsSchema,
  RESULT_FORMAT_VERSION,
  replanRequestSchema,
  resumeRequestSchema,
  submissionSchema,
  uploadRequestSchema,
  uploadSchema,
} from "../schemas.ts";
import { type Route, routes, takesIdempotencyKey } from "./routes.ts";

const components = new Map<z.ZodType, string>([
  [submissionSchema, "SubmitRequest"],
  [resumeRequestSchema, "ResumeRequest"],
  [replanRequestSchema, "ReplanRequest"],
  [previewRequestSchema, "PreviewRequest"],
  [previewSchema, "Preview"],
  [uploadRequestSchema, "UploadRequest"],
  [jobSchema, "Job"],
  [jobPageSchema, "JobPage"],
  [uploadSchema, "Upload"],
  [problemDetailsSchema, "ProblemDetails"],
]);

export function openApiDocument(): object {
  const paths: Record<string, object> = {};
  for (const route of routes) paths[route.path] = { ...paths[route.path], [route.method]: operation(route) };
  const sigv4 = { type: "apiKey", in: "header", name: "Authorization", "x-amazon-apigateway-authtype": "awsSigv4" };
  return {
    openapi: "3.1.0",
    info: { title: "Baton", version: String(RESULT_FORMAT_VERSION) },
    servers: [{ url: "." }],
    security: [{ sigv4: [] }],
    paths,
    components: { schemas: componentSchemas(), securitySchemes: { sigv4 } },
  };
}

function componentSchemas(): Record<string, object> {
  const entries = [...components].map(([schema, name]) => {
    // A recursive part, such as a union of selectors, refers to the root of the schema that holds it.
    const text = JSON.stringify(z.toJSONSchema(schema, { io: "input" }));
    return [name, JSON.parse(text.replaceAll('"$ref":"#', `"$ref":"#/components/schemas/${name}`))];
  });
  return Object.fromEntries(entries);
}

function content(schema: z.ZodType, type = "application/json"): object {
  return { [type]: { schema: { $ref: `#/components/schemas/${components.get(schema)}` } } };
}

function operation(route: Route): object {
  const { operationId, summary, path, query, body, status, reply } = route;
  const text = { type: "string" };
  const queried = Object.entries((query && z.toJSONSchema(query).properties) ?? {});
  const parameters = [
    ...(path.includes("{id}") ? [{ name: "id", in: "path", required: true, schema: text }] : []),
    ...(takesIdempotencyKey(route) ? [{ name: "Idempotency-Key", in: "header", schema: text }] : []),
    ...queried.map(([name, schema]) => ({ name, in: "query", schema })),
  ];
  const planTypes = Object.values(planFiles).map(({ contentType }) => [contentType, {}]);
  const isPlan = !reply && status !== 204;
  const plan = isPlan ? Object.fromEntries(planTypes) : undefined;
  const responses = {
    [status]: { description: STATUS_CODES[status], content: reply ? content(reply) : plan },
    ...(isPlan && { 303: { description: "A large plan, at the link in `Location`; fetch it unsigned" } }),
    default: { description: "An error", content: content(problemDetailsSchema, "application/problem+json") },
  };
  return { operationId, summary, parameters, requestBody: body && { content: content(body) }, responses };
}
