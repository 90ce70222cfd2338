import type { PrecedenceGraph } from "./graph.ts";
import type { ScheduleObjective } from "./objective.ts";

/** The sets of elements that arcs or a completion cost tie together. Each lists its longest paths first, and so keeps its arcs. */
export function jobsOf(graph: PrecedenceGraph, { groups }: ScheduleObjective): number[][] {
  const leaders = Int32Array.from({ length: graph.count }, (_, element) => element);
  const leaderOf = (element: number): number => {
    let at = element;
    for (; leaders[at] !== at; at = leaders[at]) leaders[at] = leaders[leaders[at]];
    return at;
  };
  const tie = (elements: readonly number[]): void => {
    for (const element of elements) leaders[leaderOf(element)] = leaderOf(elements[0]);
  };
  for (const element of graph.order) tie([element, ...graph.successors.targetsOf(element)]);
  for (const { elements } of groups) tie(elements);
  const tails = graph.shortestTails();
  const jobs = new Map<number, number[]>();
  for (const element of [...graph.order].sort((a, b) => tails[b] - tails[a])) {
    const job = jobs.get(leaderOf(element)) ?? [];
    jobs.set(leaderOf(element), job);
    job.push(element);
  }
  return [...jobs.values()];
}
