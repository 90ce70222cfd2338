import { execFile } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { promisify } from "node:util";
import { ListObjectsV2Command, PutObjectCommand } from "@aws-sdk/client-s3";
import { ListQueuesCommand, SendMessageCommand } from "@aws-sdk/client-sqs";
import { AwsClient } from "aws4fetch";
import { describe, expect, onTestFinished, test } from "vitest";
import { BatonClient } from "../../../functions/client/index.ts";
import { blocksOf } from "../../../scripts/guides.ts";
import { corner } from "../../../scripts/osrm/town.ts";
import { answerTo, depthOf, eventually, readerOf, s3, sqs } from "../aws.ts";
import { routingProblem, shopProblem } from "../problems.ts";

// The stack that `cdk deploy` made, used as its docs say. MiniStack holds each function to its role.
const outputs = JSON.parse(process.env.BATON_OUTPUTS);
const bucket = outputs.BatonBucketName;
const client = new BatonClient({ url: outputs.BatonApiUrl, region: process.env.AWS_REGION });
const results = readerOf(outputs.BatonResultsQueueUrl);
const { QueueUrls } = await sqs.send(new ListQueuesCommand());

const routing = routingProblem(80, 1);
const shop = shopProblem(12, 1);

const put = (Key, Body, Metadata) => s3.send(new PutObjectCommand({ Bucket: bucket, Key, Body, Metadata }));
const send = (QueueUrl, body) => sqs.send(new SendMessageCommand({ QueueUrl, MessageBody: JSON.stringify(body) }));

function endOf(isWanted) {
  return eventually(async () => (await results()).find(isWanted) ?? Promise.reject(new Error("No result yet")));
}

async function expectSolved(job, problem) {
  expect(job.error).toBeUndefined();
  const cost = problem.check(await client.plan(job.id, problem.format));
  expect(job).toMatchObject({ status: "finished", score: { hard: 0, soft: -cost } });
}

/** Uploads a job that outlasts the test, and returns its id once it has a plan. */
async function uploadLongJob(key) {
  await put(`inbox/${key}`, routing.text, { "baton-time": "100" });
  return eventually(async () => (await client.list()).jobs.find((job) => job.name === `inbox/${key}` && job.score).id);
}

describe("an upload", () => {
  test("is relayed over more than 20 segments, and answered in the outbox", async () => {
    const key = "week 12/tournée+nord.vrp";
    await put(`inbox/${key}`, routing.text, { "baton-time": "8", "baton-segment": "0.1" });
    const { result, plan } = await answerTo(bucket, key);
    expect(result).toMatchObject({ status: "finished", score: { soft: -routing.check(await plan(routing)) } });
    expect(result.segments).toBeGreaterThan(20);
    expect(result.estimatedDollars).toBeGreaterThan(0);
    expect(await endOf(({ id }) => id === result.id)).toMatchObject({ status: "finished" });
  });

  test("with coordinates goes by road, and is drawn along it", async () => {
    // Two strips. The last stop is across the river, 500 m from the start, and 7 km by the bridge.
    const stops = Array.from({ length: 120 }, (_, at) => corner(5, 0.5 + at / 20));
    const visits = [...stops, corner(6, 6.5)].map((place, id) => ({ id, place }));
    const problem = { profiles: { lorry: {} }, vehicles: [{ id: "v", start: corner(5, 6.5) }], visits };
    await put("inbox/town.json", JSON.stringify(problem), { "baton-steps": "2000" });
    const { result, plan } = await answerTo(bucket, "town.json");
    expect(result).toMatchObject({ status: "finished", roadsProgress: 1, warnings: [], unassigned: [] });
    expect(result.totals.distance / 501).toBeCloseTo(14, 1);
    const [route] = JSON.parse(await plan({ format: "geojson" })).features;
    expect(route.geometry.coordinates).toContainEqual([corner(6, 0).lon, corner(6, 0).lat]);
    expect(JSON.parse(await client.plan(result.id, "vroom")).routes[0].geometry).toMatch(/^[?-~]{50,}$/);
  });

  test("that is no problem is answered with the cause", async () => {
    await put("inbox/short.vrp", routing.text.replace("DIMENSION: 81", "DIMENSION: 90"));
    const { result } = await answerTo(bucket, "short.vrp");
    expect(result).toMatchObject({ status: "failed", error: expect.stringMatching(/short\.vrp.*90/s) });
  });

  test("can be cancelled and resumed through the API", async () => {
    const id = await uploadLongJob("cancelled.vrp");
    expect((await client.cancel(id)).status).toBe("cancelled");
    const { result, plan } = await answerTo(bucket, "cancelled.vrp");
    expect(result.status).toBe("cancelled");
    const cost = routing.check(await plan(routing));

    await client.resume(id, { time: 1 });
    const resumed = await client.wait(id);
    await expectSolved(resumed, routing);
    expect(-resumed.score.soft).toBeLessThanOrEqual(cost);
  });

  test("is deleted while it runs, with its file and all that it stored", async () => {
    const id = await uploadLongJob("deleted.vrp");
    await client.delete(id);
    expect((await endOf((job) => job.id === id)).status).toBe("cancelled");
    await eventually(async () => {
      const { Contents } = await s3.send(new ListObjectsV2Command({ Bucket: bucket }));
      const left = Contents.map(({ Key }) => Key).filter((key) => key.includes(id) || key.includes("deleted.vrp"));
      expect(left).toEqual([`jobs/${id}/job.json`]);
    });
  });

  test("is answered as failed when its segment reaches the dead letters", async () => {
    const job = await uploadLongJob("dying.vrp");
    const deadSegments = QueueUrls.find((url) => /DeadSegments(?!DeadLetters)/.test(url));
    await send(deadSegments, { job, run: 1, chain: 0, segment: 5000 });
    const { result } = await answerTo(bucket, "dying.vrp");
    expect(result).toMatchObject({ status: "failed", error: expect.stringContaining("died on every attempt") });
    routing.check(await client.plan(job, "sol"));
  });
});

