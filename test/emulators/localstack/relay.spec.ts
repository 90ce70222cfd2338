import { expect, test } from "vitest";
import { answerTo, eventually, readerOf } from "../aws.ts";
import { routingProblem, shopProblem } from "../problems.ts";
import { createStack } from "./stack.ts";

test.each([
  ["routing", routingProblem(80, 1)],
  ["shop", shopProblem(12, 1)],
])("the bundles relay an uploaded %s problem to a sound plan", async (kind, problem) => {
  const stack = await createStack();
  stack.start("intake");
  stack.start("segment");
  const key = `week 12/${kind}+été & 100%.txt`;
  await stack.upload(key, problem, { time: 2, segment: 0.1 });

  const { result, plan } = await answerTo(stack.bucket, key);
  expect(result).toMatchObject({ status: "finished", stopReason: "timeLimit", origin: { key: `inbox/${key}` } });
  expect(result.segments).toBeGreaterThan(1);
  expect(result.score).toEqual({ hard: 0, soft: -problem.check(await plan(problem)) });
  const results = readerOf(stack.queues.results.url);
  await eventually(async () => expect(await results()).toMatchObject([{ id: result.id, status: "finished" }]));
});

/** Returns the job's path in the API, once its first segment has found a plan and is searching on. */
async function startJob(stack, { text }, options) {
  const path = `/jobs/${(await stack.call("POST", "/jobs", { json: { problem: text, options } })).id}`;
  await eventually(async () => expect((await stack.call("GET", path)).score).toBeDefined());
  return path;
}

test("a killed segment comes back by its own short visibility, not by the queue's", async () => {
  const stack = await createStack({ visibilitySeconds: 3600 });
  const worker = stack.start("segment");
  const path = await startJob(stack, routingProblem(80, 2), { time: 3 });
  worker.kill("SIGKILL");

  stack.start("segment");
  await eventually(async () => expect((await stack.call("GET", path)).status).toBe("finished"));
  // The job's backstop, a minute after its start, must not be what saved it.
  const { createdAt, endedAt } = await stack.call("GET", path);
  expect(Date.parse(endedAt) - Date.parse(createdAt)).toBeLessThan(60_000);
});

test("a job whose segment keeps dying fails with the reason, keeps its plan and can be resumed", async () => {
  const stack = await createStack({ visibilitySeconds: 2, maxReceiveCount: 2 });
  const problem = routingProblem(80, 3);
  const worker = stack.start("segment");
  const path = await startJob(stack, problem, { time: 300, segment: 1 });
  let dying = true;
  const doom = (doomed) =>
    doomed.on("message", (state) => {
      if (dying && state === "busy" && !doomed.killed && doomed.kill("SIGKILL")) doom(stack.start("segment"));
    });
  doom(worker);
  stack.start("dead-letter");

  await eventually(async () => expect((await stack.call("GET", path)).status).toBe("failed"));
  dying = false;
  expect((await stack.call("GET", path)).error).toMatch(/died on every attempt.*memory/);
  const cost = async () => problem.check(await stack.call("GET", `${path}/plan`, { query: { format: "sol" } }));
  const kept = await cost();

  await stack.call("POST", `${path}/resume`, { json: { time: 1 } });
  await eventually(async () => expect(await stack.call("GET", path)).toMatchObject({ status: "finished", run: 2 }));
  expect(await cost()).toBeLessThanOrEqual(kept);
});
