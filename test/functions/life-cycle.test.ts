import { defineModel } from "baton-solver";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { HookError } from "../../core/engine/variables/hook-error.ts";
import { StockProblem } from "../../core/library/stock-problem.ts";
import { Cloud, TIMEOUT_SECONDS } from "./cloud.ts";
import { routingProblem, shopProblem } from "./problems.ts";

const problem = routingProblem(40);

async function started(options, cloud = new Cloud(), text = problem) {
  const { id } = (await cloud.call("POST", "/jobs", { problem: text, options })).json;
  const path = `/jobs/${id}`;
  const record = () => cloud.s3.json(`jobs/${id}/job.json`).data;
  const status = async () => (await cloud.call("GET", path)).json;
  const until = (segments) => cloud.run(() => record().chains[0].segments >= segments);
  return { cloud, path, record, status, until, checkpoint: `checkpoints/${id}/chain-0.json` };
}

const isCommit = ({ command, input }) => command === "PutObjectCommand" && input.Key.includes("/chain-");

describe("a relay", () => {
  it.each([
    ["routing", problem],
    ["a shop", shopProblem(10)],
  ])("gives %s the same plan in one segment and in many", async (_, text) => {
    const jobs = [];
    for (const segment of [1000, 0.1]) {
      const { cloud, record } = await started({ steps: 200, seed: 5, segment }, new Cloud(), text);
      await cloud.run();
      jobs.push(record());
    }
    expect(jobs[1].best).toEqual(jobs[0].best);
    expect(jobs[1].chains[0].segments).toBeGreaterThan(2 * jobs[0].chains[0].segments);
    expect(jobs.map(({ stopReason, chains }) => [stopReason, chains[0].steps])).toEqual(
      Array(2).fill(["stepLimit", 200]),
    );
  });

  it("counts solve time across segments, and not time in the queue", async () => {
    const { cloud, status, until } = await started({ time: 3 });
    await until(2);
    cloud.sqs.now += 1000;
    await cloud.run();
    const job = await status();
    expect(job).toMatchObject({ status: "finished", stopReason: "timeLimit", progress: 1 });
    expect(job.seconds).toBeCloseTo(3, 0);
    expect(job.segments).toBeGreaterThan(5);
    // 1,769 MB for 3 s is $0.000069, and each hand-over's requests are $0.000013.
    expect(job.estimatedDollars).toBeCloseTo(job.seconds * 0.00002303 + job.segments * 0.000013, 6);
    const scores = job.history.map(({ score }) => score.soft);
    expect(scores).toEqual([...new Set(scores)].sort((a, b) => a - b));
    expect(job.history.at(-1).score).toEqual(job.score);
  });

  it("records where each segment ended, those without a gain too", async () => {
    const { cloud, path, status } = await started({ time: 3 }, new Cloud(), routingProblem(4));
    await cloud.run();
    const { history, segmentEnds } = await status();
    const committed = cloud.events.filter(({ type }) => type === "segmentCommitted");
    expect(segmentEnds).toEqual(
      committed.map(({ segment, seconds }) => ({ segment, seconds: expect.closeTo(seconds) })),
    );
    expect(history.at(-1).segment).toBeLessThan(segmentEnds.at(-1).segment);
    expect((await cloud.call("GET", `${path}/plan?format=html`)).text).toContain(JSON.stringify(segmentEnds));
  });

  it("builds a model once in a warm process, for all segments and for the plan", async () => {
    const built = vi.spyOn(StockProblem.prototype, "createModel");
    onTestFinished(() => built.mockRestore());
    const cloud = new Cloud();
    cloud.upload("inbox/day", problem, { "baton-time": "1" });
    await cloud.run();
    expect(cloud.s3.json("outbox/day/result.json").segments).toBeGreaterThan(2);
    expect(built.mock.calls.length).toBeLessThanOrEqual(cloud.coldStarts.filter((name) => name === "segment").length);
  });

  it("keeps the first segment short, and each within the function's timeout", async () => {
    const { cloud } = await started({ time: 10, segment: 600 });
    await cloud.run();
    const ends = cloud.events.filter(({ type }) => type === "segmentCommitted").map(({ seconds }) => seconds);
    expect(ends[0]).toBeLessThan(2.5);
    expect(Math.max(...ends.slice(1).map((end, at) => end - ends[at]))).toBeLessThan(TIMEOUT_SECONDS - 1);
  });

  it("stops a job without a time limit at the stack's limit", async () => {
    const cloud = new Cloud(1, { models: [], environment: { BATON_MAX_SOLVE_SECONDS: "2" } });
    const { status } = await started({ steps: 1e12 }, cloud);
    await cloud.run();
    expect(await status()).toMatchObject({ status: "finished", stopReason: "timeLimit" });
  });

  it("stops a runaway chain at the cap on segments", async () => {
    const { cloud, status, until } = await started({ steps: 1e12 });
    await until(1);
    await cloud.run(() => cloud.sqs.messages.some(({ body }) => body.includes('"segment":1}')));
    const next = cloud.sqs.messages.find(({ body }) => body.includes('"segment":1}'));
    next.body = next.body.replace('"segment":1}', '"segment":9999}');
    await cloud.run();
    expect(await status()).toMatchObject({ status: "finished", stopReason: "segmentLimit", segments: 2 });
  });

  it("takes up a killed segment within about one function timeout", async () => {
    const { cloud, until } = await started({ time: 1 });
    let killedAt: number;
    cloud.fault = (call) => {
      if (killedAt !== undefined || !isCommit(call)) return undefined;
      killedAt = cloud.sqs.now;
      return "crashBefore";
    };
    await until(1);
    expect(cloud.sqs.now - killedAt).toBeGreaterThan(TIMEOUT_SECONDS);
    expect(cloud.sqs.now - killedAt).toBeLessThan(TIMEOUT_SECONDS + 3);
  });
});

