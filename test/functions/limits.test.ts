import { describe, expect, it, onTestFinished, vi } from "vitest";
import { Solver } from "../../core/engine/solver/solver.ts";
import { cloudWith, errands, errandsModel, submitted } from "./jobs.ts";
import { TimedCloud } from "./timed-cloud.ts";

describe("cost", () => {
  it("stops a job at its limit, which a resume does not renew", async () => {
    const cloud = cloudWith({ BATON_MAX_JOB_DOLLARS: "0.0005" });
    const { path } = await submitted(cloud, errands({ steps: 1e12, chains: 3 }));
    await cloud.run();
    const [{ status, stopReason, estimatedDollars }] = cloud.results;
    expect([status, stopReason]).toEqual(["finished", "costLimit"]);
    // A segment costs $0.00003, and each chain may begin one more before it hears of the others' last.
    expect([estimatedDollars >= 0.0005, estimatedDollars < 0.0005 + 6 * 0.00003]).toEqual([true, true]);
    expect((await cloud.call("POST", `${path}/resume`, { time: 1 })).json.detail).toMatch(/its limit of \$0.0005/);
    cloud.deploy({ environment: { BATON_MAX_JOB_DOLLARS: "0.001" } });
    expect((await cloud.call("POST", `${path}/resume`)).status).toBe(202);
  });

  it("stops all jobs at the day's limit, and takes none until the next day", async () => {
    vi.useFakeTimers({ toFake: ["Date"], now: new Date("2030-01-01T23:00:00Z") });
    onTestFinished(() => void vi.useRealTimers());
    const cloud = cloudWith({ BATON_MAX_DAILY_DOLLARS: "0.0005" });
    await submitted(cloud, errands({ time: 600 }));
    const { path } = await submitted(cloud, errands({ time: 600 }));
    await cloud.run();
    expect(cloud.results.map(({ stopReason }) => stopReason)).toEqual(["costLimit", "costLimit"]);
    const spent = cloud.results[0].estimatedDollars + cloud.results[1].estimatedDollars;
    expect([spent > 0.0003, spent < 0.0005]).toEqual([true, true]);

    const calls = async () => [
      await cloud.call("POST", "/jobs", errands()),
      await cloud.call("POST", `${path}/resume`),
    ];
    const refusal = { status: 409, json: { detail: expect.stringContaining("$0.0005 for today") } };
    expect(await calls()).toMatchObject([refusal, refusal]);
    vi.setSystemTime("2030-01-02T00:00:00Z");
    expect(await calls()).toMatchObject([{ status: 202 }, { status: 202 }]);
  });

  it("takes short segments from a job whose steps bound their number", async () => {
    const request = errands({ steps: 50, chains: 64, segment: 0.001 });
    expect((await cloudWith().call("POST", "/jobs", request)).status).toBe(202);
  });

  it("signs the size of an upload into its link", async () => {
    const { url } = (await cloudWith().call("POST", "/jobs/uploads", { size: 1000 }, { "Idempotency-Key": "a" })).json;
    expect(new URL(url).searchParams.get("X-Amz-SignedHeaders")).toBe("content-length;host");
  });
});

describe("chains", () => {
  const SEGMENT_SECONDS = 60;
  const stack = { BATON_SEGMENT_SECONDS: `${SEGMENT_SECONDS}`, BATON_TIMEOUT_SECONDS: "120" };

  it.each([
    ["is cut down to the five that run at once", { BATON_CONCURRENCY: "5" }, 5],
    ["release 0.1.0 started with all of them", {}, 64],
  ])("a 10 s job starts within two segments behind a 64-chain hour that %s", async (_, setting, chains) => {
    const cloud = new TimedCloud(5, {
      models: [errandsModel()],
      environment: { ...stack, ...setting },
      tickSeconds: 0.5,
    });
    const long = await submitted(cloud, errands({ time: 3600, chains: 64 }));
    await cloud.run(() => cloud.sqs.now > 3 * SEGMENT_SECONDS);
    const [short, submittedAt] = [await submitted(cloud, errands({ time: 10 })), cloud.sqs.now];
    await cloud.run(() => short.record().status !== "queued");
    expect(cloud.sqs.now - submittedAt).toBeLessThan(2 * SEGMENT_SECONDS);
    await cloud.run(() => short.record().endedAt);
    expect(cloud.sqs.now - submittedAt).toBeLessThan(3 * SEGMENT_SECONDS);
    expect([long.record().status, long.record().chains.length]).toEqual(["running", chains]);
    expect(long.record().warnings).toEqual(chains < 64 ? [expect.stringContaining("5 chains instead of 64")] : []);
  });

  async function withSpareChain(fault) {
    const spare = vi.spyOn(Solver.prototype, "isSpare", "get");
    onTestFinished(() => spare.mockRestore());
    const cloud = cloudWith();
    spare.mockImplementation(() => JSON.parse(cloud.current.message.body).chain === 0);
    cloud.fault = fault;
    const { record } = await submitted(cloud, errands({ time: 2, chains: 2 }));
    await cloud.run();
    return record();
  }

  it("one that the search has no use for stops after a segment", async () => {
    const job = await withSpareChain(() => undefined);
    expect(job).toMatchObject({ stopReason: "timeLimit", chains: [{ segments: 1 }, { stopReason: "timeLimit" }] });
    expect(job.warnings).toEqual([expect.stringContaining("stopped early")]);
  });

  it("such a chain does not make a job whose others have failed look finished", async () => {
    const job = await withSpareChain(({ input }) =>
      input.Key?.endsWith("chain-1.json") && input.Body ? "crashBefore" : undefined,
    );
    expect(job).toMatchObject({ status: "failed", error: expect.stringContaining("could not be completed") });
  });
});

it.each([
  ["its progress", ({ input }) => input.Body && input.Key.endsWith("job.json")],
  ["a look for a cancel", ({ command, input }) => command === "HeadObjectCommand" && input.Key.endsWith("job.json")],
  ["its share", ({ input }) => input.Body && input.Key.includes("/share-")],
  ["the other chains' shares", ({ input }) => !input.Body && input.Key?.includes("/share-")],
  ["the day's total", ({ input }) => input.Body && input.Key.includes("/spending/")],
])("a segment keeps its search when the call for %s fails", async (_, isCall) => {
  const cloud = cloudWith({ BATON_MAX_DAILY_DOLLARS: "30" });
  await submitted(cloud, errands({ time: 6, chains: 2, segment: 3 }));
  let failures = 0;
  cloud.fault = (call) => (call.handler === "segment" && isCall(call) && failures++ === 0 ? "unavailable" : undefined);
  await cloud.run();
  expect([cloud.errors, cloud.results[0].status]).toEqual([[], "finished"]);
  expect(cloud.events.filter(({ type }) => type === "callFailed")).toMatchObject([{ error: "SlowDown" }]);
});
