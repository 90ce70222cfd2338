import type { PrecedenceGraph } from "./graph.ts";
import type { ScheduleObjective } from "./objective.ts";

/** The sets of elements that arcs or a completion cost tie together. Each lists its longest paths first, and so keeps its arcs. */
export function jobsOf(graph: PrecedenceGraph, { groups }: ScheduleObjective): number[][] {
  const tails = graph.shortestTails();
  const arcs = Array.from(graph.order, (element) => [element, ...graph.successors.targetsOf(element)]);
  const longestFirst = [...graph.order].sort((a, b) => tails[b] - tails[a]);
  return tiedSets(longestFirst, [...arcs, ...groups.map(({ elements }) => elements)]);
}

/** Divides all elements so that each tie lies within one set. They stay in the given order. */
export function tiedSets(all: readonly number[], ties: Iterable<readonly number[]>): number[][] {
  const leaders = Int32Array.from(all.keys());
  const leaderOf = (element: number): number => {
    let at = element;
    for (; leaders[at] !== at; at = leaders[at]) leaders[at] = leaders[leaders[at]];
    return at;
  };
  for (const tie of ties) for (const element of tie) leaders[leaderOf(element)] = leaderOf(tie[0]);
  const sets = new Map<number, number[]>();
  for (const element of all) {
    const set = sets.get(leaderOf(element)) ?? [];
    sets.set(leaderOf(element), set);
    set.push(element);
  }
  return [...sets.values()];
}
