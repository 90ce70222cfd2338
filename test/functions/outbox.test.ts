import { describe, expect, it } from "vitest";
import { awsError } from "./fake-aws.ts";
import { cloudWith, errands, errandsMetadata, errandsModel, holdCall, submitted } from "./jobs.ts";
import { routingProblem, shopProblem } from "./problems.ts";

const answer = (cloud) => cloud.s3.json("outbox/day/result.json");
const isAnswer = ({ input }) => input.Key === "outbox/day/result.json" && input.Body;

describe("the outbox of a file that is uploaded again with other metadata", () => {
  it("keeps the newer answer when the older job ends last", async () => {
    const cloud = cloudWith();
    cloud.upload("inbox/day", "{}", errandsMetadata({ time: 5 }));
    await cloud.run(() => cloud.s3.keys("checkpoints/").length > 0);
    cloud.upload("inbox/day", "{}", errandsMetadata());
    await cloud.run();
    expect(cloud.results.map(({ stopReason }) => stopReason)).toEqual(["stepLimit", "timeLimit"]);
    expect(answer(cloud).id).toBe(cloud.results[0].id);
  });

  it("keeps it when the older event comes last", async () => {
    const cloud = cloudWith();
    for (const _ of ["older", "newer"]) cloud.upload("inbox/day", "{}", errandsMetadata());
    cloud.sqs.messages[0].visibleAt = 1000;
    await cloud.run();
    expect([cloud.results.length, answer(cloud).id]).toEqual([2, cloud.results[0].id]);
  });

  it("gets it back when a slow write of the older answer lands on it", async () => {
    const cloud = cloudWith();
    cloud.upload("inbox/day", "{}", errandsMetadata());
    await cloud.run(() => cloud.waiting.some(isAnswer));
    cloud.sqs.messages = cloud.sqs.messages.filter(({ delay }) => !delay);
    const release = await holdCall(cloud, isAnswer);
    cloud.upload("inbox/day", "{}", errandsMetadata({ steps: 3 }));
    await cloud.run();
    release();
    expect(answer(cloud).steps).toBe(2);
    await cloud.run();
    expect(answer(cloud).steps).toBe(3);
  });

  it("keeps the earlier answer while the newer job runs", async () => {
    const cloud = cloudWith();
    cloud.upload("inbox/day", "{}", errandsMetadata({ time: 2 }));
    await cloud.run(() => cloud.s3.keys("checkpoints/").length > 0);
    cloud.s3.PutObjectCommand({ Key: "outbox/day/result.json", Body: '"earlier"' });
    cloud.upload("inbox/day", "{}", errandsMetadata({ time: 600 }));
    await cloud.run(() => cloud.results.length > 0);
    expect(answer(cloud)).toBe("earlier");
  });
});

it("holds no file of an earlier upload beside a later one's plans or error", async () => {
  const cloud = cloudWith();
  const files = [];
  for (const body of [routingProblem(5), shopProblem(3), "hello"]) {
    cloud.upload("inbox/day", body, { "baton-steps": "2" });
    await cloud.run();
    files.push(cloud.s3.keys("outbox/").map((key) => key.slice("outbox/day/".length)));
  }
  expect(files).toEqual([
    ["plan.csv", "plan.html", "plan.sol", "plan.vroom.json", "result.json"],
    ["plan.csv", "plan.html", "result.json"],
    ["result.json"],
  ]);
});

it.each([
  ["answers", undefined, true],
  ["leaves to a later upload", "{ }", false],
])("%s the outbox of a job that release 0.1.0 started", async (_, later, isAnswered) => {
  const cloud = cloudWith();
  cloud.upload("inbox/day", "{}", errandsMetadata());
  await cloud.run(() => cloud.records.length > 0);
  for (const key of cloud.s3.keys("jobs/inbox/")) cloud.s3.objects.delete(key);
  if (later) cloud.s3.PutObjectCommand({ Key: "inbox/day", Body: later });
  await cloud.run();
  expect(cloud.s3.objects.has("outbox/day/result.json")).toBe(isAnswered);
});