describe("a message", () => {
  async function request(body) {
    const { MessageId } = await send(outputs.BatonRequestQueueUrl, body);
    return endOf(({ origin }) => origin.messageId === MessageId);
  }

  test("carries its problem", async () => {
    await expectSolved(await request({ problem: shop.text, options: { time: 1.5 } }), shop);
  });

  test("names its problem by key", async () => {
    await put("uploads/dépôt 7+8.vrp", routing.text);
    await expectSolved(await request({ key: "uploads/dépôt 7+8.vrp", options: { time: 1, chains: 2 } }), routing);
  });

  test("with a misspelt option becomes a failed job", async () => {
    const job = await request({ problem: shop.text, options: { tiem: 1 } });
    expect(job).toMatchObject({ status: "failed", error: expect.stringContaining("tiem") });
  });
});

describe("the API", () => {
  test("starts one job for one idempotency key", async () => {
    const request = { problem: shop.text, name: "Zürich", options: { time: 1 }, idempotencyKey: "once" };
    const { id, name } = await client.submit(request);
    expect(name).toBe("Zürich");
    expect((await client.submit(request)).id).toBe(id);
    await expectSolved(await client.wait(id), shop);
  });

  test("takes a large problem, and gives a large plan, by presigned links", async () => {
    const large = routingProblem(30_000, 1);
    const job = await client.wait((await client.submit({ problem: large.text, options: { steps: 1 } })).id);
    expect(job).toMatchObject({ status: "finished", score: { hard: 0 } });
    const plan = await client.plan(job.id);
    expect(JSON.parse(plan).id).toBe(job.id);
    // Both are over the sizes that travel inline.
    expect(large.text.length).toBeGreaterThan(2 ** 19);
    expect(plan.length).toBeGreaterThan(2 ** 21);
  });

  test("solves with a model that the construct bundled", async () => {
    const problem = readFileSync("examples/models/technicians.json");
    const { id } = await client.submit({ problem, options: { model: "technicians", time: 2 } });
    const job = await client.wait(id);
    expect(job).toMatchObject({ status: "finished", model: "technicians", score: { hard: 0 } });
    expect(JSON.parse(await client.plan(id)).score).toEqual(job.score);
  });

  test("lists in pages", async () => {
    for (const name of ["older", "newer"]) await client.submit({ problem: shop.text, name, options: { steps: 1 } });
    const first = await client.list({ limit: 1 });
    const second = await client.list({ limit: 1, cursor: first.cursor });
    expect([...first.jobs, ...second.jobs].map(({ name }) => name)).toEqual(["newer", "older"]);
  });

  test("lists by status and label, and keeps a CSV file's byte-order mark", async () => {
    const labels = { depot: "Zürich nord+1", day: "monday" };
    const { id } = await client.submit({
      problem: { vehicles: [{ id: "van", start: { x: 0, y: 0 } }], visits: [{ id: "Zürich", place: { x: 1, y: 2 } }] },
      options: { steps: 1 },
      labels,
    });
    await client.wait(id);
    expect((await client.list({ labels, status: ["failed", "finished"] })).jobs).toMatchObject([{ id, labels }]);
    expect(await client.plan(id, "csv")).toMatch(/^\ufeff/);
  });

  test("refuses more time than the stack allows", async () => {
    const refusal = { status: 400, message: expect.stringContaining("limit of 120 s") };
    await expect(client.submit({ problem: shop.text, options: { time: 121 } })).rejects.toMatchObject(refusal);
  });

  test.each(["jobs", "openapi.json"])("refuses an unsigned call to /%s, as problem+json", async (path) => {
    const response = await fetch(outputs.BatonApiUrl + path);
    expect([response.status, response.headers.get("content-type")]).toEqual([403, "application/problem+json"]);
    expect((await response.json()).detail).toMatch(/Authentication/);
  });
});

