import { quote } from "../../input/faults.ts";
import { brief, exceeds } from "../../input/numbers.ts";
import { remembering } from "../../input/remembering.ts";
import { vehicleKind } from "../problem/defaults.ts";
import { offRoadMessage } from "../problem/far-places.ts";
import { dimensionSuffix, type Notation } from "../problem/input.ts";
import type { Relation, RoutingProblem, Stop, Visit } from "../problem/problem.ts";
import { placeBreaks, waysToEnd } from "./breaks.ts";
import { type EvaluatedPlan, type EvaluatedRoute, evaluateRoute } from "./evaluate.ts";
import { breachOf, type Seats, seatsOf } from "./relations.ts";
import { isVehicleAllowed, missingSkills, type Rule, rules, timeInWords } from "./rules.ts";
import { insertAt, type Spot, SpotFilter } from "./spots.ts";

export interface Reason {
  /** A rule that no vehicle can keep even with this visit alone, or else why the plan does without it. */
  reason: Rule | "relation" | "noRoom" | "prize" | "notPlaced" | "notExamined";
  message: string;
}

// Budgets count the stops, spots and vehicles looked at for a whole plan, so that a huge backlog cannot delay the result.
/** For trying visits on empty vehicles. */
const ALONE_BUDGET = 2_000_000;
/** For trying visits in the plan's routes. */
const INSERTION_BUDGET = 10_000_000;
/** Evaluating a stop takes about as long as looking at this many. */
const EVALUATION_EFFORT = 30;
/** Likewise for keeping and sorting a spot. */
const SORTING_EFFORT = 4;
/** A visit with at most this many kinds of vehicle to try is tried alone even when the budget is spent. */
const FEW_KINDS = 8;

/** Says in numbers why a plan leaves visits out. */
export class Reasons {
  private readonly kinds: string[];
  private readonly oneOfEachKind: number[];
  private readonly routes: Map<number, EvaluatedRoute>;
  /** One vehicle of each kind among these. Many visits share one list. */
  private readonly distinct = remembering((vehicles: number[]) => [
    ...new Map(vehicles.toReversed().map((vehicle) => [this.kinds[vehicle], vehicle])).values(),
  ]);
  private readonly filterOf = remembering(
    (vehicle: number) => new SpotFilter(this.problem, vehicle, this.routes.get(vehicle)?.stops ?? []),
  );
  private readonly seats: Seats;
  private readonly relationsOf = new Map<number, Relation[]>();
  private aloneBudget = ALONE_BUDGET;
  private insertionBudget = INSERTION_BUDGET;

  constructor(
    private readonly problem: RoutingProblem,
    private readonly plan: EvaluatedPlan,
    private readonly notation: Notation,
  ) {
    this.kinds = plan.unassigned.length > 0 ? problem.vehicles.map(vehicleKind) : [];
    this.oneOfEachKind = this.distinct([...this.kinds.keys()]);
    this.routes = new Map(plan.routes.map((route) => [route.vehicle, route]));
    this.seats = seatsOf(problem.relations ? plan.routes : []);
    for (const relation of problem.relations ?? [])
      for (const visit of relation.visits)
        this.relationsOf.set(visit, [...(this.relationsOf.get(visit) ?? []), relation]);
  }

  /** Both ends of a shipment get the same reason. */
  of(index: number): Reason {
    const { visits, vehicles } = this.problem;
    const { shipment } = visits[index];
    const indices = !shipment
      ? [index]
      : shipment.role === "pickup"
        ? [index, shipment.partner]
        : [shipment.partner, index];
    const ends = indices.map((end) => visits[end]);
    const stops = indices.map((end): Stop => ({ kind: "visit", index: end }));

    const { pinnedVehicle, allowedVehicles } = ends[0];
    const allowed =
      pinnedVehicle === undefined ? allowedVehicles : [pinnedVehicle].filter((only) => isVehicleAllowed(ends[0], only));
    if (allowed?.length === 0) return { reason: "allowedVehicles", message: "no vehicle is allowed to serve it" };
    const candidates = allowed ? this.distinct(allowed) : this.oneOfEachKind;
    if (this.aloneBudget <= 0 && candidates.length > FEW_KINDS) return this.notExamined();
    this.aloneBudget -= candidates.length;

    const skilled = candidates.filter((vehicle) => ends.every((end) => !missingSkills(end, vehicles[vehicle]).length));
    if (skilled.length === 0) {
      const skills = [...new Set(ends.flatMap((end) => end.skills))].map(quote).join(" and ");
      return { reason: "skills", message: `needs ${skills}, which no vehicle${allowed ? " allowed for it" : ""} has` };
    }
    const need = peakLoad(ends[0]);
    const roomy = skilled.filter(
      (vehicle) => !need.some((amount, at) => exceeds(amount, vehicles[vehicle].capacity[at])),
    );
    if (roomy.length === 0) return this.tooLarge(need, skilled, !allowed && skilled.length === candidates.length);
    return this.impossibleAlone(stops, roomy) ?? this.crowdedOut(stops, ends, new Set(roomy.map((v) => this.kinds[v])));
  }

