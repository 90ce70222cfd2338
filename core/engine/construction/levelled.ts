import type { PrecedenceGraph } from "../precedence/graph.ts";

/**
 * Lists in which all jobs advance at one pace: each owner takes its elements by the share of their longest path that is
 * done at their midpoint, even if it must wait for them. Where jobs are as long as the schedule, no dispatch rule comes near.
 */
export function levelledLists(graph: PrecedenceGraph): number[][] {
  const { count, predecessors, shortestDurations: durations, timing } = graph;
  const tails = graph.shortestTails();
  const ends = new Float64Array(count);
  const shares = new Float64Array(count);
  for (const element of graph.order) {
    const head = predecessors.latest(element, ends, timing.releases[element]);
    ends[element] = head + durations[element];
    shares[element] = (head + durations[element] / 2) / (head + tails[element] || 1);
    // Rounding must not put it before a predecessor.
    for (const before of predecessors.targetsOf(element)) shares[element] = Math.max(shares[element], shares[before]);
  }
  const lists = graph.frozenLists.map((list) => [...list]);
  const isFrozen = new Set(lists.flat());
  const loads = new Float64Array(graph.ownerCount);
  for (const element of [...graph.order].sort((a, b) => shares[a] - shares[b])) {
    const owners = graph.candidates[element];
    if (isFrozen.has(element) || owners.length === 0) continue;
    const loaded = owners.map((owner, choice) => loads[owner] + graph.durations[element][choice]);
    const choice = loaded.indexOf(Math.min(...loaded));
    loads[owners[choice]] = loaded[choice];
    lists[owners[choice]].push(element);
  }
  return lists;
}
