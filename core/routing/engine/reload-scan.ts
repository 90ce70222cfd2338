import { NONE } from "../../model/list-variable.ts";
import type { Shortlist } from "../../model/shortlist.ts";
import type { Routes } from "./routes.ts";
import { TrialRoute } from "./trial-route.ts";

/** Offers the places for a visit together with a new reload just before or after it. */
export class ReloadScan {
  private readonly trial: TrialRoute;
  /** For each vehicle, where the stock of each of its depots begins and ends among the stops. */
  private readonly stocks: { first: number; end: number }[][];

  constructor(private readonly routes: Routes) {
    const { nodes, vehicles } = routes.fleet;
    this.trial = new TrialRoute(routes);
    const stocks = new Map<string, { first: number; end: number }>();
    for (let stop = nodes.visitCount; stop < nodes.stopCount; stop++) {
      const key = `${nodes.places[stop]} ${nodes.services[stop]}`;
      stocks.set(key, { first: stocks.get(key)?.first ?? stop, end: stop + 1 });
    }
    this.stocks = vehicles.map(({ reloadDepots }) => reloadDepots.flatMap(({ place, service }) => stocks.get(`${place} ${service}`) ?? []));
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
        if (fleet.features.times && routes.timeProfile.reachVia(owner, previous, visit, next) === Infinity) continue;
        for (let reloadAt = position; reloadAt <= position + 1; reloadAt++) {
          const head = reloadAt === position ? reload : visit;
          const tail = reloadAt === position ? visit : reload;
          // A reload beside a start, an end or another reload would make an empty trip.
          if ((reloadAt === position ? previous : next) >= fleet.nodes.visitCount) continue;
          const detour = fleet.leg(owner, previous, head) + fleet.leg(owner, head, tail) + fleet.leg(owner, tail, next) - legs[previous];
          if (base + rate * detour >= shortlist.bound) continue;
          const extra = this.trial.extraCost(owner, position, visit, reload, reloadAt, detour);
          shortlist.offer(base + rate * detour + extra, owner, position, reload, reloadAt);
        }
      }
    }
  }
}
