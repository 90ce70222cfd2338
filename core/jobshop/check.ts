import { quote } from "../formats/faults.ts";
import { tidy } from "../formats/numbers.ts";
import type { Verdict } from "../formats/verdict.ts";
import { nameAt } from "./input.ts";
import { type ListedOperation, resolveSchedule } from "./listed-schedule.ts";
import type { ShopProblem } from "./problem.ts";

/** Judges a schedule's times against the problem alone. None of this is shared with the search. */
export function checkSchedule(problem: ShopProblem, listed: readonly ListedOperation[]): Verdict {
  const { rows, unknown, repeated } = resolveSchedule(problem, listed);
  const brokenRules = [
    ...unknown.map((name) => `the problem has no ${name}`),
    ...repeated.map((name) => `${name} is scheduled twice`),
  ];
  const queues = problem.machines.map((): { index: number; start: number; end: number }[] => []);
  let makespan = 0;

  for (const [index, { choices, successors }] of problem.operations.entries()) {
    const row = rows[index];
    const report = (fault: string): number => brokenRules.push(`${nameAt(problem, index)} ${fault}`);
    if (!row) {
      report("is not scheduled");
      continue;
    }
    const { start, end } = row;
    const { machine, duration } =
      choices.find((each) => problem.machines[each.machine].id === row.machine) ?? choices[0];
    const { id } = problem.machines[machine];
    if (row.machine === id) queues[machine].push({ index, start, end });
    else report(`is on machine ${quote(row.machine)}, but needs ${quote(id)}`);
    if (isBefore(start, 0)) report(`starts at ${start}, before 0`);
    if (isBefore(end, start + duration) || isBefore(start + duration, end)) {
      report(`runs from ${start} to ${end}, but takes ${duration}`);
    }
    for (const next of successors) {
      const begins = rows[next]?.start ?? Infinity;
      if (isBefore(begins, end)) report(`ends at ${end}, but ${nameAt(problem, next)} starts at ${begins}`);
    }
    makespan = Math.max(makespan, end);
  }

  for (const [machine, queue] of queues.entries()) {
    let [running, ...waiting] = queue.sort((a, b) => a.start - b.start || a.end - b.end);
    for (const next of waiting) {
      if (isBefore(next.start, running.end)) {
        const [first, second] = [running, next].map(
          ({ index, start, end }) => `${nameAt(problem, index)} (${start} to ${end})`,
        );
        brokenRules.push(`on machine ${quote(problem.machines[machine].id)}, ${first} overlaps ${second}`);
      }
      if (next.end > running.end) running = next;
    }
  }
  return { objective: "makespan", value: tidy(makespan), brokenRules, unassigned: 0, notes: [] };
}

/** Times are written to twelve digits, so the tolerance grows with them. */
function isBefore(a: number, b: number): boolean {
  return b - a > 1e-6 + Math.min(2e-3, 2e-11 * Math.abs(b));
}
