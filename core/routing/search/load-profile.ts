import type { ListVariable } from "../../engine/variables/list-variable.ts";
import type { Fleet } from "./fleet.ts";

/** The loads along each route, kept so that an insertion is tested in constant time. Entries are by node and dimension. */
export class LoadProfile {
  /** On leaving the node. */
  private readonly loads: Float64Array;
  /** The highest load from the start of the trip to the node, and from the node to the end of the trip. */
  private readonly peaksBefore: Float64Array;
  private readonly peaksAfter: Float64Array;

  constructor(
    private readonly fleet: Fleet,
    private readonly lists: ListVariable,
  ) {
    const size = fleet.features.changingLoads ? fleet.nodes.count * fleet.nodes.dimensions : 0;
    this.loads = new Float64Array(size);
    this.peaksBefore = new Float64Array(size);
    this.peaksAfter = new Float64Array(size);
  }

  rebuild(owner: number): void {
    for (let dimension = 0; dimension < this.fleet.nodes.dimensions; dimension++) {
      let carried = 0;
      for (let first = -1; first < this.lists.lengths[owner]; ) {
        const end = this.tripEnd(owner, first);
        carried = this.rebuildTrip(owner, dimension, first, end, carried);
        first = end;
      }
    }
  }

  /** Whether the visit's delivery and pickup fit if it comes right after `previous`. */
  admits(owner: number, previous: number, visit: number): boolean {
    const { dimensions, deliveries, pickups } = this.fleet.nodes;
    for (let dimension = 0; dimension < dimensions; dimension++) {
      const capacity = this.fleet.capacities[owner * dimensions + dimension];
      const at = previous * dimensions + dimension;
      const cell = visit * dimensions + dimension;
      if (this.peaksBefore[at] + deliveries[cell] > capacity || this.peaksAfter[at] + pickups[cell] > capacity)
        return false;
    }
    return true;
  }

  /** Whether the shipment that `pickup` loads fits on the leg that leaves `node`. */
  hasRoomFor(owner: number, node: number, pickup: number): boolean {
    const { dimensions, shipped } = this.fleet.nodes;
    for (let dimension = 0; dimension < dimensions; dimension++) {
      const load = this.loads[node * dimensions + dimension] + shipped[pickup * dimensions + dimension];
      if (load > this.fleet.capacities[owner * dimensions + dimension]) return false;
    }
    return true;
  }

  private tripEnd(owner: number, first: number): number {
    const items = this.lists.items[owner];
    let end = first + 1;
    while (end < this.lists.lengths[owner] && items[end] < this.fleet.nodes.visitCount) end++;
    return end;
  }

  /** The trip leaves position `first` (-1 is the start). Takes and returns the shipments on board. */
  private rebuildTrip(owner: number, dimension: number, first: number, end: number, carriedIn: number): number {
    const { nodes } = this.fleet;
    const { dimensions, deliveries, pickups, shipped } = nodes;
    const { loads, peaksBefore, peaksAfter } = this;
    const items = this.lists.items[owner];
    const depot = (first < 0 ? nodes.startOf(owner) : items[first]) * dimensions + dimension;
    let carried = carriedIn;
    let load = carried;
    for (let at = first + 1; at < end; at++) load += deliveries[items[at] * dimensions + dimension];
    let peak = load;
    loads[depot] = load;
    peaksBefore[depot] = load;
    for (let at = first + 1; at < end; at++) {
      const cell = items[at] * dimensions + dimension;
      carried += shipped[cell];
      load += pickups[cell] + shipped[cell] - deliveries[cell];
      if (load > peak) peak = load;
      loads[cell] = load;
      peaksBefore[cell] = peak;
    }
    peaksAfter[depot] = peak;
    for (let at = end - 1, later = 0; at > first; at--) {
      const cell = items[at] * dimensions + dimension;
      if (loads[cell] > later) later = loads[cell];
      peaksAfter[cell] = later;
    }
    return carried;
  }
}
