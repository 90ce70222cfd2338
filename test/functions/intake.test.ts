import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { Cloud } from "./cloud.ts";
import { routingProblem, shopProblem } from "./problems.ts";

const problem = routingProblem(20);
const brief = { "baton-steps": "20" };

describe("an upload", () => {
  it("is answered in every format that fits, at a key with spaces, plus signs and accents", async () => {
    const cloud = new Cloud();
    cloud.upload("inbox/week 12/tournée+nord&sud 100%.vrp", problem, { ...brief, mtime: "1700000000", seed: "4" });
    await cloud.run();
    const folder = "outbox/week 12/tournée+nord&sud 100%.vrp/";
    const result = cloud.s3.json(`${folder}result.json`);
    expect(result).toMatchObject({
      status: "finished",
      steps: 20,
      warnings: [expect.stringContaining('"baton-seed"')],
    });
    expect(cloud.s3.objects.get(`${folder}plan.sol`).body.toString()).toContain(`Cost ${-result.score.soft}`);
    expect(cloud.s3.objects.get(`${folder}plan.html`).body.toString()).toContain("20 steps");
    expect(cloud.s3.keys(folder)).toEqual(expect.arrayContaining([`${folder}plan.csv`, `${folder}plan.vroom.json`]));
  });

  it("starts one job however often its event comes, and a new one for a new upload", async () => {
    const cloud = new Cloud();
    const event = cloud.upload("inbox/shop.txt", shopProblem(6), brief);
    for (const _ of ["at once", "later"]) {
      cloud.send("uploads", event);
      await cloud.run();
    }
    expect(new Set(cloud.results.map(({ id }) => id)).size).toBe(1);
    cloud.upload("inbox/shop.txt", shopProblem(6), brief);
    await cloud.run();
    expect(new Set(cloud.results.map(({ id }) => id)).size).toBe(2);
    expect(cloud.s3.keys("outbox/")).not.toContain("outbox/shop.txt/plan.sol");
  });

  it("is frozen, and leaves the outbox to a later upload to its key", async () => {
    const cloud = new Cloud();
    cloud.upload("inbox/day", problem, { "baton-time": "5" });
    await cloud.run(() => cloud.s3.keys("checkpoints/").length > 0);
    cloud.upload("inbox/day", shopProblem(6), brief);
    await cloud.run();
    expect(cloud.results.map(({ model, status }) => [model, status])).toEqual([
      ["jobshop", "finished"],
      ["routing", "finished"],
    ]);
    expect(cloud.s3.json("outbox/day/result.json").model).toBe("jobshop");
  });

  it.each([
    ["a file that is no problem", "hello", {}, /inbox\/bad/],
    [
      "an option that is no number",
      problem,
      { "baton-time": "soon" },
      /metadata: time: expected a number, found "soon"/,
    ],
    ["a misspelt option", problem, { "baton-chain": "2" }, /did you mean "chains"/],
    ["too much time", problem, { "baton-time": "4000" }, /limit of 3600 s/],
    ["an unknown model", problem, { "baton-model": "7" }, /no model "7"/],
  ])("of %s is refused once, in the outbox", async (_, body, metadata, cause) => {
    const cloud = new Cloud();
    cloud.upload("inbox/bad", body, metadata);
    await cloud.run();
    expect(cloud.s3.json("outbox/bad/result.json")).toMatchObject({
      status: "failed",
      error: expect.stringMatching(cause),
    });
    expect([cloud.results.length, cloud.errors]).toEqual([1, []]);
  });

  it("that is too large is refused by its size alone", async () => {
    const cloud = new Cloud();
    cloud.upload("inbox/huge", problem);
    cloud.s3.objects.get("inbox/huge").size = 2 ** 30;
    await cloud.run();
    expect(cloud.s3.json("outbox/huge/result.json").error).toMatch(/larger than the limit of 256 MB/);
  });

  it("that kills the function each time is refused unread, before it would become a dead letter", async () => {
    const cloud = new Cloud();
    cloud.upload("inbox/heavy", problem, brief);
    const [message] = cloud.sqs.messages;
    cloud.fault = ({ command, input }) =>
      command === "GetObjectCommand" && input.Key === "inbox/heavy" ? "crashAfter" : undefined;
    await cloud.run();
    expect(cloud.s3.json("outbox/heavy/result.json")).toMatchObject({
      status: "failed",
      error: expect.stringMatching(/^inbox\/heavy: .* in 4 attempts, .* memory \(1769 MB\)/),
    });
    expect([message.receives, cloud.results.length]).toEqual([5, 1]);
  });

  it("is not refused for deliveries that an outage used up", async () => {
    const cloud = new Cloud();
    cloud.upload("inbox/day", problem, brief);
    cloud.fault = ({ handler, message }) => (handler === "intake" && message.receives < 5 ? "unavailable" : undefined);
    await cloud.run();
    expect(cloud.results).toMatchObject([{ status: "finished" }]);
  });

  it("writes nothing for a key that would leave the outbox, a folder or a test event", async () => {
    const cloud = new Cloud();
    cloud.upload("inbox/../jobs/day", problem);
    cloud.upload("inbox/folder/", "");
    cloud.send("uploads", { Service: "Amazon S3", Event: "s3:TestEvent" });
    await cloud.run();
    expect(cloud.results).toMatchObject([{ status: "failed", error: expect.stringContaining('".."') }]);
    expect([cloud.s3.keys("outbox/"), cloud.errors]).toEqual([[], []]);
  });
});

