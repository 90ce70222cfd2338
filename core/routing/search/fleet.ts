import { remembering } from "../../input/remembering.ts";
import type { ReloadDepot, RoutingProblem } from "../problem/problem.ts";
import { withBounds } from "./bounds.ts";
import { depotKey, isEligible, reloadStock } from "./solution.ts";

/** What the search works out once about a problem. Stops are numbered as the model's lists have them. */
export class Fleet {
  /** With bounds in the place of the rules that only the timeline knows. */
  readonly problem: RoutingProblem;
  /** The reloads, which follow the visits among the stops. */
  readonly reloads: readonly ReloadDepot[];
  /** For each reload depot, where its reloads begin and end among the stops. */
  readonly stocks = new Map<string, { first: number; end: number }>();
  /** For each visit, the vehicles that may serve it, or `undefined` when all may. */
  readonly servers: readonly (number[] | undefined)[];
  /** Vehicles that are alike in all but their id share a number. */
  readonly kinds: readonly number[];
  /** The hard penalty for leaving each visit out: one unit of priority outweighs any number of visits. */
  readonly weights: readonly number[];
  /** The hard penalty for a broken rule, which outweighs serving everyone. */
  readonly ruleWeight: number;
  /** The vehicle of each delivery whose pickup is frozen. */
  readonly carriers = new Map<number, number>();
  /** For each end of each alternative, all that are its rivals, by their pickups. The first counts for all in the score. */
  readonly alternatives = new Map<number, readonly number[]>();

  constructor(readonly stated: RoutingProblem) {
    const problem = withBounds(stated);
    this.problem = problem;
    const { visits, vehicles, startingRoutes } = problem;
    this.reloads = reloadStock(problem);
    this.reloads.forEach((depot, index) => {
      const [key, stop] = [depotKey(depot), visits.length + index];
      this.stocks.set(key, { first: this.stocks.get(key)?.first ?? stop, end: stop + 1 });
    });
    this.servers = serversOf(problem);
    this.kinds = kindsOf(problem, this.servers);
    this.weights = visits.map(({ priority, prize }) => (prize === undefined ? 1 : 0) + priority * (visits.length + 1));
    for (const { visits: members } of problem.relations?.filter(({ type }) => type === "oneOf") ?? []) {
      for (const member of members)
        this.alternatives.set(member, members).set(visits[member].shipment?.partner ?? member, members);
    }
    this.ruleWeight = this.weights.reduce((sum, weight, visit) => sum + (this.isCounted(visit) ? weight : 0), 1);
    startingRoutes?.forEach((stops, owner) => {
      for (const { kind, index } of stops
        .filter(({ kind }) => kind !== "break")
        .slice(0, vehicles[owner].frozenStops)) {
        const shipment = kind === "visit" ? visits[index].shipment : undefined;
        if (shipment?.role === "pickup") this.carriers.set(shipment.partner, owner);
      }
    });
  }

  /** Whether the score of a plan that serves nobody counts this stop. */
  isCounted(stop: number): boolean {
    const [first = stop] = this.alternatives.get(stop) ?? [];
    return first === stop || first === this.problem.visits[stop].shipment?.partner;
  }
}

/** Visits on the same terms share one list. */
function serversOf(problem: RoutingProblem): (number[] | undefined)[] {
  const { visits, vehicles } = problem;
  const known = new Map<string, number[] | undefined>();
  // A list of allowed vehicles may be long, and shared by many visits.
  const numberOfText = numbering<string>();
  const numberOfList = remembering((list: number[] | undefined) => numberOfText(String(list)));
  return visits.map((visit, index) => {
    const ends = [visit, visits[visit.shipment?.partner ?? index]];
    const terms = JSON.stringify(
      ends.map((each) => [each.skills, numberOfList(each.allowedVehicles), each.pinnedVehicle]),
    );
    if (!known.has(terms)) {
      const servers = [...vehicles.keys()].filter((owner) => isEligible(problem, owner, index));
      known.set(terms, servers.length === vehicles.length ? undefined : servers);
    }
    return known.get(terms);
  });
}

function kindsOf(
  { vehicles, visits, changeCosts }: RoutingProblem,
  servers: readonly (number[] | undefined)[],
): number[] {
  const served = vehicles.map((): number[] => []);
  for (const [terms, owners = []] of [...new Set(servers)].entries()) {
    for (const owner of owners) served[owner].push(terms);
  }
  // Where a visit pays for leaving its vehicle, no other is quite like that one.
  const homes = new Set(changeCosts?.vehicle ? visits.map(({ earlier }) => earlier?.vehicle) : []);
  const numberOf = numbering<string>();
  return vehicles.map((vehicle, owner) => {
    const breaks = vehicle.breaks.map((each) => ({ ...each, id: "" }));
    return numberOf(
      JSON.stringify([{ ...vehicle, id: homes.has(owner) ? owner : "", skills: [], breaks }, served[owner]]),
    );
  });
}

/** Numbers keys from 0, in the order in which they first come. */
function numbering<Key>(): (key: Key) => number {
  let count = 0;
  return remembering(() => count++);
}