describe("a job that fails", () => {
  it("keeps its best plan when a segment keeps dying, and can be resumed", async () => {
    const { cloud, path, status, until } = await started({ time: 3 });
    await until(3);
    cloud.fault = (call) => (isCommit(call) ? "crashBefore" : undefined);
    await cloud.run();
    const failed = await status();
    expect(failed).toMatchObject({ status: "failed", error: expect.stringMatching(/Segment 3 .* memory \(1769 MB\)/) });
    expect((await cloud.call("GET", `${path}/plan?format=sol`)).text).toContain(`Cost ${-failed.score.soft}`);

    cloud.fault = () => undefined;
    await cloud.call("POST", `${path}/resume`);
    await cloud.run();
    expect(cloud.results.map(({ run, status }) => [run, status])).toEqual([
      [1, "failed"],
      [2, "finished"],
    ]);
    expect((await status()).error).toBeUndefined();
  });

  it("names the error that its segment kept throwing", async () => {
    const { cloud, status } = await started({ time: 1 });
    cloud.fault = (call) => (isCommit(call) ? "unavailable" : undefined);
    await cloud.run();
    expect((await status()).error).toBe("Segment 0 could not be completed: SlowDown");
  });

  it("is not retried when a hook throws", async () => {
    let attempts = 0;
    const createModel = () => {
      attempts++;
      throw new HookError("distance", new Error("no such place"));
    };
    const open = () => ({ model: "own", warnings: [], createModel });
    const cloud = new Cloud(1, { models: [{ name: "own", open }], environment: {} });
    await started({ model: "own" }, cloud, "{}");
    await cloud.run();
    expect(cloud.results).toMatchObject([
      { status: "failed", error: expect.stringContaining("The hook distance failed: no such place") },
    ]);
    expect(attempts).toBe(1);
  });

  it.each([1, 2])("names a pin that the best schedule of %i chains misses", async (chains) => {
    // Each of the first two fits before its successor's pin, but one machine cannot do both in time.
    const job = (id, machine) => ({
      id,
      operations: [
        { machine: "saw", duration: 10 },
        { machine, duration: 1, pinnedStart: 15 },
      ],
    });
    const machines = ["saw", "drill", "lathe"].map((id) => ({ id }));
    const shop = { machines, jobs: [job("chair", "drill"), job("table", "lathe")] };
    const { cloud } = await started({ steps: 20, chains }, new Cloud(), shop);
    await cloud.run();
    expect(cloud.results).toMatchObject([
      { status: "failed", stopReason: "error", error: expect.stringMatching(/"(chair|table)".* is pinned to 15/) },
    ]);
  });

  it("names a describe hook that throws", async () => {
    const model = defineModel({
      name: "own",
      read: () => ({ owners: [{ id: "van", list: [] }], elements: [{ id: "parcel" }] }),
      owners: "owners",
      elements: "elements",
      list: "list",
      constraints: () => [],
      describe: ({ absent }) => absent.key,
    });
    const cloud = new Cloud(1, { models: [model], environment: {} });
    await started({ model: "own", steps: 5 }, cloud, "{}");
    await cloud.run();
    expect(cloud.results).toMatchObject([{ status: "failed", error: expect.stringContaining("hook describe failed") }]);
  });

  it("reports a damaged checkpoint and leaves it alone, until a resume goes on from the best plan", async () => {
    const { cloud, path, status, until, checkpoint } = await started({ time: 3 });
    await until(3);
    const damaged = cloud.s3.objects.get(checkpoint).body.toString().replace('"segments":3', '"segments":4');
    cloud.s3.PutObjectCommand({ Key: checkpoint, Body: damaged });
    await cloud.run();
    const failed = await status();
    expect(failed).toMatchObject({ status: "failed", error: `${checkpoint} is damaged: its checksum does not match` });
    expect(cloud.s3.objects.get(checkpoint).body.toString()).toBe(damaged);

    await cloud.call("POST", `${path}/resume`);
    await cloud.run();
    expect(await status()).toMatchObject({ status: "finished", warnings: [expect.stringContaining("is damaged")] });
  });
});

