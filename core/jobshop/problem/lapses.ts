import { TIME_TOLERANCE } from "../../engine/precedence/kernel/contract.ts";
import { quote } from "../../input/faults.ts";
import { blocksOf } from "./blocks.ts";
import { EarliestTimes } from "./earliest.ts";
import { lateSetup } from "./first-setup.ts";
import type { Warn } from "./freeze.ts";
import { nameAt } from "./input.ts";
import { machineGroups } from "./machine-groups.ts";
import { optionsOf, type ShopProblem } from "./problem.ts";

// The past is a fact, so a rule that it has already broken lapses.

export function dropPassedDeadlines({ jobs, operations }: ShopProblem, warn: Warn): void {
  const passed: string[] = [];
  for (const { job, frozen } of operations) {
    if (!frozen || frozen.busyUntil - (jobs[job].deadline ?? Infinity) <= TIME_TOLERANCE) continue;
    jobs[job].deadline = undefined;
    passed.push(`job ${quote(jobs[job].id)}`);
  }
  warn("the deadline is dropped, as work that began before now ends after it", passed);
}

/** A group whose work began on several machines goes on where it began last. */
export function dropSplitGroups(problem: ShopProblem, warn: Warn): void {
  const { operations } = problem;
  const strays = machineGroups(problem).flatMap((group) => {
    const begun = group
      .filter((index) => operations[index].frozen)
      .sort((a, b) => (operations[b].frozen?.run?.start ?? 0) - (operations[a].frozen?.run?.start ?? 0));
    return begun.filter((index) => operations[index].choices[0].machine !== operations[begun[0]].choices[0].machine);
  });
  for (const index of strays) operations[index].sameMachine = undefined;
  warn(
    "began before now on another machine than later work of its sameMachine label",
    strays.map((index) => nameAt(problem, index)),
  );
}

export function dropMissedWaits(problem: ShopProblem, warn: Warn): void {
  const { operations } = problem;
  const waitingFor = new Map<number, { index: number; latest: number }[]>();
  for (const [index, { frozen, maxWaits = [] }] of operations.entries()) {
    if (!frozen?.run) continue;
    for (const [next, most] of maxWaits)
      waitingFor.set(next, [...(waitingFor.get(next) ?? []), { index, latest: frozen.run.end + most }]);
  }
  if (waitingFor.size === 0) return;

  const times = new EarliestTimes(problem);
  const missed: string[] = [];
  for (const block of blocksOf(problem)) {
    times.settle(block);
    for (const next of block) {
      const operation = operations[next];
      const { runs } = times.visit(next);
      for (const { index, latest } of waitingFor.get(next) ?? []) {
        const isInTime = optionsOf(operation).some(
          ({ machine }, at) =>
            runs[at].start - latest <= TIME_TOLERANCE &&
            (machine === undefined || !lateSetup(problem, operation, machine, times.busyUntil[machine], latest)),
        );
        if (isInTime) continue;
        operations[index].maxWaits?.delete(next);
        missed.push(`from ${nameAt(problem, index)} to ${nameAt(problem, next)}`);
      }
    }
  }
  warn("the longest wait can no longer be kept, and is dropped", missed);
}
