import { describe, expect, it, onTestFinished, vi } from "vitest";
import { routes } from "../../functions/api/routes.ts";
import { powertoolsTelemetry } from "../../functions/lambda/telemetry.ts";
import { cloudWith, errands, errandsMetadata, submitted } from "./jobs.ts";

const namesIn = async (cloud, query) =>
  (await cloud.call("GET", `/jobs?${query}`)).json.jobs.map(({ name }) => name).sort();

it("records who started a job and its labels, by each way in and when it is refused", async () => {
  const cloud = cloudWith();
  const labels = { depot: "north" };
  await submitted(cloud, errands(undefined, { labels }));
  for (const options of [{ steps: 2 }, { step: 2 }]) {
    cloud.send("requests", errands(options, { labels }));
    cloud.upload(`inbox/${Object.keys(options)}`, "{}", { ...errandsMetadata(options), "baton-label-depot": "north" });
  }
  await cloud.run();
  expect(
    cloud.results.map((job) => `${job.origin.kind} ${job.status} ${job.startedBy} ${job.labels.depot}`).sort(),
  ).toEqual([
    "api finished arn:of:AIDAPLANNER north",
    "message failed AIDAPLANNER north",
    "message finished AIDAPLANNER north",
    "upload failed AIDAPLANNER north",
    "upload finished AIDAPLANNER north",
  ]);
});

it("takes other labels under one idempotency key for another request", async () => {
  const cloud = cloudWith();
  const statuses = [];
  for (const depot of ["north", "north", "south"]) {
    const request = errands(undefined, { labels: { depot }, idempotencyKey: "monday" });
    statuses.push((await cloud.call("POST", "/jobs", request)).status);
  }
  expect(statuses).toEqual([202, 202, 409]);
});

it("lists by status and label, page by page", async () => {
  const cloud = cloudWith();
  const labelled = { a: { depot: "north", day: "x=1" }, b: { depot: "north" }, c: { depot: "" }, d: undefined };
  for (const [name, labels] of Object.entries(labelled)) await submitted(cloud, errands(undefined, { name, labels }));
  cloud.send("requests", { labels: { depot: "north" } });
  await cloud.run();
  const expected = {
    "label=depot=north": ["a", "b", "request"],
    "label=depot=north&status=finished": ["a", "b"],
    "label=depot&label=day=x=1": ["a"],
    "label=depot=": ["c"],
    "label=toString": [],
    "status=failed&status=queued": ["request"],
  };
  for (const [query, names] of Object.entries(expected)) expect(await namesIn(cloud, query), query).toEqual(names);

  const paged = [];
  for (let cursor = ""; cursor !== undefined; ) {
    const page = (await cloud.call("GET", `/jobs?limit=1&label=depot=north${cursor && `&cursor=${cursor}`}`)).json;
    paged.push(page.jobs.map(({ name }) => name).join());
    cursor = page.cursor;
  }
  expect(paged.filter(Boolean).sort()).toEqual(["a", "b", "request"]);
});

