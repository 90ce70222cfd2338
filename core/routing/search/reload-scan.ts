import { NONE } from "../../engine/variables/list-variable.ts";
import type { Shortlist } from "../../engine/variables/shortlist.ts";
import type { Routes } from "./routes.ts";
import { TOLERANCE } from "./windows.ts";

/** Estimates the places for a visit together with a new reload just before or after it. */
export class ReloadScan {
  /** For each vehicle, where the stock of each of its depots begins and ends among the stops. */
  private readonly stocks: { first: number; end: number }[][];

  constructor(private readonly routes: Routes) {
    const { nodes, vehicles } = routes.fleet;
    const stocks = new Map<string, { first: number; end: number }>();
    for (let stop = nodes.visitCount; stop < nodes.stopCount; stop++) {
      const key = `${nodes.places[stop]} ${nodes.services[stop]}`;
      stocks.set(key, { first: stocks.get(key)?.first ?? stop, end: stop + 1 });
    }
    this.stocks = vehicles.map(({ reloadDepots }) =>
      reloadDepots.flatMap(({ place, service }) => stocks.get(`${place} ${service}`) ?? []),
    );
  }

  offer(visit: number, owner: number, first: number, base: number, shortlist: Shortlist): void {
    const { routes } = this;
    const { fleet, lists, legs } = routes;
    const rate = fleet.legRates[owner];
    for (const stock of this.stocks[owner]) {
      const reload = lists.ownerOf.indexOf(NONE, stock.first);
      if (reload === NONE || reload >= stock.end) continue;
      for (let position = first; position <= lists.lengths[owner]; position++) {
        const previous = routes.nodeAt(owner, position - 1);
        const next = routes.nodeAt(owner, position);
        if (fleet.features.times && !routes.timeProfile.isInTime(previous, visit)) continue;
        for (let reloadAt = position; reloadAt <= position + 1; reloadAt++) {
          const head = reloadAt === position ? reload : visit;
          const tail = reloadAt === position ? visit : reload;
          // A reload beside a start, an end or another reload would make an empty trip.
          if ((reloadAt === position ? previous : next) >= fleet.nodes.visitCount) continue;
          const detour =
            fleet.leg(owner, previous, head) +
            fleet.leg(owner, head, tail) +
            fleet.leg(owner, tail, next) -
            legs[previous];
          const cost = base + rate * detour;
          if (cost < shortlist.bound && this.isInTime(owner, previous, head, tail))
            shortlist.offer(cost, owner, position, reload, reloadAt);
        }
      }
    }
  }

  private isInTime(owner: number, previous: number, head: number, tail: number): boolean {
    const { fleet, timeProfile, nexts } = this.routes;
    if (!fleet.features.times) return true;
    const { nodes } = fleet;
    if (head < nodes.visitCount && !timeProfile.canWaitFor(previous, head)) return false;
    const afterHead =
      nodes.firstStart(head, timeProfile.ready[previous] + fleet.transit(owner, previous, head)) + nodes.services[head];
    const leaving = Math.max(afterHead, nodes.releases[tail]);
    const afterTail = nodes.firstStart(tail, leaving + fleet.transit(owner, head, tail)) + nodes.services[tail];
    const next = nexts[previous];
    return (
      afterTail < Infinity && afterTail + fleet.transit(owner, tail, next) <= timeProfile.latestStarts[next] + TOLERANCE
    );
  }
}
