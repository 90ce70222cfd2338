import { sum, tidy } from "../../input/numbers.ts";
import { type ShopProblem, TERMS, type Terms } from "../problem/problem.ts";

/** What a schedule comes to, given when each operation ends, how long all setups take and what its changes cost. */
export function measure(
  { jobs, operations, objective, clock }: ShopProblem,
  ends: ArrayLike<number>,
  setupTime: number,
  changeCost: number,
): { terms: Terms; cost: number; completions: number[] } {
  const completions = jobs.map(() => 0);
  for (const [index, { job }] of operations.entries()) completions[job] = Math.max(completions[job], ends[index]);
  const terms: Terms = { makespan: 0, tardiness: 0, lateJobs: 0, flowTime: 0, setupTime, earliness: 0 };
  for (const [job, { weight, release = 0, due }] of jobs.entries()) {
    const completion = completions[job];
    terms.makespan = Math.max(terms.makespan, completion);
    terms.flowTime += weight * (completion - release);
    if (due === undefined) continue;
    if (clock.isBefore(completion, due)) terms.earliness += weight * (due - completion);
    if (!clock.isBefore(due, completion)) continue;
    terms.tardiness += weight * (completion - due);
    terms.lateJobs += weight;
  }
  const cost = tidy(sum(TERMS, (term) => objective[term] * terms[term]) + changeCost);
  for (const term of TERMS) terms[term] = tidy(terms[term]);
  return { terms, cost, completions };
}
