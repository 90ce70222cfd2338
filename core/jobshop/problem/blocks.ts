import { TIME_TOLERANCE } from "../../engine/precedence/kernel/contract.ts";
import { topologicalOrder } from "../../engine/precedence/topological-order.ts";
import { optionsOf, type ShopProblem } from "./problem.ts";
import { workCalendar } from "./resources.ts";

/** Of operations, in all passes over one block. A block that is not settled by then is left to the search. */
export const MOST_VISITS = 200_000;

/**
 * Operations that longest waits tie together, so that putting off any of them far enough puts off all. Each other
 * operation is a block of its own. Blocks come after all that they wait for, and so do the operations in a block.
 * They are the strongly connected components, by Kosaraju's algorithm, once each longest wait is also an arc back.
 */
export function blocksOf({ operations }: ShopProblem): number[][] {
  const order = topologicalOrder(operations.length, (index) => operations[index].successors);
  if (!operations.some(({ maxWaits }) => maxWaits)) return order.map((index) => [index]);
  const [outgoing, incoming] = [0, 1].map(() => operations.map((): number[] => []));
  const link = (from: number, to: number): void => {
    outgoing[from].push(to);
    incoming[to].push(from);
  };
  for (const [index, { successors, maxWaits, frozen }] of operations.entries()) {
    for (const next of successors) link(index, next);
    if (!frozen?.run) for (const next of maxWaits?.keys() ?? []) link(next, index);
  }

  const finished: number[] = [];
  const seen = new Uint8Array(operations.length);
  for (const root of order) {
    for (const path = seen[root] ? [] : [root]; path.length > 0; ) {
      const index = path[path.length - 1];
      seen[index] = 1;
      const next = outgoing[index].pop();
      if (next === undefined) finished.push(...path.splice(-1));
      else if (!seen[next]) path.push(next);
    }
  }
  const blockOf = new Int32Array(operations.length).fill(-1);
  const blocks: number[][] = [];
  for (const root of finished.reverse()) {
    if (blockOf[root] >= 0) continue;
    blockOf[root] = blocks.length;
    const reached = [root];
    for (const index of reached) {
      for (const other of incoming[index]) {
        if (blockOf[other] >= 0) continue;
        blockOf[other] = blocks.length;
        reached.push(other);
      }
    }
    blocks.push([]);
  }
  for (const index of order) blocks[blockOf[index]].push(index);
  return blocks;
}

/**
 * The longest waits of a block that no times can keep, whatever the machines and calendars, as pairs of operations.
 * Each start and each end is put off as far as the others demand (Bellman and Ford); a contradiction never settles.
 */
export function contradictoryWaits(problem: ShopProblem, block: readonly number[]): [number, number][] {
  const slots = new Map(block.map((index, at) => [index, 2 * at]));
  const [forward, backward]: { from: number; to: number; lag: number; wait?: [number, number] }[][] = [[], []];
  const shortest = (index: number): number =>
    Math.min(...optionsOf(problem.operations[index]).map(({ duration }) => duration));
  for (const [index, start] of slots) {
    const operation = problem.operations[index];
    const { successors, waits, maxWaits, overlaps, pauses, needs } = operation;
    const end = start + 1;
    const spans = optionsOf(operation).map(({ machine, duration }) =>
      pauses && duration > 0 && workCalendar(problem, machine, needs).hasGaps ? Infinity : duration,
    );
    forward.push({ from: start, to: end, lag: shortest(index) });
    backward.push({ from: end, to: start, lag: -Math.max(...spans) });
    for (const next of successors) {
      const to = slots.get(next);
      if (to === undefined) continue;
      const [wait, share, most] = [waits?.get(next) ?? 0, overlaps?.get(next), maxWaits?.get(next)];
      if (share === undefined) forward.push({ from: end, to, lag: wait });
      else {
        forward.push({ from: start, to, lag: share * shortest(index) + wait });
        forward.push({ from: end, to: to + 1, lag: wait + share * shortest(next) });
      }
      if (most !== undefined) backward.push({ from: to, to: end, lag: -most, wait: [index, next] });
    }
  }

  const arcs = [...forward, ...backward.reverse()];
  const times = new Float64Array(2 * block.length);
  const causes = new Array<(typeof arcs)[number]>(times.length);
  for (let pass = 0; pass * block.length < MOST_VISITS; pass++) {
    let last: number | undefined;
    for (const arc of arcs) {
      const time = times[arc.from] + arc.lag;
      if (time - times[arc.to] <= TIME_TOLERANCE + 1e-14 * time) continue;
      [times[arc.to], causes[arc.to], last] = [time, arc, arc.to];
    }
    if (last === undefined) break;
    // Times that put one another off in a circle do so for ever.
    const walked = new Set<number>();
    for (; causes[last] && !walked.has(last); last = causes[last].from) walked.add(last);
    if (causes[last])
      return [...walked]
        .slice([...walked].indexOf(last))
        .flatMap((slot) => (causes[slot].wait ? [causes[slot].wait] : []));
  }
  return [];
}