describe("cancel and resume", () => {
  it("stops in mid-segment with a plan", async () => {
    const cloud = new Cloud();
    const { path, record } = await started({ time: 600, segment: 600 }, cloud);
    await cloud.run(() => cloud.sqs.messages.some(({ body }) => body.includes('"segment":1}')));
    await cloud.run(() => cloud.events.filter(({ type }) => type === "progress").at(-1).seconds > 3);
    const cancelled = (await cloud.call("POST", `${path}/cancel`)).json;
    expect(cancelled).toMatchObject({ status: "cancelled", stopReason: "cancelled", score: { hard: 0 } });
    await cloud.run();
    expect(record().chains[0].seconds).toBeLessThan(10);
    expect(cloud.results).toMatchObject([{ status: "cancelled", score: cancelled.score }]);
  });

  it("does not wait for a segment that is dead", async () => {
    const { cloud, path, until } = await started({ time: 600 });
    await until(2);
    cloud.fault = ({ handler }) => (handler === "segment" ? "crashBefore" : undefined);
    expect((await cloud.call("POST", `${path}/cancel`)).json.status).toBe("cancelled");
    await cloud.run();
    expect(cloud.results).toMatchObject([{ status: "cancelled" }]);
  });

  it("gives a finished job more time, though its checkpoints have expired", async () => {
    const { cloud, path, status } = await started({ steps: 20 });
    await cloud.run();
    const first = await status();
    for (const key of cloud.s3.keys("checkpoints/")) cloud.s3.objects.delete(key);
    expect((await cloud.call("POST", `${path}/resume`)).status).toBe(409);
    for (const _ of ["call", "retry"]) {
      expect((await cloud.call("POST", `${path}/resume`, { time: 4 }, { "Idempotency-Key": "a" })).status).toBe(202);
    }
    expect((await cloud.call("POST", `${path}/resume`, { time: 4 })).status).toBe(409);
    await cloud.run();
    const second = await status();
    expect(second).toMatchObject({ status: "finished", stopReason: "timeLimit", run: 2 });
    expect(second.seconds).toBeCloseTo(first.seconds + 4, 0);
    expect(second.steps).toBeGreaterThan(first.steps);
    expect(second.score.soft).toBeGreaterThanOrEqual(first.score.soft);
    expect(second.history.slice(0, first.history.length)).toEqual(first.history);
  });
});

