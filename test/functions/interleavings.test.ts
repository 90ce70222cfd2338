/** Two copies of one job's message, beside a cancel, a resume or a delete, in every order that the bounds allow. */
import { afterAll, beforeAll, describe, expect, it, vi } from "vitest";
import { auditAtRest } from "./audit.ts";
import { Cloud } from "./cloud.ts";
import { errands, errandsModel } from "./jobs.ts";
import { explore } from "./model-checker.ts";

const bounds = {
  preemptions: Number(process.env.BATON_PREEMPTIONS ?? 0),
  crashes: Number(process.env.BATON_CRASHES ?? 0),
};
const STEPS = 2;

const scenarios = {
  cancel: { calls: ["POST /cancel"], ends: ["cancelled 1", "finished 1"] },
  resume: { calls: ["POST /cancel", "POST /resume"], ends: ["finished 1", "finished 2"] },
  delete: { calls: ["DELETE "], ends: ["deleted"] },
};

beforeAll(() => void vi.useFakeTimers({ toFake: ["Date"] }));
afterAll(() => void vi.useRealTimers());

/** A job that takes two segments and has just been started. Its backstop is the second copy of its first message. */
async function startedJob(haveOneId) {
  // A cancel looks once more after its first sleep, and then stops waiting.
  const cloud = new Cloud(1, { models: [errandsModel()], environment: {}, sleepSeconds: 4 });
  const invocation = cloud.request("POST", "/jobs", errands({ steps: STEPS, segment: 0.05 }));
  for (await cloud.settle(); !invocation.reply; await cloud.settle()) cloud.answer(cloud.waiting[0]);
  const [backstop, first] = cloud.sqs.messages;
  Object.assign(backstop, { delay: 0 }, haveOneId && { id: first.id });
  return cloud;
}

describe.each([
  ["one message that is delivered twice", true],
  ["two messages with one body", false],
])(`%s, with ${bounds.preemptions} pre-emptions and ${bounds.crashes} crashes`, (copies, haveOneId) => {
  it.each(Object.keys(scenarios))("keeps every guarantee beside a %s", { timeout: 0 }, async (name) => {
    const cloud = await startedJob(haveOneId);
    const calls = scenarios[name].calls.map((call) => call.replace(" ", ` /jobs/${cloud.records[0].id}`).split(" "));
    const ends = new Set();
    const states = await explore(cloud, calls, bounds, (hasCrashed) => {
      expect(auditAtRest(cloud)).toEqual([]);
      const { deleted, status, run, chains } = cloud.records[0];
      expect(status).not.toBe("failed");
      if (status === "finished") expect(chains[0].steps).toBe(STEPS);
      if (status === "finished" && run === 1) expect(chains[0].segments).toBe(2);
      // A caller whose call has crashed does not try again, so its job may end otherwise.
      if (!hasCrashed) ends.add(deleted ? "deleted" : `${status} ${run}`);
    });
    expect([...ends].sort()).toEqual(scenarios[name].ends);
    if (process.env.BATON_PREEMPTIONS) console.log(`${copies}, ${name}: ${states} states`);
  });
});