describe("an ended job's plan", () => {
  const plans = async (cloud, path) => {
    const replies = [];
    for (const format of ["json", "html"]) replies.push(await cloud.call("GET", `${path}/plan?format=${format}`));
    return replies.map(({ status, text }) => [status, text]);
  };
  const courses = {
    finished: async () => {},
    cancelled: (cloud, path) => cloud.call("POST", `${path}/cancel`),
    failed: async (cloud) => {
      cloud.fault = ({ handler }) => (handler === "segment" ? "crashBefore" : undefined);
    },
  };

  it.each(Object.keys(courses))("stays the same when the model of a %s job is edited or dropped", async (status) => {
    const cloud = cloudWith();
    const { path, record } = await submitted(cloud, errands({ time: 2 }));
    await cloud.run(() => record().best);
    await courses[status](cloud, path);
    await cloud.run();
    const before = await plans(cloud, path);
    expect([before[0][0], JSON.parse(before[0][1]).status]).toEqual([200, status]);
    for (const models of [[errandsModel(() => ({ edited: true }))], []]) {
      cloud.deploy({ models });
      expect(await plans(cloud, path)).toEqual(before);
    }
  });

  it("is the new run's after a resume", async () => {
    const cloud = cloudWith();
    const { path } = await submitted(cloud);
    await cloud.run();
    await cloud.call("POST", `${path}/resume`, { steps: 3 });
    await cloud.run();
    expect((await cloud.call("GET", `${path}/plan`)).json).toMatchObject({ run: 2, steps: 5 });
  });

  it("keeps the byte-order mark of a CSV file, and a model's own key named labels", async () => {
    const cloud = cloudWith();
    cloud.deploy({ models: [errandsModel(() => ({ labels: ["own"] }))] });
    const fleet = { vehicles: [{ id: "é", start: { x: 0, y: 0 } }], visits: [{ id: "Zürich", place: { x: 1, y: 2 } }] };
    const [stock, own] = [await submitted(cloud, { problem: fleet, options: { steps: 1 } }), await submitted(cloud)];
    await cloud.run();
    expect((await cloud.call("GET", `${stock.path}/plan?format=csv`)).text).toMatch(/^\ufeffvehicle,/);
    expect((await cloud.call("GET", `${own.path}/plan`)).json.labels).toEqual(["own"]);
  });
});

describe("an intake that fails", () => {
  const startOf = async (fault) => {
    const cloud = cloudWith();
    cloud.upload("inbox/day", "{}", errandsMetadata());
    cloud.fault = ({ input, message }) => (input.Key === "inbox/day" ? fault(message.receives) : undefined);
    await cloud.run(() => cloud.records.length > 0);
    return { seconds: cloud.sqs.now, job: cloud.records[0] };
  };
  const denied = Object.assign(awsError(403, "AccessDenied"), { message: "not authorized to perform kms:Decrypt" });

  it("delays the job by seconds after an error, and by one timeout after a crash", async () => {
    expect((await startOf((attempt) => (attempt === 1 ? "unavailable" : undefined))).seconds).toBeLessThan(10);
    expect((await startOf((attempt) => (attempt === 1 ? "crashBefore" : undefined))).seconds).toBeLessThan(130);
  });

  it("names a read that keeps failing within five minutes, and not before an outage could pass", async () => {
    const { seconds, job } = await startOf(() => denied);
    expect(job.error).toMatch(/in 4 attempts, the last of which failed with: .* kms:Decrypt$/);
    expect([seconds > 240, seconds < 300]).toEqual([true, true]);
  });

  it("does not blame an early error for later crashes", async () => {
    const { job } = await startOf((attempt) => (attempt < 4 ? denied : "crashAfter"));
    expect(job.error).toMatch(/time or memory/);
  });
});
