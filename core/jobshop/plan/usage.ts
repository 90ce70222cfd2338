import { sum, tidy } from "../../input/numbers.ts";
import { holdingsOf, loadSteps, type Task } from "../problem/loads.ts";
import type { ShopProblem } from "../problem/problem.ts";

export interface ResourceUsage {
  id: string;
  /** These two are in units times time. */
  busy: number;
  available: number;
  utilisation: number;
  /** The most units that are held at once. */
  peak: number;
}

export function describeResources(problem: ShopProblem, tasks: Task[], makespan: number): ResourceUsage[] | undefined {
  const holdings = holdingsOf(problem, tasks);
  return problem.resources?.map((resource, at) => {
    const busy = sum(holdings[at], ({ units, start, end }) => units * (end - start));
    const available = sum(resource.crews, ({ capacity, calendar }) => capacity * calendar.workBetween(0, makespan));
    let peak = 0;
    for (const { start, end, load } of loadSteps(resource, holdings[at]))
      if (problem.clock.isBefore(start, end)) peak = Math.max(peak, load);
    const utilisation = fraction(busy, available);
    return { id: resource.id, busy: tidy(busy), available: tidy(available), utilisation, peak: tidy(peak) };
  });
}

export function fraction(part: number, whole: number): number {
  return whole > 0 ? Number((part / whole).toFixed(6)) : 0;
}
