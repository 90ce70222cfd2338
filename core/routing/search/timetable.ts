import type { Break } from "../problem/problem.ts";
import { BreakPlanner } from "./break-planner.ts";
import type { Fleet } from "./fleet.ts";
import { firstMomentIn, lastMomentIn, TOLERANCE } from "./windows.ts";

/** Times one route by the rule given at `Vehicle`. Leg `i` leads to stop `i`, and the last leg to the end. */
export class Timetable {
  duration = 0;
  driving = 0;
  latenessCost = 0;
  /** How many breaks have been taken before each leg; one entry more than there are legs. */
  readonly breaksBefore: Int32Array;

  /** The route at hand, by leg. */
  legCount = 0;
  breaks: readonly Break[] = [];
  readonly targets: Int32Array;
  /** The earliest departure onto each leg that the releases allow. */
  readonly releases: Float64Array;
  /** When service starts at each leg's target if the route leaves as early as it can. */
  readonly starts: Float64Array;
  private readonly drives: Float64Array;
  private readonly setups: Float64Array;
  private readonly planner: BreakPlanner;

  constructor(private readonly fleet: Fleet) {
    const size = fleet.nodes.stopCount + 2;
    this.breaksBefore = new Int32Array(size);
    this.targets = new Int32Array(size);
    this.releases = new Float64Array(size);
    this.starts = new Float64Array(size);
    this.drives = new Float64Array(size);
    this.setups = new Float64Array(size);
    this.planner = new BreakPlanner(this, fleet.nodes);
  }

  /** False when the route breaks a rule of time. */
  run(owner: number, stops: ArrayLike<number>, length: number): boolean {
    const { shift, frozenStops, maxDuration, breaks } = this.fleet.vehicles[owner];
    this.load(owner, stops, length);
    const hasLeft = frozenStops > 0;
    if (hasLeft && this.releases[0] > shift.start + TOLERANCE) return false;
    if (breaks.length > 0 && !this.planner.placeForEarliestEnd(shift.start)) return false;
    let end = this.driveFrom(shift.start);
    if (end === Infinity) return false;
    if (!this.fleet.features.durations) return true;
    if (breaks.length > 0 && !hasLeft) {
      this.planner.placeForLatestDeparture(end);
      end = this.driveFrom(shift.start);
    }
    this.duration = end - (hasLeft ? shift.start : this.latestDeparture(end));
    return this.duration <= maxDuration + TOLERANCE;
  }

  /** When service can start at a leg's target, leaving at `time` and taking breaks `first` to `last - 1` on the way. */
  startAfter(leg: number, time: number, first: number, last: number): number {
    let arrival = time + this.drives[leg];
    let rested = time;
    for (let index = first; index < last; index++) {
      const { windows, duration } = this.breaks[index];
      rested = firstMomentIn(windows, rested) + duration;
      arrival += duration;
    }
    if (rested === Infinity) return Infinity;
    return this.fleet.nodes.firstStart(this.targets[leg], Math.max(arrival, rested) + this.setups[leg]);
  }

  /** The reverse: the latest departure onto a leg such that its target is left by `time`, and is no later than it was. */
  departureFor(leg: number, time: number, first: number, last: number): number {
    const { nodes } = this.fleet;
    const target = this.targets[leg];
    const latest = Math.min(time - nodes.services[target], Math.max(nodes.dues[target], this.starts[leg]));
    let rested = nodes.lastStart(target, latest) - this.setups[leg];
    let departure = rested - this.drives[leg];
    for (let index = last - 1; index >= first; index--) {
      const { windows, duration } = this.breaks[index];
      rested = lastMomentIn(windows, rested - duration);
      departure -= duration;
    }
    return Math.min(departure, rested);
  }

  private load(owner: number, stops: ArrayLike<number>, length: number): void {
    const { fleet, targets, releases } = this;
    const { nodes } = fleet;
    this.legCount = length + 1;
    this.breaks = fleet.vehicles[owner].breaks;
    let driving = 0;
    for (let leg = 0, tripStart = 0, from = nodes.startOf(owner); leg <= length; leg++) {
      const to = leg < length ? stops[leg] : nodes.endOf(owner);
      targets[leg] = to;
      this.drives[leg] = fleet.driving(owner, from, to);
      this.setups[leg] = nodes.setupBetween(from, to);
      this.breaksBefore[leg + 1] = 0;
      driving += this.drives[leg];
      releases[leg] = -Infinity;
      if (nodes.releases[to] > releases[tripStart]) releases[tripStart] = nodes.releases[to];
      if (to >= nodes.visitCount) tripStart = leg + 1;
      from = to;
    }
    this.driving = driving;
  }

  /** Returns when the route ends, or `Infinity`. */
  private driveFrom(departure: number): number {
    const { services, dues, latenessCosts } = this.fleet.nodes;
    const { breaksBefore, releases } = this;
    let time = departure;
    let latenessCost = 0;
    for (let leg = 0; leg < this.legCount; leg++) {
      const target = this.targets[leg];
      const start = this.startAfter(leg, Math.max(time, releases[leg]), breaksBefore[leg], breaksBefore[leg + 1]);
      if (start === Infinity) return Infinity;
      if (start > dues[target]) latenessCost += latenessCosts[target] * (start - dues[target]);
      this.starts[leg] = start;
      time = start + services[target];
    }
    this.latenessCost = latenessCost;
    return time;
  }

  private latestDeparture(end: number): number {
    let time = end;
    for (let leg = this.legCount - 1; leg >= 0; leg--) {
      time = this.departureFor(leg, time, this.breaksBefore[leg], this.breaksBefore[leg + 1]);
    }
    return time;
  }
}
