import { NEVER } from "../../engine/kernel/contract.ts";
import { decimalScale, largestOf } from "../../engine/kernel/kernel.ts";
import { type DistanceTable, NO_ROAD } from "../../engine/variables/distance-table.ts";
import type { Lines } from "../problem/problem.ts";
import { measuresInTime } from "./features.ts";
import type { Fleet } from "./fleet.ts";

/** The kernel counts in 32-bit integers. These leave room for the sums that it makes. */
const LONGEST_LEG = 2 ** 22;
const MISSING_ROAD = 2 ** 28;
const HORIZON = 2 ** 28;
const LARGEST_LOAD = 2 ** 27;
/** Before the first window and after the last, the clock has room for this many of the longest legs and services. */
const UNTIMED_STOPS = 512;
/** A leg this many times the usual shortest one stands for a missing road, and must not make the units coarse. */
const OUTLANDISH = 2000;
/** What a product may miss a whole number by. */
const HAIR = 1e-4;

export const up = (value: number): number => Math.max(0, Math.min(NEVER, Math.ceil(value - HAIR)));
export const down = (value: number): number => Math.max(-1, Math.min(NEVER, Math.floor(value + HAIR)));

/** Times are rounded to the safe side, so that a route that is on time in the kernel is so in truth. */
export interface Units {
  /** The kernel's units in one of the problem's. */
  perLeg: number;
  perTime: number;
  /** The moment from which ticks count. */
  origin: number;
}

export interface LineUnits extends Units {
  scale: number;
  bias: number;
  step: number;
}

/** Rounded legs are counted in their own steps where those fit, and so are exact. `width` spans all points. */
export function lineUnits(fleet: Fleet, { distance: lines, duration }: Lines, width: number): LineUnits {
  const longest = width * lines.factor || 1;
  const { times } = fleet.features;
  const speed = times ? duration.speed * fleet.vehicles[0].speedFactor : 1;
  const { origin, span } = times ? timeSpanOf(fleet, longest / speed) : { origin: 0, span: 0 };
  const finest = Math.min(LONGEST_LEG / longest, HORIZON / (span * speed));
  const isExact = lines.stepsPerUnit > 0 && lines.stepsPerUnit <= finest;
  const steps = isExact ? lines.stepsPerUnit : 2 ** Math.floor(Math.log2(finest));
  const step = 2 ** Math.floor(Math.log2(finest / steps));
  const [perLeg, perTime] = [
    steps * step * (measuresInTime(fleet.vehicles[0]) ? duration.speed : 1),
    steps * step * speed,
  ];
  return { perLeg, perTime, origin, scale: steps * lines.factor, bias: isExact ? lines.bias : 1, step };
}

/** Fills the kernel's table: for each place and each other, the legs from and to the other, then the transits. */
export function fillTable(fleet: Fleet, cells: Int32Array): Units {
  const [legs] = fleet.legTables;
  const durations = fleet.features.times ? fleet.durationTables[0] : legs;
  const { speedFactor } = fleet.vehicles[0];
  const size = legs.nowhere + 1;
  const perLeg = decimalScale(longestLegOf(legs), LONGEST_LEG);
  const { origin, span } = timeSpanOf(fleet, longestLegOf(durations) / speedFactor);
  const perTime = decimalScale(span, HORIZON);
  for (let from = 0; from < size; from++) {
    for (let to = 0; to < size; to++) {
      const leg = Math.min(MISSING_ROAD, Math.round(legs.between(from, to) * perLeg));
      const transit = up((durations.between(from, to) / speedFactor) * perTime);
      const outward = 4 * (from * size + to);
      const inward = 4 * (to * size + from);
      cells[inward] = leg;
      cells[outward + 1] = leg;
      cells[inward + 2] = transit;
      cells[outward + 3] = transit;
    }
  }
  return { perLeg, perTime, origin };
}

export interface Loads {
  demandOf(visit: number): number[];
  capacityOf(owner: number): number[];
}

/**
 * The kernel's four kinds of load, the scarcest first. A limit on stops is one more kind. Demands are rounded down, or
 * three thirds would not fit; the rare overload that gets through is caught by the constraint.
 */
export function loadsOf({ nodes, vehicles, problem }: Fleet): Loads {
  const { dimensions, deliveries } = nodes;
  const kinds = Array.from({ length: dimensions + 1 }, (_, kind) => {
    const isStops = kind === dimensions;
    const demands = problem.visits.map((_, visit) => (isStops ? 1 : deliveries[visit * dimensions + kind]));
    const capacities = vehicles.map(({ capacity, maxStops }) => (isStops ? maxStops : (capacity[kind] ?? Infinity)));
    const total = demands.reduce((sum, demand) => sum + demand, 0);
    const scale = decimalScale(largestOf(capacities.map((capacity) => Math.min(capacity, total))), LARGEST_LOAD);
    const scarcity = capacities.reduce((sum, capacity) => sum + (capacity > 0 ? total / capacity : 0), 0);
    return { demands, capacities, scale, scarcity };
  }).sort((a, b) => b.scarcity - a.scarcity);
  const lanes = [0, 1, 2, 3].map((lane) => kinds.at(lane));
  return {
    demandOf: (visit) => lanes.map((kind) => (kind ? down(kind.demands[visit] * kind.scale) : 0)),
    capacityOf: (owner) => lanes.map((kind) => (kind ? down(kind.capacities[owner] * kind.scale) : 0)),
  };
}

/** The part of the clock that matters. Shifts from 0 beside windows in epoch seconds must not make the ticks coarse. */
function timeSpanOf({ nodes, vehicles }: Fleet, longestTransit: number): { origin: number; span: number } {
  const untimed = Math.ceil(UNTIMED_STOPS * (longestTransit + largestOf(nodes.services)));
  const earliest = (moments: number[]): number => moments.reduce((least, each) => Math.min(least, each), Infinity);
  const starts = vehicles.map(({ shift }) => shift.start);
  const firstClose = earliest([...nodes.closes]);
  const origin = Math.max(earliest(starts), Math.min(firstClose, largestOf(nodes.opens)) - untimed);
  const after = (moments: number[]): number => largestOf(moments.map((moment) => moment - origin));
  const lastEnd = after(vehicles.map(({ shift }) => shift.end));
  return { origin, span: Math.min(lastEnd, after([...starts, ...nodes.opens]) + untimed) };
}

/** From some rows of the table. */
function longestLegOf(table: DistanceTable): number {
  const shortest: number[] = [];
  let longest = 0;
  for (let from = 0; from < table.nowhere; from += Math.ceil(table.nowhere / 100)) {
    let least = Infinity;
    for (let to = 0; to < table.nowhere; to++) {
      const leg = table.between(from, to);
      if (leg <= 0 || leg >= NO_ROAD) continue;
      least = Math.min(least, leg);
      longest = Math.max(longest, leg);
    }
    shortest.push(least);
  }
  return Math.min(longest, OUTLANDISH * shortest.sort((a, b) => a - b)[shortest.length >> 1]);
}
