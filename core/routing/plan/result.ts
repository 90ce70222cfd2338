import { sum, tidy } from "../../input/numbers.ts";
import {
  type Notation,
  pauseOf,
  placeId,
  type RoutingInput,
  type VisitType,
  visitType,
  writtenId,
} from "../problem/input.ts";
import type { ListedStop } from "../problem/listed-plan.ts";
import type { RoutingProblem, Stop, Vehicle } from "../problem/problem.ts";
import type { Rounding } from "../problem/rounding.ts";
import { type Change, listChanges } from "./changes.ts";
import { type EvaluatedRoute, evaluatePlan } from "./evaluate.ts";
import { type Reason, Reasons } from "./reasons.ts";

type Time = number | string;
export type Load = number | number[] | Record<string, number>;

export interface RoutingPlan {
  model: "routing";
  /** No hard rule is broken. Visits may still be unassigned. */
  feasible: boolean;
  brokenRules: string[];
  rounding?: Rounding;
  cost: number;
  costs: EvaluatedRoute["costs"] & { prizes: number; balance: number; finish?: number };
  totals: Totals & { routes: number; served: number; unassigned: number };
  routes: PlannedRoute[];
  unassigned: ({ type: VisitType; id: string } & Reason)[];
  /** Where there is a starting plan. */
  changes?: Change[];
}

export type Totals = Record<"distance" | "duration" | "driving" | "setup" | "service" | "wait" | "lateness", number>;

export interface PlannedRoute {
  vehicle: string;
  departure: Time;
  end: Time;
  cost: number;
  costs: EvaluatedRoute["costs"];
  totals: Totals;
  stops: PlannedStop[];
}

export interface PlannedStop {
  type: ListedStop["type"] | "start" | "end";
  id?: string;
  place?: string;
  /** Of the leg that ends here. */
  distance: number;
  arrival: Time;
  setup: number;
  wait: number;
  start: Time;
  departure: Time;
  lateness: number;
  /** On departure. */
  load: Load;
}

export function describeRoutes(input: RoutingInput, routes: Stop[][]): RoutingPlan {
  const { data, notation } = input;
  const plan = evaluatePlan(data, routes, notation);
  const reasons = new Reasons(data, plan, notation);
  const { length: unassigned } = plan.unassigned;
  return {
    model: "routing",
    feasible: plan.brokenRules.length === 0,
    brokenRules: plan.brokenRules,
    rounding: input.rounding,
    cost: tidy(plan.cost),
    costs: {
      ...costsOf(plan.routes),
      prizes: tidy(plan.lostPrizes),
      balance: tidy(plan.balanceCost),
      ...(data.finishWeight ? { finish: tidy(plan.finishCost) } : {}),
    },
    totals: {
      routes: plan.routes.length,
      served: sum(plan.routes, ({ stops }) => countVisits(data, stops)),
      unassigned,
      ...totalsOf(plan.routes),
    },
    routes: plan.routes.map((route) => ({
      vehicle: data.vehicles[route.vehicle].id,
      departure: notation.times.write(route.departure),
      end: notation.times.write(route.end),
      cost: tidy(route.cost),
      costs: costsOf([route]),
      totals: totalsOf([route]),
      stops: describeStops(input, route),
    })),
    unassigned: plan.unassigned.map((index) => {
      const visit = data.visits[index];
      return { type: visitType(visit), id: writtenId(visit), ...reasons.of(index) };
    }),
    changes: listChanges(input, plan),
  };
}

export function countVisits({ visits }: RoutingProblem, stops: readonly Stop[]): number {
  return stops.filter(({ kind, index }) => kind === "visit" && !visits[index].isPosition).length;
}

function describeStops(input: RoutingInput, route: EvaluatedRoute): PlannedStop[] {
  const { notation } = input;
  const vehicle = input.data.vehicles[route.vehicle];
  const time = (value: number): Time => notation.times.write(value);
  const stops: PlannedStop[] = [];
  if (vehicle.start !== undefined) {
    const leaves = time(route.departure);
    const times = { arrival: leaves, setup: 0, wait: 0, start: leaves, departure: leaves, lateness: 0 };
    const place = placeId(notation, vehicle.start);
    stops.push({ type: "start", place, distance: 0, ...times, load: writeLoad(notation, route.loads[0]) });
  }
  for (const [at, { task, arrival, wait, start, departure, lateness }] of route.tasks.entries()) {
    if (!task.stop && task.place === undefined) break;
    const listed = task.stop && listStop(input, vehicle, task.stop);
    stops.push({
      type: listed?.type ?? "end",
      id: listed?.id,
      place: task.place === undefined ? undefined : placeId(notation, task.place),
      distance: tidy(task.distance),
      arrival: time(arrival),
      setup: task.setup,
      wait: tidyWait(wait),
      start: time(start),
      departure: time(departure),
      lateness: tidy(lateness),
      load: writeLoad(notation, route.loads[at + 1] ?? route.loads[at]),
    });
  }
  return stops;
}

export function listStop({ data, notation }: RoutingInput, vehicle: Vehicle, { kind, index }: Stop): ListedStop {
  if (kind === "break") return { type: kind, id: pauseOf(vehicle, index).id };
  if (kind === "reload") return { type: kind, id: placeId(notation, vehicle.reloadDepots[index].place) };
  return { type: visitType(data.visits[index]), id: writtenId(data.visits[index]) };
}

function writeLoad({ loads }: Notation, load: number[]): Load {
  if (loads === "number") return tidy(load[0]);
  return loads === "list" ? load.map(tidy) : Object.fromEntries(loads.map((name, at) => [name, tidy(load[at])]));
}

/** A wait is a difference of large times, so its rounding error can be too large for `tidy` alone to drop. */
export function tidyWait(wait: number): number {
  return tidy(Math.round(wait * 1e9) / 1e9);
}

function costsOf(routes: readonly EvaluatedRoute[]): EvaluatedRoute["costs"] {
  const total = (key: keyof EvaluatedRoute["costs"]): number => tidy(sum(routes, ({ costs }) => costs[key] ?? 0));
  const rare = (["work", "overtime", "changes"] as const).filter((key) => routes.some(({ costs }) => key in costs));
  return {
    fixed: total("fixed"),
    distance: total("distance"),
    duration: total("duration"),
    driving: total("driving"),
    lateness: total("lateness"),
    ...Object.fromEntries(rare.map((key) => [key, total(key)])),
  };
}

export function totalsOf(routes: readonly EvaluatedRoute[]): Totals {
  const tasks = routes.flatMap((route) => route.tasks);
  return {
    distance: tidy(sum(routes, ({ distance }) => distance)),
    duration: tidy(sum(routes, ({ duration }) => duration)),
    driving: tidy(sum(routes, ({ driving }) => driving)),
    setup: tidy(sum(tasks, ({ task }) => task.setup)),
    service: tidy(sum(tasks, ({ task }) => task.service)),
    wait: tidyWait(sum(tasks, ({ wait }) => wait)),
    lateness: tidy(sum(tasks, ({ lateness }) => lateness)),
  };
}
