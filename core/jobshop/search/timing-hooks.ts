import type { TimingHooks } from "../../engine/variables/hooks.ts";
import { durationOn, type Period, releaseOf, type ShopProblem } from "../problem/problem.ts";
import { workCalendar } from "../problem/resources.ts";
import { familiesOf, familyAfter } from "../problem/setups.ts";

/** `frozen` has, for each machine, the operations that stay at the head of its sequence. */
export function timingHooks(problem: ShopProblem, frozen: number[][]): TimingHooks<unknown> {
  const { operations, machines, jobs, now = 0 } = problem;
  function* periods(machine: number): Generator<Period> {
    const ranUntil = frozen[machine].reduce((latest, index) => operations[index].frozen?.run?.end ?? latest, 0);
    if (ranUntil > 0) yield { start: 0, end: ranUntil };
    yield* machines[machine].calendar.periods(ranUntil);
  }
  const releases = releasesOf(problem);
  return {
    wait: (_, index, next) => operations[index].waits?.get(next) ?? 0,
    release: (_, index) => releases[index],
    pinnedStart: (_, index) => operations[index].frozen?.run?.start ?? operations[index].pinnedStart,
    deadline: (_, index) => {
      const { job, successors, frozen } = operations[index];
      return frozen?.run || successors.some((next) => operations[next].job === job) ? undefined : jobs[job].deadline;
    },
    calendar: (_, machine) => (machines[machine].calendar.hasGaps ? periods(machine) : undefined),
    pauses: (_, index) => operations[index].pauses ?? false,
    ownSetup: (_, index) => (operations[index].frozen ? 0 : (operations[index].setup ?? 0)),
    setupRelease: (_, index) => (problem.setups || operations[index].setup ? now : 0),
    ...changeoverHooks(problem, frozen),
  };
}

/** The engine takes a frozen run for one without pauses. So when its first transfer batch is done is worked out here. */
function releasesOf(problem: ShopProblem): number[] {
  const releases = problem.operations.map((operation) => releaseOf(problem, operation));
  for (const operation of problem.operations) {
    const { frozen, overlaps, waits, needs, choices } = operation;
    if (!frozen?.run || !overlaps) continue;
    const machine = choices[0]?.machine;
    for (const [next, share] of overlaps) {
      const work = share * (durationOn(operation, machine) ?? 0);
      const { end } = workCalendar(problem, machine, needs).earliestRun(frozen.run.start, work, true);
      releases[next] = Math.max(releases[next], Math.min(end, frozen.run.end) + (waits?.get(next) ?? 0));
    }
  }
  return releases;
}

/** Frozen operations share one family more: their setups are past, and they leave their own family on the machine. */
function changeoverHooks(problem: ShopProblem, frozen: number[][]): TimingHooks<unknown> {
  const { operations, setups } = problem;
  if (!setups) return {};
  const families = [undefined, ...familiesOf(operations)];
  const numbers = new Map(families.map((family, number) => [family, number]));
  const past = families.length;
  const leftOn = frozen.map((sequence, machine) => familyAfter(problem, machine, sequence));
  return {
    family: (_, index) => (operations[index].frozen ? past : (numbers.get(operations[index].family) ?? 0)),
    setup: (_, machine, from = past, to) =>
      setups.between(machine, from === past ? leftOn[machine] : families[from], families[to]),
  };
}
