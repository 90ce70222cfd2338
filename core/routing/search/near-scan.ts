import type { Ruin } from "../../engine/model/inserter.ts";
import { NO_ROAD } from "../../engine/variables/distance-table.ts";
import type { ListVariable } from "../../engine/variables/list-variable.ts";
import type { Neighbours } from "../../engine/variables/neighbours.ts";
import type { Shortlist } from "../../engine/variables/shortlist.ts";
import type { RouteScan } from "./route-scan.ts";
import type { Routes } from "./routes.ts";

/** The walk along the neighbours covers between the least and the most of them. Windows rule most legs out. */
const LEAST_NEIGHBOURS = 4;
const MOST_NEIGHBOURS = 14;
const MOST_NEIGHBOURS_WITH_WINDOWS = 40;

/**
 * Offers the legs near a visit, whatever the size of the problem or the length of its routes. A leg whose nearer end
 * is `d` away means a detour of at least `2d` less the leg, so most are ruled out without a look at the table.
 */
export class NearScan {
  private readonly lists: ListVariable;
  /** The offer in which each node's leg was last looked at. */
  private readonly seenIn: Float64Array;
  private offers = 0;
  /** The nodes whose legs this step has made. They are often long, and their routes have room. */
  private readonly fresh: Int32Array;
  private freshCount = 0;
  /** Neighbours' distances are in the first vehicle's legs, and tell nothing of another's. */
  private readonly knowsDistances: boolean;
  private readonly neighbourCount: number;
  private readonly reach: number;

  constructor(
    private readonly routes: Routes,
    private readonly neighbours: Neighbours,
    private readonly scan: RouteScan,
  ) {
    this.lists = routes.lists;
    this.seenIn = new Float64Array(routes.fleet.nodes.count);
    this.fresh = new Int32Array(4 * routes.fleet.nodes.count);
    this.knowsDistances = routes.sharesLegs && scan.slack === 0;
    const { windows } = routes.fleet.features;
    this.neighbourCount = Math.min(windows ? MOST_NEIGHBOURS_WITH_WINDOWS : MOST_NEIGHBOURS, neighbours.count);
    this.reach = windows ? 1 : 0.5;
  }

  /** Begins a recreate with the legs that the ruin left: at each cut, and to and from the depots. */
  begin({ owners, cuts }: Ruin): void {
    const { routes } = this;
    this.freshCount = 0;
    for (let index = 0; index < owners.size; index++) {
      const owner = owners.members[index];
      const length = this.lists.lengths[owner];
      if (length === 0) continue;
      this.noteLeg(routes.nodeAt(owner, -1));
      this.noteLeg(routes.nodeAt(owner, length - 1));
      if (cuts[owner] > 0 && cuts[owner] < length) this.noteLeg(routes.nodeAt(owner, cuts[owner] - 1));
    }
  }

  noteLeg(node: number): void {
    if (this.freshCount < this.fresh.length) this.fresh[this.freshCount++] = node;
  }

  offer(visit: number, base: number, shortlist: Shortlist): void {
    const { routes, seenIn, scan, neighbours, knowsDistances } = this;
    const { legs, previouses, rooms } = routes;
    const { legRates, nodes } = routes.fleet;
    const { ownerOf } = this.lists;
    const { elements, distances } = neighbours;
    const { dimensions, stopCount } = nodes;
    const demand = nodes.deliveries[visit * dimensions];
    const offer = ++this.offers;
    let twice = knowsDistances ? 0 : -NO_ROAD;
    let longest = 0;
    const row = neighbours.rowOf(visit);
    for (let at = row; at < row + this.neighbourCount; at++) {
      const other = elements[at];
      const owner = ownerOf[other];
      if (owner < 0) continue;
      if (knowsDistances) twice = 2 * distances[at];
      const rate = legRates[owner];
      // The legs further out are taken to be no longer than those seen so far.
      if (base + rate * (twice - this.reach * longest) >= shortlist.bound && at >= row + LEAST_NEIGHBOURS) break;
      if (demand > rooms[owner * dimensions]) continue;
      for (let node = previouses[other], side = 0; side < 2; side++, node = other) {
        const leg = legs[node];
        if (leg > longest && node < stopCount) longest = leg;
        if (base + rate * (twice - leg) >= shortlist.bound || seenIn[node] === offer) continue;
        seenIn[node] = offer;
        scan.offerLeg(visit, owner, node, base, shortlist);
      }
    }
    const { fresh } = this;
    for (let index = 0; index < this.freshCount; index++) {
      const node = fresh[index];
      const owner = node < stopCount ? ownerOf[node] : nodes.ownerOfStart(node);
      if (owner < 0 || demand > rooms[owner * dimensions] || seenIn[node] === offer) continue;
      if (base + legRates[owner] * (twice - legs[node]) >= shortlist.bound) continue;
      seenIn[node] = offer;
      scan.offerLeg(visit, owner, node, base, shortlist);
    }
  }
}
