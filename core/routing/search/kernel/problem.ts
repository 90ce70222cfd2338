import { Route } from "./route";

/** A visit, or a vehicle's start or end. Legs are counted in units and times in ticks, both whole numbers. */
@unmanaged
export class Node {
  /** Up to four kinds of load. */
  demand: v128;
  route: Route;
  /** The bits that a route must not lack. */
  needs: u32;
  /** The bits of two 32-bit floats; where legs come from a table, `x` is the place's offset in a row. */
  x: i32;
  y: i32;
  open: i32;
  close: i32;
  service: i32;
  /** What leaving it out costs: infinite for a required visit. */
  prize: f32;
  /** No unused vehicle serves it for less. */
  openingCost: f32;
  index: i32;
  neighbours: StaticArray<Node> | null;
}

@unmanaged
class Problem {
  visitCount: i32;
  neighbourCount: i32;
  /** The bonus for a route that is all room. */
  packing: f64;
  isTimed: bool;
  limitsDurations: bool;
  hasPrizes: bool;
  hasFixedCosts: bool;
  /** The address of the table, or 0 where legs are straight lines. */
  table: usize;
  rowBytes: usize;
  /** A straight leg is `floor(length * scale + bias) * step` units, and takes as many ticks. */
  scale: f32;
  bias: f32;
  step: f32;
  nodes: StaticArray<Node>;
  /** The visits around which to ruin, where that is not all. */
  focus: StaticArray<Node>;
  focusCount: i32;
  routes: StaticArray<Route>;
  /** Each insertion order's rank for each visit, and a lottery among the orders. */
  ranks: StaticArray<u16>;
  orderTickets: StaticArray<u8>;
}

export const problem = changetype<Problem>(memory.data(offsetof<Problem>()));

/** The host fills in the nearest visits, nearest first. Finding them for all at once would slow a hand-over. */
declare function findNeighbours(visit: i32, indices: StaticArray<i32>): void;

export function neighboursOf(visit: Node): StaticArray<Node> {
  if (visit.neighbours === null) fetchNeighbours(visit);
  return changetype<StaticArray<Node>>(visit.neighbours);
}

function fetchNeighbours(visit: Node): void {
  const indices = new StaticArray<i32>(problem.neighbourCount);
  findNeighbours(visit.index, indices);
  for (let rank = 0; rank < indices.length; rank++) indices[rank] = changetype<i32>(problem.nodes[indices[rank]]);
  visit.neighbours = changetype<StaticArray<Node>>(indices);
}
