import type { Constraint, ConstraintDefinition, ExtraConstraints } from "../../engine/model/constraint.ts";
import type { ModelDefinition } from "../../engine/model/definition.ts";
import { buildModel, type Model } from "../../engine/model/model.ts";
import type { Assignment } from "../../engine/variables/assignment.ts";
import { remembering } from "../../input/remembering.ts";
import type { RoutingProblem, Stop } from "../problem/problem.ts";
import { measuresInTime } from "./features.ts";
import { Fleet } from "./fleet.ts";
import { RouteConstraint, ruleWeight } from "./route-constraint.ts";
import { Routes } from "./routes.ts";
import { createSolution, isSameDepot, mayServe, type RoutingSolution, reloadStock } from "./solution.ts";
import { Timetable } from "./timetable.ts";

/** The stock routing model: hooks like any user's, and one constraint that also knows where a visit fits. */
export function createRoutingModel(problem: RoutingProblem, extra?: ExtraConstraints<never>): Model {
  const solution = createSolution(problem);
  const { vehicles, stops } = solution;
  const servers = serversOf(solution);
  const classes = vehicleClasses(problem, servers);
  let routes: Routes | undefined;
  const routeConstraint: ConstraintDefinition = {
    name: "routes",
    attach(facts) {
      routes = new Routes(new Fleet(problem, facts.network), facts.lists, Int32Array.from(classes), facts.ownership);
      return new RouteConstraint(facts, routes);
    },
  };
  const definition: ModelDefinition<RoutingSolution, "vehicles", "stops"> = {
    name: "routing",
    owners: "vehicles",
    elements: "stops",
    list: "route",
    allowsUnassigned: true,
    shadows: { inverse: "vehicle", index: "position" },
    elementOwnerFn: (_, stop) => servers[stop],
    frozenCountFn: (_, owner) => vehicles[owner].frozenStops,
    constructionElementOrderKey: (_, stop) => {
      const { priority = 0, prize } = problem.visits[stop] ?? {};
      return (prize === undefined ? 0 : 0.5) - priority;
    },
    route: {
      depot: (_, owner) => vehicles[owner],
      place: (_, stop) => stops[stop].place,
      metricClass: (_, owner) => `${vehicles[owner].profile} ${measuresInTime(vehicles[owner])}`,
      vehicleClass: (_, owner) => classes[owner],
      distance: (_, owner, from, to) => {
        const travel = problem.profiles[vehicles[owner].profile];
        return measuresInTime(vehicles[owner]) ? travel.duration(from, to) : travel.distance(from, to);
      },
      straightLines: (_, owner) => {
        const { lines } = problem.profiles[vehicles[owner].profile];
        return measuresInTime(vehicles[owner]) ? lines?.duration : lines?.distance;
      },
      feasible: (_, owner, route) => routes?.pricer.price(owner, route, route.length) !== Infinity,
      points: () => problem.points,
    },
    constraints: () => [
      routeConstraint,
      ...(extra?.(solution as never) ?? []).map((each) => asRule(each, ruleWeight(problem))),
    ],
  };
  return buildModel(definition, solution);
}

/** Each vehicle's stops, with its breaks where the search takes them. */
export function routesOf(problem: RoutingProblem, { lists }: Assignment): Stop[][] {
  const { visits, vehicles } = problem;
  const reloads = reloadStock(problem);
  const timetable = vehicles.some(({ breaks }) => breaks.length > 0) ? new Timetable(new Fleet(problem)) : undefined;
  return lists.map((list, owner) => {
    const stops = list.map((stop): Stop => {
      if (stop < visits.length) return { kind: "visit", index: stop };
      const index = vehicles[owner].reloadDepots.findIndex((depot) =>
        isSameDepot(depot, reloads[stop - visits.length]),
      );
      return { kind: "reload", index };
    });
    if (timetable === undefined || list.length === 0) return stops;
    timetable.run(owner, list, list.length);
    const { breaksBefore } = timetable;
    for (let leg = list.length; leg >= 0; leg--) {
      for (let index = breaksBefore[leg + 1] - 1; index >= breaksBefore[leg]; index--)
        stops.splice(leg, 0, { kind: "break", index });
    }
    return stops;
  });
}

/** For each stop, the vehicles that may hold it, or `undefined` when all may. Stops on the same terms share the work. */
function serversOf({ problem, vehicles, stops }: RoutingSolution): (number[] | undefined)[] {
  const known = new Map<string, number[] | undefined>();
  // A list of allowed vehicles may be long, and shared by many visits.
  const numberOfText = numbering<string>();
  const numberOfList = remembering((list: number[] | undefined) => numberOfText(String(list)));
  return stops.map((_, stop) => {
    const visit = problem.visits[stop];
    if (visit === undefined) return undefined;
    const ends = [visit, problem.visits[visit.shipment?.partner ?? stop]];
    const terms = JSON.stringify(
      ends.map((each) => [each.skills, numberOfList(each.allowedVehicles), each.pinnedVehicle]),
    );
    if (!known.has(terms)) {
      const servers = [...vehicles.keys()].filter((owner) => mayServe(problem, owner, stop));
      known.set(terms, servers.length === vehicles.length ? undefined : servers);
    }
    return known.get(terms);
  });
}

/** Numbers the vehicles so that those alike in all but their id share a number. */
function vehicleClasses({ vehicles }: RoutingProblem, servers: (number[] | undefined)[]): number[] {
  const served = vehicles.map((): number[] => []);
  for (const [terms, owners = []] of [...new Set(servers)].entries()) {
    for (const owner of owners) served[owner].push(terms);
  }
  const numberOf = numbering<string>();
  return vehicles.map((vehicle, owner) => {
    const breaks = vehicle.breaks.map((each) => ({ ...each, id: "" }));
    return numberOf(JSON.stringify([{ ...vehicle, id: "", skills: [], breaks }, served[owner]]));
  });
}

/** Numbers keys from 0, in the order in which they first come. */
function numbering<Key>(): (key: Key) => number {
  let count = 0;
  return remembering(() => count++);
}

/** A user's hard penalty weighs as a broken rule does, so that no visit is served at the price of one. */
function asRule(definition: ConstraintDefinition, weight: number): ConstraintDefinition {
  const attach: ConstraintDefinition["attach"] = (facts): Constraint => {
    const constraint = definition.attach(facts);
    return {
      name: constraint.name,
      reset: () => constraint.reset(),
      refresh: (owners) => constraint.refresh(owners),
      addScore(score) {
        const before = score.hard;
        constraint.addScore(score);
        score.hard = before + weight * (score.hard - before);
      },
      explain: () => constraint.explain(),
    };
  };
  return { name: definition.name, attach };
}