describe("a message", () => {
  it("names its problem by key, and starts one job for one idempotency key", async () => {
    const cloud = new Cloud();
    cloud.s3.PutObjectCommand({ Key: "uploads/dépôt 1+2", Body: problem });
    const request = { key: "uploads/dépôt 1+2", options: { steps: 20 }, idempotencyKey: "monday" };
    for (const _ of ["first", "second"]) cloud.send("requests", request);
    await cloud.run();
    expect(new Set(cloud.results.map((result) => JSON.stringify(result))).size).toBe(1);
    expect(cloud.results[0]).toMatchObject({
      status: "finished",
      origin: { kind: "message", idempotencyKey: "monday" },
    });
  });

  it("takes options from its JSON problem, unless it has its own", async () => {
    const cloud = new Cloud();
    const json = JSON.parse(readFileSync("examples/deliveries.json", "utf8"));
    cloud.send("requests", { problem: { ...json, options: { steps: 9, chains: 2 } }, options: { steps: 5 } });
    await cloud.run();
    expect(cloud.results[0]).toMatchObject({ status: "finished", chains: 2, steps: 10 });
  });

  it.each([
    ["{", /request/],
    [{}, /give the problem/],
    [{ problem, key: "uploads/a" }, /not both/],
    [{ key: "jobs/index/a" }, /must lie under uploads\//],
    [{ key: "uploads/../jobs/a" }, /must lie under uploads\//],
    [{ key: "uploads/absent" }, /no such object/],
    [`{"problem":${"[".repeat(10_000)}${"]".repeat(10_000)}}`, /nest/],
  ])("that is bad becomes a failed job: %#", async (body, cause) => {
    const cloud = new Cloud();
    const messageId = cloud.send("requests", body);
    await cloud.run();
    expect(cloud.results).toMatchObject([
      { status: "failed", error: expect.stringMatching(cause), origin: { messageId } },
    ]);
    expect(cloud.errors).toEqual([]);
  });

  it("that kills the function each time is refused, and the sender can tell which it was", async () => {
    const cloud = new Cloud();
    cloud.send("requests", { key: "uploads/heavy", idempotencyKey: "monday" });
    cloud.fault = ({ input }) => (input.Key === "uploads/heavy" ? "crashAfter" : undefined);
    await cloud.run();
    expect(cloud.results).toMatchObject([
      { status: "failed", error: expect.stringContaining("in 4 attempts"), origin: { idempotencyKey: "monday" } },
    ]);
  });

  it("is answered though its name has characters that SQS refuses", async () => {
    const cloud = new Cloud();
    cloud.send(
      "requests",
      `{ "problem": ${JSON.stringify(problem)}, "name": "\\ufffe\\uffff", "options": { "steps": 5 } }`,
    );
    await cloud.run();
    expect(cloud.results).toMatchObject([{ status: "finished", name: "\ufffe\uffff" }]);
  });

  it("that was refused can be corrected under the same key", async () => {
    const cloud = new Cloud();
    for (const options of [{ step: 20 }, { steps: 20 }]) {
      cloud.send("requests", { problem, options, idempotencyKey: "monday" });
      await cloud.run();
    }
    expect(cloud.results.map(({ status, origin }) => [status, origin.idempotencyKey])).toEqual([
      ["failed", "monday"],
      ["finished", "monday"],
    ]);
  });
});
