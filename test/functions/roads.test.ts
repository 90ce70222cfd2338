import { createHash } from "node:crypto";
import { readProblem, solve } from "baton-solver";
import { expect, it } from "vitest";
import { Cloud } from "./cloud.ts";
import { fakeOsrm, roundOf } from "./fake-osrm.ts";
import { submitted } from "./jobs.ts";

/** Three strips of three blocks. */
const problem = roundOf(201);
const options = { steps: 30, seed: 1 };

async function started(request = { problem, options }, environment = {}) {
  const osrm = await fakeOsrm();
  // The server answers in real time, and a segment must not give it up on a busy machine.
  const settings = { BATON_OSRM: osrm.url, BATON_TIMEOUT_SECONDS: "120", ...environment };
  const cloud = new Cloud(1, { models: [], environment: settings });
  const job = await submitted(cloud, request);
  const tables = () => osrm.requests.filter(({ service }) => service === "table").length;
  const strips = () => cloud.s3.keys(`jobs/${job.id}/roads/`);
  const resume = async (more = {}) => {
    expect((await cloud.call("POST", `${job.path}/resume`, more)).status).toBe(202);
    await cloud.run();
  };
  return { osrm, cloud, ...job, tables, strips, resume };
}

const down = (_, response) => response.writeHead(503).end();

it("fetches over several turns and crashes, and ends with the plan of one run", async () => {
  const { osrm, cloud, path, tables } = await started(undefined, { BATON_SEGMENT_SECONDS: "0.01" });
  const crashes = ["crashBefore", "crashAfter"];
  cloud.fault = ({ command, input }) => command === "PutObjectCommand" && /roads\//.test(input.Key) && crashes.shift();
  await cloud.run();
  // Only the strip that was never stored is fetched twice.
  expect(tables()).toBe(12);
  const shares = cloud.events.flatMap(({ type, progress }) =>
    type === "roadsProgress" ? Math.round(3 * progress) : [],
  );
  expect([...new Set(shares)]).toEqual([0, 1, 2, 3]);
  const { plan } = await solve(readProblem(problem, { osrm: osrm.url }), options);
  const result = (await cloud.call("GET", `${path}/plan`)).json;
  expect(result).toMatchObject({ status: "finished", roadsProgress: 1 });
  expect(result.routes).toEqual(plan.routes);
  expect(cloud.errors).toEqual([]);
});

it("fails with the cause when the server goes down, and a resume fetches only the rest", async () => {
  const { osrm, cloud, record, tables, resume } = await started();
  osrm.fault = (...call) => tables() > 3 && down(...call);
  await cloud.run();
  expect(cloud.results).toMatchObject([
    { status: "failed", roadsProgress: 0.333, error: expect.stringMatching(/OSRM server at 127.* status 503/) },
  ]);
  Object.assign(osrm, { fault: () => false, requests: [] });
  await resume();
  expect([record().status, tables()]).toEqual(["finished", 6]);
});

it("keeps each job's own roads when the map changes or the server is gone", async () => {
  const request = { problem: roundOf(5), options };
  const { osrm, cloud, record, tables, resume } = await started(request);
  await cloud.run();
  const { soft } = record().best.score;
  osrm.scale = 2;
  const second = await submitted(cloud, request);
  await cloud.run();
  expect(second.record().best.score.soft).toBe(2 * soft);
  cloud.deploy({ environment: {} });
  await resume({ steps: 30 });
  expect([record().status, tables()]).toEqual(["finished", 2]);
  expect(record().best.score.soft / soft).toBeCloseTo(1, 1);
});

it("shares the fetch among chains", async () => {
  const { cloud, record, tables } = await started({ problem, options: { ...options, chains: 3 } });
  await cloud.run();
  expect(record().status).toBe("finished");
  expect(tables()).toBeLessThan(3 * 9);
});

it.each(["cancel", "delete"])("stops fetching on a %s", async (action) => {
  const { cloud, path, record, strips, tables } = await started();
  await cloud.run(() => strips().length === 1);
  await (action === "cancel" ? cloud.call("POST", `${path}/cancel`) : cloud.call("DELETE", path));
  await cloud.run();
  expect(tables()).toBeLessThan(9);
  expect(cloud.results.at(-1).status).toBe("cancelled");
  if (action === "delete") expect([record().deleted, strips()]).toEqual([true, []]);
});

it.each([
  [(bytes) => Buffer.concat([bytes.subarray(0, -1), Buffer.from([1])]), "is damaged: its checksum does not match"],
  [(bytes) => Buffer.from(bytes.toString("latin1").replace(":1,", ":2,"), "latin1"), "needs a later release"],
])("does not search on a strip that it cannot trust: %#", async (spoil, cause) => {
  const { cloud, record, strips, resume } = await started({ problem: roundOf(5), options });
  await cloud.run();
  const [Key] = strips();
  cloud.s3.PutObjectCommand({ Key, Body: spoil(Buffer.from(cloud.s3.objects.get(Key).body)) });
  cloud.deploy({});
  await resume({ steps: 1 });
  expect(record()).toMatchObject({ status: "failed", error: expect.stringContaining(cause) });
});

it("stores a strip in the layout of format 1", async () => {
  const { cloud, id } = await started({ problem: roundOf(1), options });
  await cloud.run();
  const floats = Buffer.alloc(40);
  for (const [at, value] of [0, 0, 0, 9807, 9800, 0, 0, 981, 980, 0].entries()) floats.writeFloatLE(value, 4 * at);
  const header = `{"formatVersion":1,"sha256":"${createHash("sha256").update(floats).digest("hex")}","rows":2}\n`;
  const { body } = cloud.s3.objects.get(`jobs/${id}/roads/default/0`);
  expect(Buffer.from(body)).toEqual(Buffer.concat([Buffer.from(header), floats]));
});

it("gives a plan with a warning while its routes cannot be drawn, and draws them later", async () => {
  const { osrm, cloud, path } = await started({ problem: roundOf(5), options });
  osrm.fault = (request, response) => request.service === "route" && down(request, response);
  await cloud.run();
  const plan = (format) => cloud.call("GET", `${path}/plan?format=${format}`);
  const warnings = [expect.stringMatching(/not drawn along the roads.* status 503/)];
  expect((await plan("vroom")).json.warnings).toEqual(warnings);
  expect((await plan("html")).text).toContain('<p class="alert">The routes are not drawn');
  const straight = (await plan("geojson")).json;
  expect([straight.warnings, straight.features[0].properties.followsRoads]).toEqual([warnings, false]);
  osrm.fault = () => false;
  const drawn = (await plan("geojson")).json;
  expect([drawn.warnings, drawn.features[0].properties.followsRoads]).toEqual([undefined, true]);
});

it("takes no server from a request or a problem", async () => {
  const { osrm, cloud } = await started({ problem: roundOf(1), options });
  const named = { osrm: osrm.url };
  for (const request of [
    { problem, options: named },
    { problem: { ...problem, options: named } },
    { problem: { ...problem, profiles: { car: named } } },
  ]) {
    const { status, json } = await cloud.call("POST", "/jobs", request);
    expect([status, json.detail]).toEqual([400, expect.stringContaining("osrm")]);
  }
});
