import { sum, tidy } from "../../input/numbers.ts";
import { type EvaluatedRoute, evaluatePlan } from "../plan/evaluate.ts";
import { plus } from "../plan/loads.ts";
import { Reasons } from "../plan/reasons.ts";
import { listStop, tidyWait, totalsOf } from "../plan/result.ts";
import { NO_LINES } from "../plan/route-lines.ts";
import type { RoutingInput } from "../problem/input.ts";
import type { ListedStop } from "../problem/listed-plan.ts";
import type { Stop, TravelProfile } from "../problem/problem.ts";
import { encodePolyline } from "./polyline.ts";

/** VROOM's documented output. Each unassigned task also has a `reason`. `seconds` is the solve time. */
export function writeVroom(input: RoutingInput, routes: Stop[][], seconds = 0, lines = NO_LINES): string {
  const { data, notation, vroom } = input;
  const plan = evaluatePlan(data, routes, notation);
  const reasons = new Reasons(data, plan, notation);
  const written = plan.routes.map((route) => {
    const line = lines.byVehicle.get(route.vehicle);
    return { ...writeRoute(input, route), geometry: line && encodePolyline(line) };
  });
  const distances = written.flatMap(({ distance }) => distance ?? []);
  const output = {
    code: 0,
    warnings: lines.warning && [lines.warning],
    summary: {
      cost: whole(input, plan.cost),
      routes: written.length,
      unassigned: plan.unassigned.length,
      ...summarise(input, plan.routes),
      distance: distances.length > 0 ? tidy(sum(distances, Number)) : undefined,
      // Solve time includes reading the problem, so that is not told apart.
      computing_times: { loading: 0, solving: Math.round(1000 * seconds), routing: 0 },
    },
    unassigned: plan.unassigned.map((index) => ({
      ...identify(listStop(input, data.vehicles[0], { kind: "visit", index })),
      ...vroom?.visits[index],
      reason: reasons.of(index).message,
    })),
    routes: written,
  };
  // Ids travel as strings up to here, so that those past 2^53 keep their digits.
  return `${JSON.stringify(output, undefined, 2).replace(/^( *"(?:id|job|vehicle)": )"(0|[1-9]\d*)"(?=,?$)/gm, "$1$2")}\n`;
}

/** VROOM's clients expect whole seconds, metres and costs. Problems in other formats keep their fractions. */
function whole({ vroom }: RoutingInput, value: number): number {
  return vroom ? Math.round(value) : tidy(value);
}

function identify({ type, id }: ListedStop): { type: string; id: string } {
  return { type: type === "visit" ? "job" : type, id };
}

function summarise(input: RoutingInput, routes: readonly EvaluatedRoute[]) {
  const { visits, vehicles } = input.data;
  const served = routes.flatMap(({ stops }) =>
    stops.filter(({ kind }) => kind === "visit").map(({ index }) => visits[index]),
  );
  const amount = (role: "delivery" | "pickup"): number[] =>
    served
      .map((visit) => (visit.shipment?.role === role ? visit.shipment.amount : visit[role]))
      .reduce(
        (total, load) => plus(total, load),
        vehicles[0].capacity.map(() => 0),
      )
      .map(tidy);
  const { setup, service, driving, wait } = totalsOf(routes);
  return {
    delivery: amount("delivery"),
    // VROOM still writes this older name, and `job` beside a step's id.
    amount: amount("delivery"),
    pickup: amount("pickup"),
    setup: whole(input, setup),
    service: whole(input, service),
    duration: whole(input, driving),
    waiting_time: whole(input, wait),
    priority: sum(served, ({ priority }) => priority),
    violations: [],
  };
}

function writeRoute(input: RoutingInput, route: EvaluatedRoute) {
  const { data, notation, vroom } = input;
  const vehicle = data.vehicles[route.vehicle];
  const echo = vroom?.vehicles[route.vehicle];
  const metres: TravelProfile | undefined = vroom ? echo?.metres : data.profiles[vehicle.profile];
  let [here, driving, distance] = [vehicle.start, 0, 0];
  const step = (label: object, arrival: number, load: number[], { setup = 0, service = 0 } = {}, wait = 0) => ({
    ...label,
    setup: whole(input, setup),
    service: whole(input, service),
    waiting_time: whole(input, tidyWait(wait)),
    load: load.map(tidy),
    arrival: whole(input, notation.times.toNumber(arrival)),
    duration: whole(input, driving),
    violations: [],
    distance: metres && whole(input, distance),
  });

  // A route with no start or no end has these steps all the same, where its first or last task is.
  const labels = route.stops.filter(({ kind }) => kind === "visit").map(({ index }) => vroom?.visits[index]);
  const terminus = (type: "start" | "end"): object => {
    const label = vehicle[type] === undefined ? labels.at(type === "start" ? 0 : -1) : echo?.[type];
    return { type, location: label?.location, location_index: label?.location_index };
  };
  const steps = [step(terminus("start"), route.departure, route.loads[0])];
  for (const [at, timed] of route.tasks.entries()) {
    const { stop, place } = timed.task;
    driving += timed.driving;
    if (metres && here !== undefined && place !== undefined) distance += metres.distance(here, place);
    here = place ?? here;
    const echoed = stop && (stop.kind === "break" ? echo?.breaks : vroom?.visits)?.[stop.index];
    const named = stop && identify(listStop(input, vehicle, stop));
    const label = named ? { ...named, job: stop.kind === "visit" ? named.id : undefined, ...echoed } : terminus("end");
    steps.push(step(label, timed.arrival, route.loads[at + 1] ?? route.loads[at], timed.task, timed.wait));
  }
  return {
    vehicle: vehicle.id,
    description: echo?.description,
    cost: whole(input, route.cost),
    ...summarise(input, [route]),
    distance: metres && whole(input, distance),
    steps,
  };
}
