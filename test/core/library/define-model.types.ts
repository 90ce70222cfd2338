/** Run by `npm run typecheck`: each expected error is a mistake that must not compile. */
import {
  count,
  defineModel,
  equal,
  extendModel,
  forEach,
  forEachUniquePair,
  type MatrixSolution,
  matrixCrossListDistance,
  matrixRouteHooks,
  type Stream,
  solve,
  sum,
} from "baton-solver";
import { expectTypeOf } from "vitest";

type Van = { id: string; route: number[]; depot: number; load: number };
type Visit = { id: string; place: number; van?: Van; arrival?: number };
type Plain = { vehicles: Van[]; visits: Visit[]; title: string };
declare const plain: Plain;
declare const withMatrix: Plain & { distances: number[][] };

const base = { name: "x", owners: "vehicles", elements: "visits", list: "route", constraints: () => [] } as const;
const lacking = { ...base, read: () => plain };
const whole = { ...base, read: () => withMatrix };
const timed = (solution: Plain & { minutes: number[] }, element: number): number => solution.minutes[element];

defineModel({ ...whole, route: matrixRouteHooks, crossListDistanceMeter: matrixCrossListDistance });
// @ts-expect-error The solution has no distances.
defineModel({ ...lacking, route: matrixRouteHooks });
// @ts-expect-error The solution has no distances.
defineModel({ ...lacking, crossListDistanceMeter: matrixCrossListDistance });
// @ts-expect-error The solution has no minutes.
defineModel({ ...lacking, precedenceDurationFn: timed });
// @ts-expect-error The solution has no minutes.
defineModel({ ...lacking, precedenceTiming: { release: timed } });
// @ts-expect-error The solution has no minutes.
defineModel({ ...lacking, route: { depot: timed, distance: () => 0 } });
// @ts-expect-error It is no collection.
defineModel({ ...lacking, owners: "title" });
// @ts-expect-error It is no list.
defineModel({ ...lacking, list: "depot" });
// @ts-expect-error It cannot hold an owner.
defineModel({ ...lacking, shadows: { inverse: "arrival" } });
// @ts-expect-error An arrival is a number.
defineModel({ ...lacking, shadows: { cascading: { arrival: () => "noon" } } });
// @ts-expect-error Visits have no such field.
defineModel({ ...lacking, scalar: { entities: "visits", field: "depot", range: () => [1] } });
// @ts-expect-error A constraint needs a name.
defineModel({ ...lacking, constraints: ({ visits }) => [forEach(visits).penalize("soft")] });

const model = defineModel({
  ...base,
  read: (input) => input as Plain & MatrixSolution,
  route: { ...matrixRouteHooks, feasible: ({ title }, _, route) => route.length < title.length },
  crossListDistanceMeter: matrixCrossListDistance,
  shadows: { inverse: "van", aggregates: { load: (_: Plain, visit: Visit) => visit.place } },
  scalar: { entities: "vehicles", field: "depot", range: ({ title }) => [title.length] },
  constraints: ({ visits }: Plain) => [forEach(visits).penalize("soft").named("x")],
  describe: ({ title }) => ({ title }),
});
const { plan } = await solve(model.open({}));
expectTypeOf(plan.title).toEqualTypeOf<string>();
expectTypeOf(plan.feasible).toEqualTypeOf<boolean>();

const placeOf = (visit: Visit): number => visit.place;
const [visits, vans] = [forEach(plain.visits), forEach(plain.vehicles)];
const joined = visits.join(
  vans,
  equal(
    (visit) => visit.place,
    (van) => van.depot,
  ),
  (visit, van) => visit.place < van.load,
);
expectTypeOf(joined).toEqualTypeOf<Stream<[Visit, Van]>>();
expectTypeOf(joined.ifNotExists(vans, (visit, van, other) => visit.place + van.load < other.load)).toEqualTypeOf(
  joined,
);
expectTypeOf(
  forEachUniquePair(
    plain.visits,
    equal((visit) => visit.van),
  ),
).toEqualTypeOf<Stream<[Visit, Visit]>>();
const byVan = joined.groupBy(
  (visit) => visit.van,
  count(),
  sum((_, van) => van.load),
);
expectTypeOf(byVan).toEqualTypeOf<Stream<[Van, number, number]>>();
const byTwo = visits.groupBy(
  [(visit) => visit.van, (visit) => visit.id],
  sum((visit) => visit.place),
);
expectTypeOf(byTwo).toEqualTypeOf<Stream<[Van, string, number]>>();
expectTypeOf(visits.groupBy([], count())).toEqualTypeOf<Stream<[number]>>();
visits.groupBy(
  [],
  // @ts-expect-error A visit has no load.
  sum((visit) => visit.load),
);
visits.join(
  vans,
  // @ts-expect-error A van has no place.
  (visit, van) => visit.place === van.place,
);
// @ts-expect-error The sides differ, so each needs a key of its own.
visits.join(vans, equal<[Visit]>(placeOf));
// @ts-expect-error There is no such level.
visits.penalize("medium");

extendModel("jobshop", {
  name: "x",
  constraints: ({ operations }) => [forEach(operations).penalize("soft").named("x")],
});
// @ts-expect-error A shop has no visits.
extendModel("jobshop", { name: "x", constraints: ({ visits }) => [forEach(visits).penalize("soft").named("x")] });
