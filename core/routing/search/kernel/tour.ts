// Chained Lin-Kernighan (Lin and Kernighan, 1973; Martin, Otto and Felten, 1991) on one long route. Ruin and recreate
// changes a few neighbouring stops at a time, and so cannot turn or reconnect the long stretches between them.

import { below, between } from "../../../engine/kernel/random";
import { GLOBE } from "./contract";
import { legCost, neighboursOf } from "./neighbours";
import { Node, problem } from "./problem";
import { Route } from "./route";
import { Vehicle } from "./vehicle";

/** How many nearest stops a new leg may lead to, and how many of them are tried for a move's first and second leg. */
const CANDIDATES = 8;
const FIRST_BREADTH = 5;
const SECOND_BREADTH = 2;
const MOST_DEPTH = 12;
/** A kick swaps two stretches of up to this many stops. */
const LONGEST_KICK = 50;
const MOST_FLIPS = 4096;

/** The route as a ring of numbers: its last fixed node is 0, its end is `size - 1`, and the leg between those two stays. */
let size = 0;
let vehicle = changetype<Vehicle>(0);
let nodes = changetype<StaticArray<Node>>(0);
let ring = changetype<StaticArray<i32>>(0);
let places = changetype<StaticArray<i32>>(0);
let candidates = changetype<StaticArray<i32>>(0);
let candidateCosts = changetype<StaticArray<f64>>(0);
/** The numbers whose legs have changed, and may now be improved. */
let queue = changetype<StaticArray<i32>>(0);
let isQueued = changetype<StaticArray<bool>>(0);
let queueLength = 0;
/** The first place and the length of each stretch that has been reversed since the last kick. */
const flips = changetype<StaticArray<i32>>(memory.data(8 * (MOST_FLIPS + MOST_DEPTH)));
let flipCount = 0;
/** The stops whose legs the move at hand has changed. */
const chain = changetype<StaticArray<i32>>(memory.data(4 * MOST_DEPTH));
/** A gain below this is only rounding. */
let leastGain: f64 = 0;

/** Writes the route's stops into `order` as `kicks` rounds of kick and repair leave them. It goes by the cost of legs alone. */
export function improveTour(route: Route, kicks: i32, order: StaticArray<Node>): void {
  const frozen = route.vehicle.frozenCount;
  readRoute(route, frozen);
  for (let stop = 0; stop < size; stop++) enqueue(stop);
  repair(false);
  for (let kick = 0; kick < kicks; kick++) {
    flipCount = 0;
    const loss = swapStretches();
    if (!(loss < repair(true) + leastGain)) undoTo(0);
  }
  const isForward = next(0, true) !== size - 1;
  for (let at = 0; at < frozen; at++) order[at] = route.nodeAt(at + 1);
  for (let at = frozen, stop = next(0, isForward); at < route.length; at++, stop = next(stop, isForward))
    order[at] = nodes[stop];
}

function readRoute(route: Route, frozen: i32): void {
  if (!nodes) {
    const most = problem.stopCount + 2;
    nodes = new StaticArray<Node>(most);
    ring = new StaticArray<i32>(most);
    places = new StaticArray<i32>(most);
    queue = new StaticArray<i32>(most);
    isQueued = new StaticArray<bool>(most);
    candidates = new StaticArray<i32>(CANDIDATES * most);
    candidateCosts = new StaticArray<f64>(CANDIDATES * most);
  }
  vehicle = route.vehicle;
  size = route.length + 2 - frozen;
  leastGain = (1e-9 * (route.cost - vehicle.fixedCost)) / size;
  for (let stop = 0; stop < size; stop++) {
    nodes[stop] = route.nodeAt(frozen + stop);
    nodes[stop].position = frozen + stop;
    ring[stop] = places[stop] = stop;
  }
  for (let stop = 0; stop < size; stop++) {
    let count = 0;
    for (let rank = 0; !nodes[stop].endsTrip && rank < problem.neighbourCount && count < CANDIDATES; rank++) {
      const other = neighboursOf(nodes[stop])[rank];
      if (other.route !== route || other.position <= frozen) continue;
      candidates[CANDIDATES * stop + count] = other.position - frozen;
      candidateCosts[CANDIDATES * stop + count++] = cost(stop, other.position - frozen);
    }
    for (; count < CANDIDATES; count++) candidateCosts[CANDIDATES * stop + count] = Infinity;
  }
}

/** The mean of the two ways, as a stretch may be turned. The caller prices the outcome exactly. */
function cost(from: i32, to: i32): f64 {
  const there = legCost(vehicle, nodes[from], nodes[to]);
  return problem.metric <= GLOBE ? there : (there + legCost(vehicle, nodes[to], nodes[from])) / 2;
}

function next(stop: i32, isForward: bool): i32 {
  const place = places[stop] + (isForward ? 1 : -1);
  return ring[place === size ? 0 : place < 0 ? size - 1 : place];
}

function isFixed(from: i32, to: i32): bool {
  return abs(from - to) === size - 1;
}

function enqueue(stop: i32): void {
  if (!isQueued[stop]) queue[queueLength++] = stop;
  isQueued[stop] = true;
}

