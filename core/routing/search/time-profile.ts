import type { ListVariable } from "../../engine/variables/list-variable.ts";
import type { Fleet } from "./fleet.ts";
import { TOLERANCE } from "./windows.ts";

/**
 * The times along each route, by node, kept so that an insertion is tested in constant time (Savelsbergh, 1992).
 * With breaks or releases it is only a filter: what it refuses is infeasible, but the rest may be too.
 */
export class TimeProfile {
  /** The earliest departure from the node, and the latest start of its service. */
  readonly ready: Float64Array;
  readonly latestStarts: Float64Array;
  /** Each route's duration, where durations matter. */
  readonly durations: Float64Array;
  /** From the route's start to leaving the node: the time without waits, and the latest that the route may leave. */
  private readonly busyTo: Float64Array;
  private readonly latestDepartures: Float64Array;
  /** From starting the node's service to the route's end: the time without waits, and the earliest that it can end. */
  private readonly busyFrom: Float64Array;
  private readonly earliestEnds: Float64Array;
  /** The transit that leaves each node. */
  readonly transits: Float64Array;

  constructor(
    private readonly fleet: Fleet,
    private readonly lists: ListVariable,
    private readonly links: { nexts: Int32Array; previouses: Int32Array },
  ) {
    const perNode = (): Float64Array => new Float64Array(fleet.features.times ? fleet.nodes.count : 0);
    this.ready = perNode();
    this.latestStarts = perNode();
    this.busyTo = perNode();
    this.latestDepartures = perNode();
    this.busyFrom = perNode();
    this.earliestEnds = perNode();
    this.transits = perNode();
    this.durations = new Float64Array(lists.ownerCount);
  }

  /** The transits must be up to date. False when the route is late anywhere. */
  rebuild(owner: number): boolean {
    const { nodes, vehicles, features } = this.fleet;
    const end = nodes.endOf(owner);
    this.ready[nodes.startOf(owner)] = vehicles[owner].shift.start;
    this.latestStarts[end] = nodes.closes[end];
    this.pushForward(nodes.startOf(owner), false);
    if (features.releases) this.awaitReleases(owner);
    this.pullBack(end, false);
    if (features.durations) this.rebuildDurations(owner);
    return this.ready[end] < Infinity;
  }

  /** After one insertion. A wait soon absorbs the delay, so most of the route is left alone. */
  patch(owner: number, visit: number): void {
    this.ready[visit] = Number.NaN;
    this.latestStarts[visit] = Number.NaN;
    this.pushForward(this.links.previouses[visit], true);
    this.pullBack(this.links.nexts[visit], true);
    if (this.fleet.features.durations) this.rebuildDurations(owner);
  }

  /** A first test, without a look at any table: whether the visit's windows leave time to come after `previous`. */
  isInTime(previous: number, visit: number): boolean {
    const { opens, closes, services } = this.fleet.nodes;
    const latest = this.latestStarts[this.links.nexts[previous]] - services[visit];
    return this.ready[previous] <= Math.min(closes[visit], latest) + TOLERANCE && opens[visit] <= latest + TOLERANCE;
  }

  /** Whether the trip that `previous` is on could leave its depot as late as the visit's release. */
  canWaitFor(previous: number, visit: number): boolean {
    const { releases, visitCount } = this.fleet.nodes;
    let depot = previous;
    while (depot < visitCount) depot = this.links.previouses[depot];
    // The visit itself may shorten the first leg, so that leg is left out.
    return releases[visit] <= this.latestStarts[this.links.nexts[depot]] + TOLERANCE;
  }