  private notExamined(): Reason {
    const { length } = this.plan.unassigned;
    const served = `the fleet serves ${this.problem.visits.length - length} of ${this.problem.visits.length} visits`;
    return { reason: "notExamined", message: `${served}, and there are too many spots to try for all the others` };
  }

  private tooLarge(need: number[], candidates: number[], wholeFleet: boolean): Reason {
    const vehicle = wholeFleet ? "vehicle" : "vehicle that may serve it";
    const amount = (at: number): string => brief(need[at]) + dimensionSuffix(this.notation, at, need.length);
    for (const at of need.keys()) {
      const largest = candidates.reduce((most, v) => Math.max(most, this.problem.vehicles[v].capacity[at]), 0);
      if (!exceeds(need[at], largest)) continue;
      return { reason: "capacity", message: `needs ${amount(at)}, the largest ${vehicle} holds ${brief(largest)}` };
    }
    const amounts = [...need.keys()].map(amount).join(" and ");
    return { reason: "capacity", message: `needs ${amounts}, and no ${vehicle} holds all of that` };
  }

  /** The obstacle of the vehicle that comes closest, if none can serve these stops even with nothing else to do. */
  private impossibleAlone(stops: Stop[], candidates: number[]): Reason | undefined {
    let closest: EvaluatedRoute | undefined;
    for (const vehicle of candidates) {
      const route = this.alone(stops, vehicle);
      this.aloneBudget -= EVALUATION_EFFORT * route.tasks.length;
      if (route.breaches.length === 0) return undefined;
      if (!closest || isCloser(route, closest)) closest = route;
    }
    if (!closest) return undefined;
    const [{ rule, stop, message }] = closest.breaches;
    const ends = stops.map(({ index }) => this.problem.visits[index]);
    const offRoad = rule === "noRoad" && offRoadMessage(this.notation, ends);
    if (offRoad) return { reason: rule, message: offRoad };
    const late = closest.tasks.find(({ task }) => task.stop === stop);
    if (rule !== "timeWindow" || !late) return { reason: rule, message: `even with no other visit, ${message}` };
    const [ready, closes] = [late.start, late.start - late.lateness].map((time) => timeInWords(this.notation, time));
    const what = late.task.setup > 0 ? "start after setup" : "arrival";
    const end = stops.length > 1 ? `${stop === stops[0] ? "pickup" : "delivery"}: ` : "";
    return { reason: rule, message: `${end}earliest ${what} ${ready}, window closes ${closes}` };
  }

  /** The best route of these stops alone, over the ways to take the vehicle's breaks around them. */
  private alone(stops: Stop[], vehicle: number): EvaluatedRoute {
    const breaks = this.problem.vehicles[vehicle].breaks.map((_, index): Stop => ({ kind: "break", index }));
    const routes: EvaluatedRoute[] = [];
    for (let first = 0; first <= breaks.length; first++) {
      for (let second = first; second <= (stops.length > 1 ? breaks.length : first); second++) {
        const order = breaks.toSpliced(second, 0, ...stops.slice(1)).toSpliced(first, 0, stops[0]);
        routes.push(evaluateRoute(this.problem, vehicle, order, this.notation));
      }
    }
    const { frozenStops, endsEmpty, breaks: pauses } = this.problem.vehicles[vehicle];
    if (endsEmpty || pauses.some(({ lapses }) => lapses)) routes.push(this.withFreshBreaks(vehicle, stops));
    // A vehicle that left before a release can still fetch the goods from a depot.
    if (frozenStops > 0 && routes[0].breaches.some(({ rule }) => rule === "release")) {
      for (const index of this.problem.vehicles[vehicle].reloadDepots.keys()) {
        routes.push(this.withFreshBreaks(vehicle, [{ kind: "reload", index }, ...stops]));
      }
    }
    return routes.reduce((best, route) => (isCloser(route, best) ? route : best));
  }

  private withFreshBreaks(vehicle: number, stops: readonly Stop[]): EvaluatedRoute {
    const { problem, notation } = this;
    return waysToEnd(problem, problem.vehicles[vehicle], stops)
      .map((way) => evaluateRoute(problem, vehicle, placeBreaks(problem, problem.vehicles[vehicle], way), notation))
      .reduce((best, route) => (isCloser(route, best) ? route : best));
  }

