import type { ExtraConstraints } from "../engine/model/constraint.ts";
import { quote } from "../input/faults.ts";
import { InputError } from "../input/input-error.ts";
import { machine as machineSchema, shopSchema } from "../jobshop/problem/schema.ts";
import type { ShopSolution } from "../jobshop/search/model.ts";
import { evaluateRoute } from "../routing/plan/evaluate.ts";
import { plainNotation, visitType, writtenId } from "../routing/problem/input.ts";
import { routingSchema } from "../routing/problem/schema.ts";
import { routeMaker } from "../routing/search/model.ts";
import type { RoutingSolution as EngineSolution, PlannedVehicle } from "../routing/search/solution.ts";
import { checkedConstraints, checkKeys, checkName } from "./definition-checks.ts";
import { ownKey } from "./own-fields.ts";
import type { FieldType, OwnFields, StockExtension } from "./problem.ts";
import type { RoutingSolution, RoutingVehicle, RoutingVisit, StopTiming } from "./routing-solution.ts";

type Collections = { routing: "visits" | "vehicles"; jobshop: "jobs" | "operations" | "machines" };
type FieldsOf<Stock extends keyof Collections> = { [Name in Collections[Stock]]?: Record<string, FieldType> };
type ValueOf<Type> = Type extends "string" ? string : Type extends "number" ? number : boolean;
type Own<Fields, Name> = Name extends keyof Fields
  ? { readonly own: { readonly [Field in keyof Fields[Name]]?: ValueOf<Fields[Name][Field]> } }
  : unknown;
type ShopItem<Name extends keyof ShopSolution, Fields> = ShopSolution[Name][number] & Own<Fields, Name>;

type StockSolutions<Fields> = {
  routing: Omit<RoutingSolution, "vehicles" | "visits"> & {
    readonly vehicles: readonly (RoutingVehicle & Own<Fields, "vehicles">)[];
    readonly visits: readonly (RoutingVisit &
      Own<Fields, "visits"> & { readonly vehicle: Own<Fields, "vehicles"> | undefined })[];
  };
  jobshop: {
    readonly machines: readonly ShopItem<"machines", Fields>[];
    readonly jobs: readonly ShopItem<"jobs", Fields>[];
    readonly operations: readonly (ShopItem<"operations", Fields> & {
      readonly job: Own<Fields, "jobs">;
      machine: Own<Fields, "machines"> | undefined;
    })[];
  };
};

/** A stock model with further constraints, and fields for them to read, to be the default export of a model file. */
export function extendModel<
  Stock extends keyof Collections,
  const Fields extends FieldsOf<Stock> = Record<never, never>,
>(
  stock: Stock,
  options: { name: string; fields?: Fields; constraints: ExtraConstraints<StockSolutions<NoInfer<Fields>>[Stock]> },
): StockExtension {
  if (stock !== "routing" && stock !== "jobshop") {
    throw new InputError(`There is no stock model "${stock}" to extend; choose "routing" or "jobshop"`);
  }
  const { name } = options;
  const fields = options.fields as OwnFields | undefined;
  checkName(name);
  checkKeys(name, options, { name: true, fields: true, constraints: true }, "", true);
  checkFields(name, stock, fields ?? {});
  const checked = checkedConstraints(options.constraints) as ExtraConstraints<unknown>;
  const constraints: StockExtension["constraints"] = (solution, own) => {
    const give = (item: object, ...key: string[]): void => {
      if (fields?.[key[0]]) Object.assign(item, { own: own?.get(ownKey(...key)) ?? {} });
    };
    if (stock === "routing") {
      const { visits, vehicles }: EngineSolution = solution;
      for (const visit of visits) give(visit, "visits", visitType(visit), writtenId(visit));
      for (const vehicle of vehicles) give(vehicle, "vehicles", vehicle.id);
      return checked(publicPartOf(solution));
    }
    const { jobs, machines, operations }: ShopSolution = solution;
    for (const job of jobs) give(job, "jobs", job.id);
    for (const machine of machines) give(machine, "machines", machine.id);
    for (const each of operations) give(each, "operations", each.job.id, each.operation);
    return checked(solution);
  };
  return { name, extends: stock, constraints, fields };
}

function checkFields(model: string, stock: keyof Collections, fields: OwnFields): void {
  const { visits, shipments, vehicles } = routingSchema.shape;
  const job = shopSchema.shape.jobs.element.shape;
  const stockKeys: Record<string, object> =
    stock === "routing"
      ? {
          visits: { ...visits.unwrap().element.shape, ...shipments.unwrap().element.shape },
          vehicles: vehicles.element.shape,
        }
      : { jobs: job, operations: job.operations.element.shape, machines: machineSchema.shape };
  checkKeys(model, fields, stockKeys, "fields.");
  for (const [collection, types = {}] of Object.entries(fields)) {
    for (const [field, type] of Object.entries(types)) {
      const place = `The model ${model}: fields.${collection}.${field}`;
      if (field in stockKeys[collection]) throw new InputError(`${place}: the name is taken; choose another`);
      if (!["string", "number", "boolean"].includes(type))
        throw new InputError(`${place}: expected "string", "number" or "boolean", found ${quote(String(type))}`);
    }
  }
}

function publicPartOf({ problem, vehicles, visits, stops }: EngineSolution): RoutingSolution {
  const { profiles } = problem;
  const owners = new Map<unknown, number>(vehicles.map((vehicle, owner) => [vehicle, owner]));
  // A route that changes is a new array, so what is kept for the old one is never asked for again.
  const timed = new WeakMap<readonly number[], StopTiming[]>();
  let routeOf: ReturnType<typeof routeMaker> | undefined;
  const time = (owner: number): StopTiming[] => {
    routeOf ??= routeMaker(problem);
    const { stops, tasks, loads } = evaluateRoute(problem, owner, routeOf(vehicles[owner].route, owner), plainNotation);
    return stops.flatMap(({ kind }, at) => {
      const { arrival, start, departure } = tasks[at];
      return kind === "visit" || kind === "reload" ? { arrival, start, departure, load: loads[at + 1] } : [];
    });
  };
  return {
    vehicles,
    visits,
    stops,
    distance: ({ profile }: PlannedVehicle, from, to) => profiles[profile].distance(from, to),
    duration: ({ profile, speedFactor }: PlannedVehicle, from, to) =>
      profiles[profile].duration(from, to) / speedFactor,
    timing({ vehicle, position }) {
      if (vehicle === undefined || position === undefined) return undefined;
      if (!timed.has(vehicle.route)) timed.set(vehicle.route, time(owners.get(vehicle) as number));
      return timed.get(vehicle.route)?.[position];
    },
  };
}
