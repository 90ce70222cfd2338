import { defineModel } from "baton-solver";
import { expect, it } from "vitest";
import { jobPageSchema, jobSchema } from "../../functions/schemas.ts";
import { Cloud } from "./cloud.ts";
import { routingProblem, shopProblem } from "./problems.ts";

const problem = routingProblem(20);
const request = { problem, options: { steps: 20 } };
const unknownJob = `/jobs/${"0".repeat(24)}`;

it("takes a job, and gives its status and plan as the schemas say", async () => {
  const cloud = new Cloud();
  const { status, json } = await cloud.call("POST", "/jobs", { ...request, name: "Zürich" });
  expect([status, json.status, json.name]).toEqual([202, "queued", "Zürich"]);
  await cloud.run();
  const job = (await cloud.call("GET", `/jobs/${json.id}`)).json;
  expect(jobSchema.strict().parse(job)).toMatchObject({ status: "finished", steps: 20 });
  expect((await cloud.call("GET", `/jobs/${json.id}/plan`)).json).toMatchObject(job);
  const sol = await cloud.call("GET", `/jobs/${json.id}/plan?format=sol`);
  expect([sol.headers["content-type"], sol.text]).toEqual([
    "text/plain; charset=utf-8",
    expect.stringMatching(/^Route #1/),
  ]);
  const report = await cloud.call("GET", `/jobs/${json.id}/plan?format=html`);
  expect(report.text).toContain(`Cost: ${(-job.score.soft).toLocaleString("en")}`);
  expect(report.headers).toMatchObject({
    "content-type": "text/html; charset=utf-8",
    "content-security-policy": "sandbox allow-scripts",
  });
  expect((await cloud.call("POST", `/jobs/${json.id}/cancel`)).json).toEqual(job);
});

it("starts one job for one idempotency key, and refuses the key for another request", async () => {
  const cloud = new Cloud();
  const first = await cloud.call("POST", "/jobs", request, { "Idempotency-Key": "../lundi à Zürich" });
  const again = await cloud.call("POST", "/jobs", { ...request, idempotencyKey: "../lundi à Zürich" });
  expect(again.json.id).toBe(first.json.id);
  for (const change of [{ problem: shopProblem(4) }, { options: { steps: 21 } }]) {
    const other = await cloud.call("POST", "/jobs", { ...request, ...change, idempotencyKey: "../lundi à Zürich" });
    expect([other.status, other.json.detail]).toEqual([409, expect.stringContaining(first.json.id)]);
  }
});

it("lists every job once, newest first, in pages", async () => {
  const cloud = new Cloud();
  const ids = [];
  for (let count = 0; count < 7; count++) ids.push((await cloud.call("POST", "/jobs", request)).json.id);
  const first = jobPageSchema.parse((await cloud.call("GET", "/jobs?limit=5")).json);
  const second = (await cloud.call("GET", `/jobs?limit=5&cursor=${first.cursor}`)).json;
  const jobs = [...first.jobs, ...second.jobs];
  expect([first.jobs.length, second.cursor]).toEqual([5, undefined]);
  expect(jobs.map(({ id }) => id).sort()).toEqual(ids.sort());
  const times = jobs.map(({ createdAt }) => createdAt);
  expect(times).toEqual(times.toSorted().reverse());
});

it("presigns an upload under its own prefix", async () => {
  const { status, json } = await new Cloud().call("POST", "/jobs/uploads");
  const url = new URL(json.url);
  expect([status, url.pathname]).toEqual([201, `/bucket/${json.key}`]);
  expect([json.key, url.searchParams.get("X-Amz-Expires")]).toEqual([expect.stringMatching(/^uploads\//), "900"]);
});

it("sends the caller to a link for a large plan", async () => {
  const cloud = new Cloud();
  const read = () => ({ owners: [], elements: [] });
  const lists = { owners: "owners", elements: "elements", list: "list", constraints: () => [] };
  cloud.setup.models.push(defineModel({ name: "wordy", read, ...lists, describe: () => ({ text: "a".repeat(3e6) }) }));
  const { id } = (await cloud.call("POST", "/jobs", { problem: {}, options: { model: "wordy", steps: 1 } })).json;
  await cloud.run();
  const { status, headers } = await cloud.call("GET", `/jobs/${id}/plan`);
  const key = new URL(headers.location).pathname.replace("/bucket/", "");
  expect([status, cloud.s3.json(key).text.length]).toEqual([303, 3e6]);
});

it.each([
  [400, "POST", "/jobs", "{", /request/],
  [400, "POST", "/jobs", { problem: "hello", name: "note.txt" }, /note\.txt/],
  [400, "POST", "/jobs", { problem, option: {} }, /did you mean "options"/],
  [400, "POST", "/jobs", { problem, options: { time: 0 } }, /options\.time: must be above 0/],
  [400, "POST", "/jobs", { problem, options: { time: 3601 } }, /limit of 3600 s/],
  [400, "POST", "/jobs", { problem, options: { time: 600, segment: 0.01 } }, /limit of 10000 segments/],
  [400, "POST", "/jobs", { problem, options: { chains: 65 } }, /at most 64/],
  [
    400,
    "POST",
    "/jobs",
    {
      problem,
      options: {
        config: { phases: [{ type: "local_search", move_selector: { type: "list_precedence_move_selector" } }] },
      },
    },
    /phases\[0\]/,
  ],
  [413, "POST", "/jobs", { problem: "a".repeat(5e6) }, /uploads/],
  [400, "GET", "/jobs?limit=many", undefined, /limit: expected a number/],
  [400, "GET", "/jobs?cursor=../../inbox", undefined, /cursor/],
  [400, "GET", `${unknownJob}/plan?format=pdf`, undefined, /format: expected "json"/],
  [404, "GET", unknownJob, undefined, /no job/],
  [404, "GET", "/jobs/..%2Findex", undefined, /no job/],
  [404, "POST", `${unknownJob}/cancel`, undefined, /no job/],
  [404, "POST", `${unknownJob}/resume`, undefined, /no job/],
  [404, "GET", "/plans", undefined, /no such route/],
  [404, "DELETE", unknownJob, undefined, /no job/],
  [405, "PUT", unknownJob, undefined, /takes GET, DELETE/],
  [
    400,
    "POST",
    "/jobs",
    { problem, options: { steps: 1e12, chains: 64, segment: 0.001 } },
    /\$27\.\d\d, .* limit of \$11 /,
  ],
  [400, "POST", "/jobs", { problem, labels: { "a b": "c" } }, /labels.*a label's name is/],
  [400, "POST", "/jobs", { problem, labels: { depot: 7 } }, /labels\.depot: expected/],
  [400, "POST", "/jobs", { problem, labels: { depot: "é".repeat(2100) } }, /at most 4096 bytes/],
  [400, "POST", "/jobs/uploads", { size: 2 ** 28 + 1 }, /size: must be at most/],
  [400, "GET", "/jobs?status=done", undefined, /status.*expected "queued"/],
  [400, "GET", "/jobs?limit=1&limit=2", undefined, /limit: expected a number/],
])("answers %i to %s %s (%#), and stores nothing", async (status, method, path, body, detail) => {
  const cloud = new Cloud();
  const reply = await cloud.call(method, path, body);
  expect(reply.json).toEqual({ status, title: expect.any(String), detail: expect.stringMatching(detail) });
  expect([reply.status, reply.headers["content-type"]]).toEqual([status, "application/problem+json"]);
  expect([cloud.s3.keys(""), cloud.sqs.messages]).toEqual([[], []]);
});

it("describes itself in an OpenAPI document whose references all resolve", async () => {
  const { json: document, text } = await new Cloud().call("GET", "/openapi.json");
  const operations = Object.entries(document.paths).flatMap(([path, methods]) =>
    Object.keys(methods).map((method) => `${method} ${path}`),
  );
  expect(operations).toEqual([
    "post /jobs",
    "get /jobs",
    "post /jobs/previews",
    "post /jobs/uploads",
    "get /jobs/{id}",
    "delete /jobs/{id}",
    "get /jobs/{id}/plan",
    "post /jobs/{id}/cancel",
    "post /jobs/{id}/resume",
    "post /jobs/{id}/replan",
  ]);
  expect(document.components.schemas.SubmitRequest.properties.options.properties.chains.maximum).toBe(64);
  expect(document.paths["/jobs"].get.parameters[0]).toMatchObject({ name: "limit", schema: { type: "integer" } });
  for (const [, reference] of text.matchAll(/"\$ref":"#\/([^"]+)"/g)) {
    expect(
      reference.split("/").reduce((node, key) => node?.[key], document),
      reference,
    ).toBeDefined();
  }
});