test("baton doctor finds nothing wrong", async () => {
  const { stdout } = await promisify(execFile)(process.execPath, [
    "--import",
    "tsx",
    "cli/main.ts",
    "doctor",
    "--url",
    outputs.BatonApiUrl,
    "--region",
    process.env.AWS_REGION,
  ]);
  expect(stdout).toMatch(/^(ok .*\n){7}$/);
});

test("the guide's application gets its plan", async () => {
  // Inside the repository, so that the package is found.
  const cwd = mkdtempSync(".cache/guide-");
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  cpSync("examples/deliveries.csv", `${cwd}/deliveries.csv`);
  // The emulator is on this machine, where only a client with a region signs its calls.
  const [program] = blocksOf("application", "js");
  writeFileSync(`${cwd}/plan.mjs`, program.replace("new BatonClient({", "$& region: process.env.AWS_REGION,"));
  const env = { ...process.env, BATON_URL: outputs.BatonApiUrl };
  const { stdout } = await promisify(execFile)(process.execPath, ["plan.mjs"], { cwd, env });
  expect(stdout).toMatch(/^cool van: .*fishmonger/m);
});

describe("the example's state machine", () => {
  const aws = new AwsClient({
    accessKeyId: "test",
    secretAccessKey: "test",
    service: "states",
    region: process.env.AWS_REGION,
  });
  async function stepFunctions(action, request) {
    const headers = { "content-type": "application/x-amz-json-1.0", "x-amz-target": `AWSStepFunctions.${action}` };
    return (await aws.fetch(process.env.AWS_ENDPOINT_URL, { headers, body: JSON.stringify(request) })).json();
  }

  async function execute(key) {
    const input = JSON.stringify({ key, options: { time: 1 } });
    const { executionArn } = await stepFunctions("StartExecution", { stateMachineArn: outputs.WorkflowArn, input });
    return eventually(async () => {
      const execution = await stepFunctions("DescribeExecution", { executionArn });
      expect(execution.status).not.toBe("RUNNING");
      return execution;
    });
  }

  test("waits for its job, and goes on with it", async () => {
    await put("uploads/workflow.vrp", routing.text);
    const execution = await execute("uploads/workflow.vrp");
    expect(execution).toMatchObject({ status: "SUCCEEDED" });
    await expectSolved(JSON.parse(execution.output), routing);
  });

  test("fails with the cause when its job is refused", async () => {
    const failure = { status: "FAILED", error: "JobNotFinished", cause: expect.stringContaining("no such object") };
    expect(await execute("uploads/absent.vrp")).toMatchObject(failure);
  });
});

test("in the end no message is left to retry, and none is a dead letter", async () => {
  const queues = QueueUrls.filter((url) => url !== outputs.BatonResultsQueueUrl);
  await eventually(async () => expect(await Promise.all(queues.map(depthOf))).toEqual(Array(8).fill(0)));
});
