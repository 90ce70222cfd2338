import type { Constraint, ConstraintDefinition, ExtraConstraints } from "../../engine/model/constraint.ts";
import type { ModelDefinition } from "../../engine/model/definition.ts";
import { buildModel, type Model, type ModelFacts } from "../../engine/model/model.ts";
import type { Assignment } from "../../engine/variables/assignment.ts";
import { placeBreaks } from "../plan/breaks.ts";
import type { RoutingProblem, Stop } from "../problem/problem.ts";
import { RouteAnnealing } from "./annealing.ts";
import { pricedLength } from "./describe-travel.ts";
import { measuresInTime } from "./features.ts";
import { Fleet } from "./fleet.ts";
import { Hearing } from "./hearing.ts";
import { insertionOrders } from "./insertion-orders.ts";
import { LoneRoute } from "./lone-route.ts";
import { MemeticPhase } from "./memetic-phase.ts";
import { nearestVisits } from "./neighbours.ts";
import { RouteConstraint } from "./route-constraint.ts";
import { RouteInserter } from "./route-inserter.ts";
import { RouteKernel } from "./route-kernel.ts";
import { KernelRuinSelector } from "./ruin-selector.ts";
import { createSolution, depotKey, ROUTE_LISTS, type RoutingSolution, reloadStock } from "./solution.ts";

/** The stock routing model: hooks like any user's, and one constraint that brings the kernel. */
export function createRoutingModel(problem: RoutingProblem, extra?: ExtraConstraints<never>): Model {
  const solution = createSolution(problem);
  const { vehicles, stops } = solution;
  const fleet = new Fleet(problem);
  const rulesOn = (each: RoutingSolution): ConstraintDefinition[] =>
    (extra?.(each as never) ?? []).map((rule) => asRule(rule, fleet.ruleWeight));
  const createLoneRoute = (): LoneRoute => {
    const lone = new LoneRoute(problem, rulesOn);
    // A model that keeps its solution in a variable of its own is left with the real one.
    rulesOn(solution);
    return lone;
  };
  let kernel: RouteKernel | undefined;
  const routeConstraint: ConstraintDefinition = {
    name: "routes",
    attach(facts) {
      const orders = insertionOrders(problem);
      kernel = new RouteKernel(fleet, { orders, neighbours: nearestVisits(facts, fleet) });
      const inserter = new RouteInserter(facts, kernel, orders);
      return constraintOn(facts, kernel, inserter, createLoneRoute);
    },
  };
  const definition: ModelDefinition<RoutingSolution, "vehicles", "stops"> = {
    name: "routing",
    ...ROUTE_LISTS,
    elementOwnerFn: (_, stop) => fleet.servers[stop],
    frozenCountFn: (_, owner) => vehicles[owner].frozenStops,
    constructionElementOrderKey: (_, stop) => {
      const { priority = 0, prize } = problem.visits[stop] ?? {};
      return (prize === undefined ? 0 : 0.5) - priority;
    },
    route: {
      depot: (_, owner) => vehicles[owner],
      place: (_, stop) => stops[stop].place,
      metricClass: (_, owner) => `${vehicles[owner].profile} ${measuresInTime(vehicles[owner])}`,
      vehicleClass: (_, owner) => fleet.kinds[owner],
      distance: (_, owner, from, to) => {
        const travel = problem.profiles[vehicles[owner].profile];
        return measuresInTime(vehicles[owner]) ? travel.duration(from, to) : pricedLength(travel, from, to);
      },
      straightLines: (_, owner) => {
        const { lines } = problem.profiles[vehicles[owner].profile];
        return measuresInTime(vehicles[owner]) ? lines?.duration : lines?.distance;
      },
      feasible: (_, owner, route) => kernel?.price(owner, route) !== Infinity,
      points: () => problem.points,
    },
    constraints: () => [routeConstraint, ...rulesOn(solution)],
  };
  return buildModel(definition, solution);
}

/** Each vehicle's stops, with its breaks where the search takes them. */
export function routesOf(problem: RoutingProblem, { lists }: Assignment): Stop[][] {
  return lists.map(routeMaker(problem));
}

export function routeMaker(problem: RoutingProblem): (list: number[], owner: number) => Stop[] {
  const { visits, vehicles } = problem;
  const reloads = reloadStock(problem);
  const kernel = vehicles.some(({ breaks }) => breaks.length > 0) ? new RouteKernel(new Fleet(problem)) : undefined;
  return (list, owner) => {
    const { reloadDepots, breaks } = vehicles[owner];
    const stopOf = (stop: number): Stop => {
      if (stop < visits.length) return { kind: "visit", index: stop };
      const key = depotKey(reloads[stop - visits.length]);
      return { kind: "reload", index: reloadDepots.findIndex((depot) => depotKey(depot) === key) };
    };
    if (breaks.length === 0 || list.length === 0) return list.map(stopOf);
    const positions = kernel?.placeBreaks(owner, list);
    const route = list.map(stopOf);
    // Frozen stops may leave a single place for a break, which the kernel's timeline does not try.
    if (!positions) return placeBreaks(problem, vehicles[owner], route);
    for (let index = breaks.length - 1; index >= 0; index--)
      if (positions[index] >= 0) route.splice(positions[index], 0, { kind: "break", index });
    return route;
  };
}

function constraintOn(
  facts: ModelFacts,
  kernel: RouteKernel,
  inserter: RouteInserter,
  createLoneRoute: () => LoneRoute,
): RouteConstraint {
  return new RouteConstraint(facts, kernel, inserter, {
    ruinSelector: (search, meanRemoved) => new KernelRuinSelector(search, kernel, meanRemoved),
    annealing(search, temperatures, meanRemoved) {
      const hearing = search.ownRules.exist
        ? new Hearing(search.ownRules, facts.lists, kernel, createLoneRoute)
        : undefined;
      const annealing = new RouteAnnealing(search, kernel, inserter, hearing, temperatures, meanRemoved);
      // A population is sized by the kernel's speed, and its crossover does not see a user's rules.
      const coolsOnce = (temperatures.starting ?? temperatures.ending) !== undefined || search.ownRules.exist;
      return new MemeticPhase(search, kernel, annealing, coolsOnce);
    },
  });
}

/** A user's hard penalty weighs as a broken rule does, so that no visit is served at the price of one. */
function asRule(definition: ConstraintDefinition, weight: number): ConstraintDefinition {
  const attach: ConstraintDefinition["attach"] = (facts): Constraint => {
    const constraint = definition.attach(facts);
    return {
      name: constraint.name,
      onlyPenalizes: constraint.onlyPenalizes,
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
