import { quote } from "../../input/faults.ts";
import { brief, exceeds } from "../../input/numbers.ts";
import { remembering } from "../../input/remembering.ts";
import { vehicleKind } from "../problem/defaults.ts";
import { dimensionSuffix, type Notation } from "../problem/input.ts";
import type { RoutingProblem, Stop, Visit } from "../problem/problem.ts";
import { type EvaluatedPlan, type EvaluatedRoute, evaluateRoute } from "./evaluate.ts";
import { mayServe, missingSkills, type Rule, rules, timeInWords } from "./rules.ts";

export interface Reason {
  /** A rule that no vehicle can keep even with this visit alone, or else why the plan does without it. */
  reason: Rule | "noRoom" | "prize" | "notPlaced" | "notExamined";
  message: string;
}

/** Stops or vehicles to look at in all trials of one sort, so that a huge backlog cannot delay the result. */
const TRIAL_BUDGET = 2_000_000;
/** Evaluating a stop takes about as long as looking at this many. */
const EVALUATION_EFFORT = 30;
/** So few kinds of vehicle are tried whatever the budget. */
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
  private aloneBudget = TRIAL_BUDGET;
  private insertionBudget = TRIAL_BUDGET;

  constructor(
    private readonly problem: RoutingProblem,
    private readonly plan: EvaluatedPlan,
    private readonly notation: Notation,
  ) {
    this.kinds = plan.unassigned.length > 0 ? problem.vehicles.map(vehicleKind) : [];
    this.oneOfEachKind = this.distinct([...this.kinds.keys()]);
    this.routes = new Map(plan.routes.map((route) => [route.vehicle, route]));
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
      pinnedVehicle === undefined ? allowedVehicles : [pinnedVehicle].filter((only) => mayServe(ends[0], only));
    if (allowed?.length === 0) return { reason: "allowedVehicles", message: "no vehicle is allowed to serve it" };
    const candidates = allowed ? this.distinct(allowed) : this.oneOfEachKind;
    if (this.aloneBudget <= 0 && candidates.length > FEW_KINDS) {
      return {
        reason: "notExamined",
        message: `${this.plan.unassigned.length} visits are left out, too many to examine each`,
      };
    }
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
    return routes.reduce((best, route) => (isCloser(route, best) ? route : best));
  }

  private crowdedOut(stops: Stop[], ends: Visit[], kinds: Set<string>): Reason {
    const prize = ends[0].prize === undefined ? undefined : ends[0].prize * ends.length;
    const trial = this.insertionBudget > 0 ? this.tryNearest(stops, ends, kinds) : undefined;
    if (trial?.breaches.length) {
      return {
        reason: "noRoom",
        message: `no room in the plan: with it at the nearest spot, ${trial.breaches[0].message}`,
      };
    }
    if (!trial) {
      const { visits } = this.problem;
      const served = `the fleet serves ${visits.length - this.plan.unassigned.length} of ${visits.length} visits`;
      if (prize === undefined) return { reason: "noRoom", message: `no room in the plan: ${served}` };
      return { reason: "prize", message: `no spot was found that is worth its prize of ${brief(prize)}` };
    }
    const extra = trial.cost - (this.routes.get(trial.vehicle)?.cost ?? 0);
    const offer = `vehicle ${quote(this.problem.vehicles[trial.vehicle].id)} could serve it for ${brief(extra)} more`;
    if (prize !== undefined) return { reason: "prize", message: `${offer}, and its prize is ${brief(prize)}` };
    return { reason: "notPlaced", message: `${offer}, unless a rule of your own forbids it; try a longer search` };
  }

  /** The route that these stops lengthen least, with them in it. */
  private tryNearest(stops: Stop[], ends: Visit[], kinds: Set<string>): EvaluatedRoute | undefined {
    let best = { detour: Infinity, vehicle: -1, at: 0 };
    this.insertionBudget -= this.problem.vehicles.length;
    for (const [vehicle, { start, end, profile, frozenStops }] of this.problem.vehicles.entries()) {
      if (!kinds.has(this.kinds[vehicle]) || !ends.every((visit) => mayServe(visit, vehicle))) continue;
      const travel = this.problem.profiles[profile];
      const leg = (from?: number, to?: number): number =>
        from === undefined || to === undefined ? 0 : travel.distance(from, to);
      const tasks = this.routes.get(vehicle)?.tasks ?? [{ task: { place: end, distance: 0, stop: undefined } }];
      let [here, passed] = [start, 0];
      for (let at = 0; at < tasks.length; at++) {
        const { place, distance, stop } = tasks[at].task;
        if (stop?.kind === "break") continue;
        const detour = leg(here, ends[0].place) + leg(ends[ends.length - 1].place, place) - distance;
        if (passed++ >= frozenStops && detour < best.detour) best = { detour, vehicle, at };
        here = place;
      }
      this.insertionBudget -= tasks.length;
    }
    if (best.vehicle < 0) return undefined;
    const route = this.routes.get(best.vehicle)?.stops;
    if (!route) return this.alone(stops, best.vehicle);
    this.insertionBudget -= EVALUATION_EFFORT * route.length;
    return evaluateRoute(this.problem, best.vehicle, route.toSpliced(best.at, 0, ...stops), this.notation);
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