  private crowdedOut(stops: Stop[], ends: Visit[], kinds: Set<string>): Reason {
    const prize = ends[0].prize === undefined ? undefined : ends[0].prize * ends.length;
    const trial = this.insertionBudget > 0 ? this.bestTrial(stops, this.vehiclesToTry(ends, kinds)) : undefined;
    if (!trial) {
      if (prize === undefined) return this.notExamined();
      return { reason: "prize", message: `no spot was found that is worth its prize of ${brief(prize)}` };
    }
    if (trial.breaches.length > 0) {
      return {
        reason: "noRoom",
        message: `no room in the plan: with it at the nearest spot, ${trial.breaches[0].message}`,
      };
    }
    const breach = this.brokenRelation(stops, trial);
    if (breach)
      return { reason: "relation", message: `wherever it fits, it breaks a relation: at the cheapest spot, ${breach}` };
    const extra = trial.cost - (this.routes.get(trial.vehicle)?.cost ?? 0);
    const offer = `vehicle ${quote(this.problem.vehicles[trial.vehicle].id)} could serve it for ${brief(extra)} more`;
    if (prize !== undefined) return { reason: "prize", message: `${offer}, and its prize is ${brief(prize)}` };
    return { reason: "notPlaced", message: `${offer}, unless a rule of your own forbids it; try a longer search` };
  }

  /** The allowed vehicles of these kinds: all that are in use, and one idle vehicle of each kind. */
  private vehiclesToTry(ends: Visit[], kinds: Set<string>): number[] {
    this.insertionBudget -= this.kinds.length;
    const idleKinds = new Set<string>();
    const vehicles: number[] = [];
    for (const [vehicle, kind] of this.kinds.entries()) {
      const isIdle = !this.routes.has(vehicle);
      if (!kinds.has(kind) || (isIdle && idleKinds.has(kind))) continue;
      if (!ends.every((visit) => isVehicleAllowed(visit, vehicle))) continue;
      if (isIdle) idleKinds.add(kind);
      vehicles.push(vehicle);
    }
    return vehicles;
  }

  /**
   * A legal route with these stops in it, the likely cheapest first. If there is none, one that breaks only a relation, or
   * else the route with them at the nearest spot. Undefined if the budget runs out before that is known.
   */
  private bestTrial(stops: Stop[], vehicles: number[]): EvaluatedRoute | undefined {
    let unrelated: EvaluatedRoute | undefined;
    for (const sort of ["plainSpots", "reloadSpots"] as const) {
      const spots = this.collect(vehicles, (filter) => filter[sort](stops, filter.effort + this.insertionBudget));
      for (const spot of spots) {
        const trial = this.trialAt(spot);
        if (trial.breaches.length === 0 && !this.brokenRelation(stops, trial)) return trial;
        if (trial.breaches.length === 0) unrelated ??= trial;
        if (this.insertionBudget <= 0) break;
      }
      if (this.insertionBudget <= 0) return undefined;
    }
    if (unrelated) return unrelated;
    const [nearest] = this.collect(vehicles, (filter) => [filter.nearest(stops)]);
    return nearest && this.trialAt(nearest);
  }

  private brokenRelation(stops: Stop[], trial: EvaluatedRoute): string | undefined {
    const relations = stops.flatMap(({ index }) => this.relationsOf.get(index) ?? []);
    const own = seatsOf(relations.length > 0 ? [trial] : []);
    return relations
      .map((relation) => breachOf(this.problem, relation, (visit) => own.get(visit) ?? this.seats.get(visit)))
      .find(Boolean);
  }

  /** These vehicles' spots, lowest estimate first. */
  private collect(vehicles: number[], find: (filter: SpotFilter) => Spot[]): Spot[] {
    const spots = vehicles.flatMap((vehicle) => {
      const filter = this.filterOf(vehicle);
      const before = filter.effort;
      const found = find(filter);
      this.insertionBudget -= 1 + filter.effort - before + SORTING_EFFORT * found.length;
      return found;
    });
    return spots.sort((a, b) => a.estimate - b.estimate);
  }

  private trialAt(spot: Spot): EvaluatedRoute {
    const { vehicle } = spot;
    const { length: breaks } = this.problem.vehicles[vehicle].breaks;
    const route = this.routes.get(vehicle)?.stops;
    const stops = insertAt(route ?? [], spot);
    this.insertionBudget -= EVALUATION_EFFORT * (stops.length + 1) * (1 + breaks);
    if (!route && stops.every(({ kind }) => kind === "visit")) return this.alone(stops, vehicle);
    const trial = evaluateRoute(this.problem, vehicle, stops, this.notation);
    if (trial.breaches.length === 0 || (breaks === 0 && !this.problem.vehicles[vehicle].endsEmpty)) return trial;
    const other = this.withFreshBreaks(vehicle, stops);
    return isCloser(other, trial) ? other : trial;
  }
}

function peakLoad({ delivery, pickup, shipment }: Visit): number[] {
  return delivery.map((amount, at) => Math.max(amount, pickup[at] + (shipment?.amount[at] ?? 0)));
}

/** Whether `a` gets further down the list of rules than `b`, or misses the same rule by less. */
function isCloser({ breaches: [a] }: EvaluatedRoute, { breaches: [b] }: EvaluatedRoute): boolean {
  if (!a || !b) return b !== undefined;
  return a.rule === b.rule ? a.excess < b.excess : rules.indexOf(a.rule) > rules.indexOf(b.rule);
}