/** Makes improving moves from the queued stops until there are none, and returns what they gain. */
function repair(mayUndo: bool): f64 {
  let gain: f64 = 0;
  while (queueLength > 0) {
    const base = queue[--queueLength];
    isQueued[base] = false;
    if (!mayUndo) flipCount = 0;
    for (let side = 0; side < 2 && flipCount < MOST_FLIPS; side++) {
      const loose = next(base, side === 0);
      if (isFixed(base, loose)) continue;
      const gained = deepen(base, loose, cost(base, loose), 0, leastGain);
      if (gained === 0) continue;
      gain += gained;
      enqueue(base);
      enqueue(loose);
      break;
    }
  }
  return gain;
}

/**
 * With the leg from `base` to `loose` open and `gain` in hand, joins `loose` to a near stop and opens one of that one's legs.
 * Returns what the best closing gains if that is more than `toBeat`, and otherwise 0 with the ring as it was.
 */
function deepen(base: i32, loose: i32, gain: f64, depth: i32, toBeat: f64): f64 {
  const breadth = depth === 0 ? FIRST_BREADTH : depth === 1 ? SECOND_BREADTH : 1;
  let triedBelow = Infinity;
  for (let turn = 0; turn < breadth; turn++) {
    const isForward = next(base, true) === loose;
    let near = -1;
    let best = -Infinity;
    for (let at = CANDIDATES * loose; at < CANDIDATES * (loose + 1); at++) {
      if (!(candidateCosts[at] < gain - toBeat)) continue;
      const other = candidates[at];
      const freed = next(other, !isForward);
      if (other === base || freed === loose || isFixed(other, freed) || isInChain(other, depth)) continue;
      const worth = cost(other, freed) - candidateCosts[at];
      if (worth >= triedBelow || worth <= best) continue;
      near = other;
      best = worth;
    }
    if (near < 0) break;
    triedBelow = best;
    const freed = next(near, !isForward);
    const mark = flipCount;
    chain[depth] = near;
    flip(isForward ? loose : freed, isForward ? freed : loose);
    const closed = gain + best - cost(base, freed);
    const deeper = depth + 1 < MOST_DEPTH ? deepen(base, freed, gain + best, depth + 1, max(toBeat, closed)) : 0;
    if (deeper > 0 || closed > toBeat) {
      enqueue(near);
      enqueue(freed);
      return deeper > 0 ? deeper : closed;
    }
    undoTo(mark);
  }
  return 0;
}

function isInChain(stop: i32, depth: i32): bool {
  for (let at = 0; at < depth; at++) if (chain[at] === stop) return true;
  return false;
}

/** The double bridge, which no chain of reversals finds: two stretches that follow each other trade places. Returns its loss. */
function swapStretches(): f64 {
  const longest = min(LONGEST_KICK, size / 3);
  const start = below(size);
  const firstLength = between(1, longest);
  const secondLength = between(1, longest);
  for (let turn = 0; turn < 3; turn++)
    if (isFixedAt(start + (turn > 0 ? firstLength : 0) + (turn > 1 ? secondLength : 0))) return 0;
  const before = costAt(start) + costAt(start + firstLength) + costAt(start + firstLength + secondLength);
  record((start + 1) % size, firstLength + secondLength);
  record((start + 1) % size, secondLength);
  record((start + 1 + secondLength) % size, firstLength);
  return costAt(start) + costAt(start + secondLength) + costAt(start + firstLength + secondLength) - before;
}

function isFixedAt(place: i32): bool {
  return isFixed(ring[place % size], ring[(place + 1) % size]);
}

/** Of the leg that leaves a place. Its ends are queued, as it is about to change or just has. */
function costAt(place: i32): f64 {
  const from = ring[place % size];
  const to = ring[(place + 1) % size];
  enqueue(from);
  enqueue(to);
  return cost(from, to);
}

/** Reverses the stops from one on to another, or else all the rest, which gives the same ring. */
function flip(first: i32, last: i32): void {
  let length = places[last] - places[first] + 1;
  if (length <= 0) length += size;
  if (2 * length <= size) record(places[first], length);
  else record(places[last] + 1 === size ? 0 : places[last] + 1, size - length);
}

function record(start: i32, length: i32): void {
  flips[2 * flipCount] = start;
  flips[2 * flipCount++ + 1] = length;
  reverse(start, length);
}

function undoTo(mark: i32): void {
  for (; flipCount > mark; flipCount--) reverse(flips[2 * flipCount - 2], flips[2 * flipCount - 1]);
}

function reverse(start: i32, length: i32): void {
  const count = size;
  const stops = ring;
  const where = places;
  let low = start;
  let high = start + length - 1;
  if (high >= count) high -= count;
  for (let left = length >> 1; left > 0; left--) {
    const first = stops[low];
    const last = stops[high];
    stops[low] = last;
    where[last] = low;
    stops[high] = first;
    where[first] = high;
    low = low + 1 === count ? 0 : low + 1;
    high = high === 0 ? count - 1 : high - 1;
  }
}