describe("where callers are kept apart", () => {
  const [north, south] = ["AROANORTH:monday", "AROASOUTH:monday"];

  /** North has started a job by each way in, and south is calling. */
  async function withNorthsJobs() {
    const cloud = cloudWith({ BATON_SEPARATE_CALLERS: "true" });
    cloud.userId = north;
    await submitted(cloud, errands(undefined, { name: "called", idempotencyKey: "called" }));
    cloud.send("requests", errands(undefined, { name: "sent", idempotencyKey: "sent" }));
    cloud.send("requests", "{");
    cloud.upload(`inbox/${north}/day`, "{}", errandsMetadata());
    await cloud.run();
    cloud.userId = south;
    return cloud;
  }

  it("each route treats another's job as one that does not exist, and changes nothing", async () => {
    const cloud = await withNorthsJobs();
    cloud.userId = north;
    await cloud.call("DELETE", `/jobs/${(await submitted(cloud)).id}`);
    await cloud.run();
    cloud.userId = south;
    const before = new Map(cloud.s3.objects);
    const byId = routes.filter(({ path }) => path.includes("{id}"));
    for (const { id } of cloud.records) {
      for (const { method, path } of byId) {
        const { json } = await cloud.call(method.toUpperCase(), path.replace("{id}", id));
        expect(json, path).toEqual({ title: "Not Found", status: 404, detail: `There is no job "${id}"` });
      }
    }
    expect([byId.length, cloud.records.length, cloud.s3.objects]).toEqual([6, 5, before]);
    // The other tests here cover these. A new route needs one too.
    expect(routes.filter((route) => !byId.includes(route)).map(({ operationId }) => operationId)).toEqual([
      "submit",
      "preview",
      "createUpload",
      "list",
    ]);
  });

  it("a list holds the jobs of all the sessions of one's own role, and no other's id", async () => {
    const cloud = await withNorthsJobs();
    expect((await cloud.call("GET", "/jobs?limit=1")).json).toEqual({ jobs: [] });
    cloud.userId = "AROANORTH:tuesday";
    expect(await namesIn(cloud, "")).toEqual(["called", `inbox/${north}/day`, "request", "sent"]);
    for (const { id } of cloud.records) expect((await cloud.call("GET", `/jobs/${id}`)).status).toBe(200);
  });

  it("an idempotency key is the caller's own", async () => {
    const cloud = await withNorthsJobs();
    await submitted(cloud, errands(undefined, { name: "same", idempotencyKey: "called" }));
    cloud.send("requests", errands({ steps: 3 }, { name: "other", idempotencyKey: "sent" }));
    await cloud.run();
    expect(await namesIn(cloud, "status=finished")).toEqual(["other", "same"]);
  });

  it("an uploaded file serves only its own caller, as a problem or a plan, in a call or a message", async () => {
    const cloud = cloudWith({ BATON_SEPARATE_CALLERS: "true" });
    cloud.userId = north;
    expect((await cloud.call("POST", "/jobs/uploads")).json.detail).toMatch(/size: is required/);
    const { key } = (await cloud.call("POST", "/jobs/uploads", { size: 2 })).json;
    cloud.s3.PutObjectCommand({ Key: key, Body: "{}" });
    const byKey = { ...errands(), problem: undefined, key };
    cloud.userId = south;
    expect((await cloud.call("POST", "/jobs/previews", { key })).status).toBe(403);
    for (const request of [byKey, { ...errands(), fromKey: key }]) {
      expect((await cloud.call("POST", "/jobs", request)).status).toBe(403);
      cloud.send("requests", request);
    }
    await cloud.run();
    expect(cloud.results).toMatchObject(Array(2).fill({ error: expect.stringContaining("keeps callers apart") }));
    cloud.userId = north;
    expect((await cloud.call("POST", "/jobs/previews", { key })).status).toBe(200);
    expect((await cloud.call("POST", "/jobs", byKey)).status).toBe(202);
  });

  it("a caller whom IAM does not name gets nothing", async () => {
    const cloud = await withNorthsJobs();
    cloud.userId = undefined;
    expect((await cloud.call("GET", "/jobs")).status).toBe(403);
  });
});

describe("a job's end", () => {
  it("goes to EventBridge with the deployment's name, also when the bus refuses it at first", async () => {
    const cloud = cloudWith({ BATON_EVENT_BUS: "bus", BATON_NAME: "Planning/Baton" });
    cloud.eventBridge.refusals = 1;
    await submitted(cloud);
    await cloud.run();
    const Detail = { ...cloud.results[0], deployment: "Planning/Baton" };
    expect(cloud.eventBridge.entries).toEqual([
      { EventBusName: "bus", Source: "baton", DetailType: "Job Ended", Detail },
    ]);
  });

  it("is counted for its own deployment, and for the account as release 0.1.0 did", () => {
    const lines = [];
    const write = vi.spyOn(process.stdout, "write").mockImplementation((line) => lines.push(JSON.parse(line)) > 0);
    onTestFinished(() => write.mockRestore());
    const telemetry = powertoolsTelemetry("Planning/Baton");
    for (const job of ["a", "b"]) telemetry.notify({ type: "jobEnded", job, run: 1, status: "finished" });
    const counts = lines.filter(({ _aws }) => _aws);
    const metrics = [{ Namespace: "Baton", Dimensions: [["service"], ["service", "deployment"]] }];
    const count = {
      JobsFinished: 1,
      service: "baton",
      deployment: "Planning/Baton",
      _aws: { CloudWatchMetrics: metrics },
    };
    expect(counts).toMatchObject([count, count]);
  });
});