describe("several chains", () => {
  it("meet through the store, and end the job once with the best plan", async () => {
    const { cloud, status, record } = await started({ steps: 200, chains: 3 });
    const read = new Set();
    cloud.fault = ({ command, input }) => void (command === "GetObjectCommand" && read.add(input.Key));
    await cloud.run();
    const job = await status();
    expect(job).toMatchObject({ status: "finished", chains: 3, steps: 600 });
    expect([...read].filter((key) => key.includes("/share-") && cloud.s3.objects.has(key))).toHaveLength(3);
    const scores = cloud.events.flatMap(({ score }) => (score ? [score.soft] : []));
    expect(job.score.soft).toBe(Math.max(...scores));
    // Each hand-over also writes one share and reads two, which makes it $0.0000188.
    const seconds = record().chains.reduce((sum, chain) => sum + chain.seconds, 0);
    expect(job.estimatedDollars).toBeCloseTo(seconds * 0.00002303 + job.segments * 0.0000188, 6);
    expect(new Set(cloud.results.map((result) => JSON.stringify(result))).size).toBe(1);
  });

  it("all stop at a cancel, and all go on at a resume", async () => {
    const { cloud, path, record, status } = await started({ time: 600, chains: 3 });
    await cloud.run(() => record().chains.every(({ segments }) => segments >= 2));
    const cancelled = (await cloud.call("POST", `${path}/cancel`)).json;
    await cloud.run();
    const stopped = record().chains;
    expect(cloud.results).toMatchObject([{ status: "cancelled", score: cancelled.score }]);
    expect(Math.max(...cloud.events.map(({ seconds = 0 }) => seconds))).toBeLessThan(cancelled.seconds + 1);

    await cloud.call("POST", `${path}/resume`, { time: 1 });
    await cloud.run();
    const resumed = await status();
    expect(resumed).toMatchObject({ status: "finished", stopReason: "timeLimit", run: 2, chains: 3 });
    expect(resumed.score.soft).toBeGreaterThanOrEqual(cancelled.score.soft);
    expect(resumed.estimatedDollars).toBeGreaterThan(cancelled.estimatedDollars);
    for (const [chain, { steps, seconds }] of record().chains.entries()) {
      expect(steps).toBeGreaterThan(stopped[chain].steps);
      expect(seconds).toBeCloseTo(cancelled.seconds + 1, 0);
    }
  });

  it("lose only the work of one that dies", async () => {
    const { cloud, status } = await started({ steps: 100, chains: 2 });
    cloud.fault = (call) => (isCommit(call) && call.input.Key.endsWith("-1.json") ? "crashBefore" : undefined);
    await cloud.run();
    expect(await status()).toMatchObject({
      status: "finished",
      stopReason: "stepLimit",
      warnings: [expect.stringContaining("Chain 1 failed")],
    });
  });

  it("end as soon as one meets the target", async () => {
    const config = { termination: { best_score_limit: "0hard/-1000000soft" } };
    const { cloud, status } = await started({ time: 600, chains: 2, config });
    cloud.fault = (call) => (isCommit(call) && call.input.Key.endsWith("-1.json") ? "crashBefore" : undefined);
    await cloud.run();
    expect(await status()).toMatchObject({ status: "finished", stopReason: "targetScore", warnings: [] });
  });
});
