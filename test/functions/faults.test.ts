import { describe, expect, it, onTestFinished, vi } from "vitest";
import { audit, auditAtRest } from "./audit.ts";
import { Cloud } from "./cloud.ts";
import { cases, faultFree, faultRun, plans, setup, waysIn } from "./fault-run.ts";

it.each([0, 1])("searches case %i in a kernel, whose state must survive the faults too", async (which) => {
  const { Instance } = WebAssembly;
  let calls = 0;
  const counted = (value) => (typeof value === "function" ? (...given) => ++calls && value(...given) : value);
  const spy = vi.spyOn(WebAssembly, "Instance").mockImplementation(
    class {
      constructor(...given) {
        const entries = Object.entries(new Instance(...given).exports);
        this.exports = Object.fromEntries(entries.map(([name, value]) => [name, counted(value)]));
      }
    },
  );
  onTestFinished(() => spy.mockRestore());
  await faultFree({ ...cases[which], options: { steps: 0 } });
  const inSetUp = calls;
  await faultFree(cases[which]);
  expect(calls).toBeGreaterThan(2 * inSetUp);
});

// After its start, a job takes the same course whichever way it came in.
describe.each([
  ["upload", ["intake", "segment"]],
  ["message", ["intake"]],
  ["api", ["api"]],
])("one fault in a job started by %s, in the functions %j", (way, handlers) => {
  const request = cases[2];

  // A crash before a call is the same as one after the call before.
  it.each(["crashAfter", "retried"])("survives %s at each call in turn", async (fault) => {
    for (let target = 0, calls = 1; target < calls; target++) {
      const cloud = new Cloud(1, setup());
      calls = 0;
      const broken = audit(cloud, ({ handler, command }) =>
        handlers.includes(handler) && /Put|Send|Delete/.test(command) && calls++ === target ? fault : undefined,
      );
      await waysIn[way](cloud, request);
      await cloud.run();
      expect([...broken, ...auditAtRest(cloud)]).toEqual([]);
      const { status, best, chains } = cloud.records[0];
      expect({ status, best }).toEqual({ status: "finished", best: plans[2] });
      expect(chains[0].segments).toBeGreaterThan(1);
    }
  });
});

const JOBS = Number(process.env.BATON_FAULT_JOBS ?? 50);

it(`loses none of ${JOBS} jobs among random faults, cancels, resumes and deletes`, async () => {
  expect((await faultRun(JOBS)).neverSeen).toEqual([]);
});