  /**
   * The route's duration with the visit after `previous`, given the transits to it and on from it; `Infinity` if
   * anything would be late or too long. It is 0 where durations do not matter, and exact for single windows.
   */
  durationWith(owner: number, previous: number, visit: number, inward: number, outward: number): number {
    const { nodes, features, vehicles, breakTimes } = this.fleet;
    const next = this.links.nexts[previous];
    const onward = nodes.services[visit] + outward;
    const reached = nodes.firstStart(visit, this.ready[previous] + inward) + onward;
    if (reached === Infinity || reached > this.latestStarts[next] + TOLERANCE) return Infinity;
    if (!features.durations) return 0;
    const toVisit = this.busyTo[previous] + inward;
    const busy = toVisit + onward + this.busyFrom[next];
    const { maxDuration, shift } = vehicles[owner];
    if (busy + breakTimes[owner] > Math.min(maxDuration, shift.end - shift.start) + TOLERANCE) return Infinity;
    const latest = Math.min(nodes.closes[visit], this.latestStarts[next] - onward);
    const departure = Math.min(this.latestDepartures[previous], latest - toVisit);
    const duration = Math.max(busy, Math.max(reached + this.busyFrom[next], this.earliestEnds[next]) - departure);
    return duration > maxDuration + TOLERANCE && !features.needsTrials ? Infinity : duration;
  }

  private awaitReleases(owner: number): void {
    const { nodes } = this.fleet;
    for (let depot = nodes.startOf(owner); depot !== nodes.endOf(owner); ) {
      let release = this.ready[depot];
      let node = this.links.nexts[depot];
      for (; node < nodes.visitCount; node = this.links.nexts[node]) release = Math.max(release, nodes.releases[node]);
      if (release > this.ready[depot]) {
        this.ready[depot] = release;
        this.pushForward(depot, true);
      }
      depot = node;
    }
  }

  private pushForward(from: number, stopsEarly: boolean): void {
    const { ready, transits } = this;
    const { nexts } = this.links;
    const { nodes } = this.fleet;
    const { services, stopCount } = nodes;
    let node = from;
    let time = ready[node];
    do {
      const next = nexts[node];
      time = nodes.firstStart(next, time + transits[node]) + services[next];
      if (stopsEarly && time === ready[next]) return;
      ready[next] = time;
      node = next;
    } while (node < stopCount);
  }

  private pullBack(from: number, stopsEarly: boolean): void {
    const { latestStarts, transits } = this;
    const { previouses } = this.links;
    const { nodes } = this.fleet;
    const { services, stopCount } = nodes;
    let time = latestStarts[from];
    for (let node = previouses[from]; node < stopCount; node = previouses[node]) {
      time = nodes.lastStart(node, time - transits[node] - services[node]);
      if (stopsEarly && time === latestStarts[node]) return;
      latestStarts[node] = time;
    }
  }

  private rebuildDurations(owner: number): void {
    const { busyTo, latestDepartures, busyFrom, earliestEnds, transits } = this;
    const { nodes, vehicles } = this.fleet;
    const items = this.lists.items[owner];
    const length = this.lists.lengths[owner];
    let node = nodes.startOf(owner);
    latestDepartures[node] = vehicles[owner].frozenStops > 0 ? vehicles[owner].shift.start : Infinity;
    for (let at = 0; at < length; at++) {
      const next = items[at];
      const busy = busyTo[node] + transits[node];
      latestDepartures[next] = Math.min(latestDepartures[node], nodes.closes[next] - busy);
      busyTo[next] = busy + nodes.services[next];
      node = next;
    }
    const busy = busyTo[node] + transits[node];
    const departure = Math.min(latestDepartures[node], nodes.closes[nodes.endOf(owner)] - busy);
    this.durations[owner] = length === 0 ? 0 : Math.max(busy, this.ready[node] + transits[node] - departure);
    let next = nodes.endOf(owner);
    earliestEnds[next] = -Infinity;
    for (let at = length - 1; at >= 0; at--) {
      node = items[at];
      busyFrom[node] = nodes.services[node] + transits[node] + busyFrom[next];
      earliestEnds[node] = Math.max(earliestEnds[next], nodes.opens[node] + busyFrom[node]);
      next = node;
    }
  }
}
