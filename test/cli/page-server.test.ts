import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { expect, it, onTestFinished, vi } from "vitest";
import { isOwnPage, isOwnPageOrLocalApp } from "../../cli/origins.ts";
import { pageServer } from "../../cli/page-server.ts";
import { openStackJobs } from "../../cli/stack-jobs.ts";
import { clientEnvironment } from "../../scripts/emulators/environment.ts";

const HOME = "http://127.0.0.1:8787";
const foreign = (more) => ({ "sec-fetch-site": "cross-site", ...more });

it.each([
  ["a program", `${HOME}/jobs`, {}, true, true],
  ["the page", `${HOME}/jobs`, { origin: HOME, "sec-fetch-site": "same-origin" }, true, true],
  ["a link to the page", `${HOME}/`, foreign({ "sec-fetch-dest": "document" }), true, true],
  ["a link to a route", `${HOME}/jobs`, foreign({ "sec-fetch-dest": "document" }), true, false],
  ["a local application", `${HOME}/jobs`, foreign({ origin: "http://localhost:3000" }), true, false],
  ["an image on another port", `${HOME}/jobs`, { "sec-fetch-site": "same-site" }, true, false],
  ["another site's script", `${HOME}/jobs`, { origin: "https://site.example" }, false, false],
  ["another site's image", `${HOME}/jobs`, foreign({ referer: "https://site.example/" }), false, false],
  ["another site's frame", `${HOME}/`, foreign({ "sec-fetch-dest": "iframe" }), false, false],
  ["a sandboxed page", `${HOME}/jobs`, { origin: "null" }, false, false],
  ["another name for this machine", "http://site.example:8787/jobs", { "sec-fetch-site": "same-origin" }, false, false],
])("tells whether %s may call", (_, url, headers, local, signing) => {
  const request = new Request(url, { headers });
  expect([isOwnPageOrLocalApp(request), isOwnPage(request)]).toEqual([local, signing]);
});

it("lets the page load images from the tile server alone, and refuses a URL that would widen the policy", async () => {
  const pageOf = (flags) => pageServer(flags)(new Request(HOME));
  expect(pageOf({}).headers.get("content-security-policy")).toContain("img-src data:;");
  const tiled = pageOf({ tiles: "https://tiles.example/{z}/{x}/{y}.png", tilesCredit: "</script>" });
  expect(tiled.headers.get("content-security-policy")).toContain("img-src data: https://tiles.example;");
  expect((await tiled.text()).match(/<\/script>/g)).toHaveLength(2);
  for (const tiles of ["https://*/{z}/{x}/{y}", "https://{s}.tiles.example/{z}/{x}/{y}", "https://tiles.example/"]) {
    expect(() => pageOf({ tiles })).toThrow("--tiles");
  }
});

it("signs what it passes on to a stack, and keeps the stack's links to itself", async () => {
  const id = "a".repeat(24);
  const calls = [];
  const stack = createServer(async (request, response) => {
    const { method, url, headers } = request;
    calls.push({
      call: `${method} ${url}`,
      isSigned: /^AWS4-HMAC-SHA256 /.test(headers.authorization),
      body: await text(request),
    });
    const link = JSON.stringify({ key: "uploads/1", url: `${base}/bucket?signature=secret` });
    const [status, body] = {
      "POST /api/jobs/uploads": [201, link],
      [`GET /api/jobs/${id}/plan?format=csv`]: [303, link],
      [`GET /api/jobs/${id}`]: [403, '{"message":"Not signed right: x-amz-security-token:secret"}'],
    }[`${method} ${url}`] ?? [200, "as stored"];
    response.writeHead(status).end(body);
  });
  await once(stack.listen(0, "127.0.0.1"), "listening");
  const base = `http://127.0.0.1:${stack.address().port}`;
  for (const [name, value] of Object.entries(clientEnvironment(base))) vi.stubEnv(name, value);
  onTestFinished(() => {
    vi.unstubAllEnvs();
    stack.close().closeAllConnections();
  });
  const { answer } = openStackJobs(`${base}/api`, "eu-west-1");
  const call = (method, path, body) => answer(new Request(new URL(path, HOME), { method, body }));

  const { url } = await (await call("POST", "/jobs/uploads", '{"size":4}')).json();
  expect(url).toMatch(`${HOME}/links/`);
  await call("PUT", url, "file");
  expect((await call("POST", "/jobs", '{"key":"uploads/1"}')).status).toBe(202);
  const plan = await call("GET", `/jobs/${id}/plan?format=csv`);
  expect([plan.status, plan.headers.get("content-type"), await plan.text()]).toEqual([
    200,
    "text/csv; charset=utf-8",
    "as stored",
  ]);
  expect(await (await call("GET", `/jobs/${id}`)).json()).toMatchObject({
    status: 403,
    detail: "Not signed right: x-amz-security-token:...",
  });
  for (const path of ["/other", "/jobs/..%2Fother"]) expect((await call("GET", path)).status).toBe(404);
  expect(calls).toMatchObject([
    { call: "POST /api/jobs/uploads", isSigned: true },
    { call: "PUT /bucket?signature=secret", isSigned: false, body: "file" },
    { call: "POST /api/jobs", isSigned: true, body: expect.stringContaining("idempotencyKey") },
    { isSigned: true },
    { call: "GET /bucket?signature=secret", isSigned: false },
    { isSigned: true },
  ]);
});
