import { sum } from "../../input/numbers.ts";
import { plainNotation } from "../problem/input.ts";
import type { RoutingProblem, Stop } from "../problem/problem.ts";
import { placeBreaks, waysToEnd } from "./breaks.ts";
import { type EvaluatedRoute, evaluateRoute, frozenHead } from "./evaluate.ts";
import { withoutBreaks } from "./tasks.ts";

/** Stops to evaluate for one vehicle, in looking for a better order of its deliveries. */
const REORDERING_BUDGET = 50_000;
/** Up to so many deliveries, every order is tried. */
const FEW_DELIVERIES = 5;

/**
 * The least that a vehicle with frozen stops must do: those stops, the deliveries of the shipments on board, its
 * breaks and the way home, in an order that breaks few rules.
 */
export function committedRoute(problem: RoutingProblem, vehicle: number): readonly Stop[] {
  const head = frozenHead(problem, vehicle);
  const owed = owedAfter(problem, head);
  const closes = (visit: number): number => problem.visits[visit].windows.at(-1)?.end ?? Number.MAX_VALUE;
  const byDeadline = [...owed].sort((a, b) => closes(a) - closes(b));
  const evaluate = (stops: readonly Stop[]): EvaluatedRoute => evaluateRoute(problem, vehicle, stops, plainNotation);
  const delivering = (order: readonly number[]): EvaluatedRoute => {
    const stops = [...head, ...order.map((index): Stop => ({ kind: "visit", index }))];
    return waysToEnd(problem, problem.vehicles[vehicle], stops)
      .map((way) => evaluate(placeBreaks(problem, problem.vehicles[vehicle], way)))
      .reduce((best, route) => (isMilder(route, best) ? route : best));
  };

  const planned = (problem.startingRoutes?.[vehicle] ?? []).flatMap(({ kind, index }) =>
    kind === "visit" && owed.has(index) ? [index] : [],
  );
  const asPlanned = delivering([...new Set([...planned, ...byDeadline])]);
  if (asPlanned.breaches.length === 0 || owed.size < 2) return asPlanned.stops;
  const found = bestOrder(byDeadline, delivering);
  // On a tie the earlier plan has no say, so that `check` relaxes the same rules with that plan or without it.
  return asPlanned.breaches.length < found.breaches.length ? asPlanned.stops : found.stops;
}

/** What is left of a starting route once the search has taken out all that it may, to mend it. */
export function strippedRoute(problem: RoutingProblem, vehicle: number): Stop[] {
  const head = frozenHead(problem, vehicle);
  const owed = owedAfter(problem, head);
  const rest = withoutBreaks(problem.startingRoutes?.[vehicle] ?? []).slice(head.length);
  const stays = ({ kind, index }: Stop, at: number): boolean =>
    kind === "visit" ? owed.has(index) : at === rest.length - 1 && problem.vehicles[vehicle].endsEmpty === true;
  return [...head, ...rest.filter(stays)];
}

/** The deliveries of the shipments that are on board. */
function owedAfter({ visits }: RoutingProblem, head: readonly Stop[]): Set<number> {
  const owed = new Set<number>();
  for (const { kind, index } of head) {
    const shipment = kind === "visit" ? visits[index].shipment : undefined;
    if (shipment?.role === "pickup") owed.add(shipment.partner);
    else if (shipment) owed.delete(index);
  }
  return owed;
}

function bestOrder(first: number[], delivering: (order: readonly number[]) => EvaluatedRoute): EvaluatedRoute {
  let best = { order: first, route: delivering(first) };
  let budget = REORDERING_BUDGET;
  const attempt = (order: number[]): void => {
    const route = delivering(order);
    budget -= route.tasks.length;
    if (isMilder(route, best.route)) best = { order, route };
  };
  if (first.length <= FEW_DELIVERIES) for (const order of permutations(first)) attempt(order);
  else {
    for (let before: typeof best | undefined; before !== best; ) {
      before = best;
      for (const from of first.keys()) {
        for (let to = 0; to < first.length && budget > 0; to++) {
          if (to !== from) attempt(best.order.toSpliced(from, 1).toSpliced(to, 0, best.order[from]));
        }
      }
    }
  }
  return best.route;
}

function permutations(items: number[]): number[][] {
  if (items.length < 2) return [items];
  return items.flatMap((item, at) => permutations(items.toSpliced(at, 1)).map((rest) => [item, ...rest]));
}

function isMilder(a: EvaluatedRoute, b: EvaluatedRoute): boolean {
  const cutOff = ({ breaches }: EvaluatedRoute): number => sum(breaches, ({ rule }) => Number(rule === "noRoad"));
  const excess = ({ breaches }: EvaluatedRoute): number => sum(breaches, (breach) => breach.excess);
  return (cutOff(a) - cutOff(b) || a.breaches.length - b.breaches.length || excess(a) - excess(b)) < 0;
}
