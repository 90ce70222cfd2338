import type { ListVariable } from "../../model/list-variable.ts";
import type { Fleet } from "./fleet.ts";
import { TOLERANCE } from "./windows.ts";

/**
 * The times along each route, by node, kept so that an insertion is tested in constant time (Savelsbergh, 1992).
 * It knows nothing of breaks, releases and lateness: what it refuses is infeasible, but with those the rest may be too.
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
  private readonly transits: Float64Array;

  constructor(
    private readonly fleet: Fleet,
    private readonly lists: ListVariable,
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

  rebuild(owner: number): void {
    const { fleet, ready, latestStarts, transits } = this;
    const { nodes } = fleet;
    const { services } = nodes;
    const items = this.lists.items[owner];
    const length = this.lists.lengths[owner];
    const end = nodes.endOf(owner);
    let node = nodes.startOf(owner);
    let time = fleet.vehicles[owner].shift.start;
    ready[node] = time;
    for (let at = 0; at < length; at++) {
      const next = items[at];
      transits[node] = fleet.transit(owner, node, next);
      time = nodes.firstStart(next, time + transits[node]) + services[next];
      ready[next] = time;
      node = next;
    }
    transits[node] = fleet.transit(owner, node, end);
    time = nodes.closes[end];
    latestStarts[end] = time;
    for (let at = length - 1; at >= 0; at--) {
      node = items[at];
      time = nodes.lastStart(node, time - transits[node] - services[node]);
      latestStarts[node] = time;
    }
    if (fleet.features.durations) this.rebuildDurations(owner);
  }

  /** When service would start at `next` if the visit came between the two; `Infinity` if anything would be late. */
  reachVia(owner: number, previous: number, visit: number, next: number): number {
    const { fleet } = this;
    const start = fleet.nodes.firstStart(visit, this.ready[previous] + fleet.transit(owner, previous, visit));
    const reached = start + fleet.nodes.services[visit] + fleet.transit(owner, visit, next);
    return reached > this.latestStarts[next] + TOLERANCE ? Infinity : reached;
  }

  /** The route's duration with the visit between the two. Exact for single windows. */
  durationVia(owner: number, previous: number, visit: number, next: number, reached: number): number {
    const { fleet } = this;
    const toVisit = this.busyTo[previous] + fleet.transit(owner, previous, visit);
    const toNext = toVisit + fleet.nodes.services[visit] + fleet.transit(owner, visit, next);
    const departure = Math.min(this.latestDepartures[previous], fleet.nodes.closes[visit] - toVisit, this.latestStarts[next] - toNext);
    const end = Math.max(reached + this.busyFrom[next], this.earliestEnds[next]);
    return Math.max(toNext + this.busyFrom[next], end - departure);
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
