import { expect, onTestFinished, test } from "vitest";
import { seededRandom } from "../../functions/problems.ts";
import { answerTo, depthOf, eventually, readerOf } from "../aws.ts";
import { routingProblem, shopProblem } from "../problems.ts";
import { createStack } from "./stack.ts";

const jobs = Array.from({ length: 50 }, (_, seed) =>
  seed % 2 === 0
    ? { seed, problem: routingProblem(60, seed), steps: 4000 }
    : { seed, problem: shopProblem(12, seed), steps: 8000 },
);

/** Uploads every job at once. Returns how each ended, after checking that all its announcements agree. */
async function solveAll(stack, segmentOf) {
  const upload = ({ problem, seed, steps }) =>
    stack.upload(`${seed}`, problem, { seed, steps, segment: segmentOf(seed) });
  await Promise.all(jobs.map(upload));
  const results = readerOf(stack.queues.results.url);
  await eventually(async () => expect(new Set((await results()).map(({ id }) => id)).size).toBe(jobs.length));
  const announced = await results();
  expect(new Set(announced.map((message) => JSON.stringify(message))).size).toBe(jobs.length);

  return Promise.all(
    jobs.map(async ({ problem, seed, steps }) => {
      const { result, plan } = await answerTo(stack.bucket, `${seed}`);
      const text = await plan(problem);
      expect(result).toMatchObject({ status: "finished", steps, score: { hard: 0, soft: -problem.check(text) } });
      expect(result).toMatchObject(announced.find(({ id }) => id === result.id));
      return { text, segments: result.segments, seconds: result.seconds };
    }),
  );
}

test("50 jobs at once, on workers that are killed at random, end with the plans of an undisturbed run", async () => {
  const calm = await createStack();
  const calmWorkers = ["intake", "segment", "segment"].map(calm.start);
  const expected = await solveAll(calm, () => 2);
  for (const worker of calmWorkers) worker.kill();

  const stack = await createStack();
  const names = ["intake", "segment", "segment", "segment"];
  const workers = names.map(stack.start);
  // A kill follows the start of one invocation in fifteen, after a pause that may outlast it. So it can fall anywhere.
  const random = seededRandom(1);
  let kills = 0;
  let over = false;
  onTestFinished(() => {
    over = true;
  });
  function endanger(worker, name) {
    const kill = () => {
      if (over || worker.killed) return;
      if (worker.busy) kills++;
      worker.kill("SIGKILL");
      endanger(stack.start(name), name);
    };
    worker.on("message", (state) => {
      if (state === "busy" && random() < 1 / 15) setTimeout(kill, 150 * random());
    });
  }
  for (const [index, worker] of workers.entries()) endanger(worker, names[index]);

  // Cut by the time that each job took, so that a slow machine does not need many more segments than a fast one.
  const outcomes = await solveAll(stack, (seed) => expected[seed].seconds / 2);
  over = true;
  const segments = outcomes.reduce((sum, outcome) => sum + outcome.segments, 0);
  console.info(`${jobs.length} jobs took ${segments} segments; ${kills} workers were killed in mid-invocation`);
  for (const [seed, { text }] of outcomes.entries()) expect(text, `job ${seed}`).toBe(expected[seed].text);
  expect(kills).toBeGreaterThanOrEqual(5);
  expect(segments).toBeGreaterThan(jobs.length);
  expect((await stack.call("GET", "/jobs", { query: { limit: "100" } })).jobs).toHaveLength(jobs.length);
  expect(await depthOf(stack.queues.deadSegments.url)).toBe(0);
}, 330_000);
