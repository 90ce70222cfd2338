import type { ListVariable } from "../../model/list-variable.ts";
import type { Neighbours } from "../../model/neighbours.ts";
import type { Shortlist } from "../../model/shortlist.ts";
import type { RouteScan } from "./route-scan.ts";
import type { Routes } from "./routes.ts";

const T = (globalThis as any).T ?? {};
const MINK = T.minK ?? 4;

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
  private readonly weight: number;

  constructor(
    private readonly routes: Routes,
    private readonly neighbours: Neighbours,
    private readonly scan: RouteScan,
  ) {
    this.lists = routes.lists;
    this.seenIn = new Float64Array(routes.fleet.nodes.count);
    this.fresh = new Int32Array(4 * routes.fleet.nodes.count);
    this.weight = routes.sharesLegs && scan.slack === 0 ? 2 : -Infinity;
  }

  forget(): void {
    this.freshCount = 0;
  }

  noteLeg(node: number): void {
    if (this.freshCount < this.fresh.length) this.fresh[this.freshCount++] = node;
  }

  offer(visit: number, base: number, shortlist: Shortlist): void {
    const { routes, seenIn, scan, neighbours, weight } = this;
    const { legs, previouses, rooms } = routes;
    const { legRates, nodes } = routes.fleet;
    const { ownerOf } = this.lists;
    const { elements, distances } = neighbours;
    const { dimensions, stopCount } = nodes;
    const demand = nodes.deliveries[visit * dimensions];
    const offer = ++this.offers;
    const NEAREST = routes.fleet.features.windows ? (T.K ?? 40) : (T.K ?? 14);
    const REACH = T.reach ?? (routes.fleet.features.windows ? 1 : 0.5);
    let twice = 0;
    let longest = 0;
    for (let at = neighbours.rowOf(visit), min = at + MINK, end = at + Math.min(NEAREST, neighbours.count); at < end; at++) {
      const other = elements[at];
      const owner = ownerOf[other];
      if (owner < 0) continue;
      twice = weight > 0 ? weight * distances[at] : weight;
      const rate = legRates[owner];
      if (base + rate * (twice - REACH * longest) >= shortlist.bound && at >= min) break;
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
      const owner = node < stopCount ? ownerOf[node] : (node - stopCount) >> 1;
      if (owner < 0 || demand > rooms[owner * dimensions] || seenIn[node] === offer) continue;
      if (base + legRates[owner] * (twice - legs[node]) >= shortlist.bound) continue;
      seenIn[node] = offer;
      scan.offerLeg(visit, owner, node, base, shortlist);
    }
  }
}
