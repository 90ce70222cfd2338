import { Faults, listSome, quote, suggestion } from "../input/faults.ts";
import type { ShopInput } from "../jobshop/problem/input.ts";
import type { Choice, Operation } from "../jobshop/problem/problem.ts";
import type { Work } from "../report/report.ts";
import { frozenHead } from "../routing/plan/evaluate.ts";
import { missingSkills } from "../routing/plan/rules.ts";
import { orderName, type RoutingInput, visitType, writtenId } from "../routing/problem/input.ts";
import type { RoutingProblem, Visit } from "../routing/problem/problem.ts";
import type { StockInput } from "./detect.ts";
import type { Edits, Pin } from "./edits.ts";

/** The machines that a pinned operation had before, so that its pin can still be changed. */
const unpinned = new WeakMap<Operation, Choice[]>();

export function applyEdits(input: StockInput, { pins, moveCost }: Edits): void {
  const faults = new Faults("request");
  const pin = input.model === "routing" ? routingPinner(input) : shopPinner(input);
  for (const [at, each] of pins.entries()) {
    const cause = pin(each);
    if (cause) faults.add(`pins[${at}]`, cause);
  }
  faults.throwIfAny();
  if (input.data.changeCosts) input.warnings.push("moveCost is not used, as the problem has changeCosts of its own");
  else if (moveCost > 0 && input.model === "jobshop") input.data.changeCosts = { machine: moveCost, time: 0 };
  else if (moveCost > 0) input.data.changeCosts = { vehicle: moveCost, time: 0, tolerance: 0 };
}

/** Returns why a pin cannot be set. */
type Pinner = (pin: Pin) => string | undefined;

function routingPinner({ data }: RoutingInput): Pinner {
  const orders = ordersOf(data);
  const vehicles = new Map(data.vehicles.map((vehicle, index) => [vehicle.id, index]));
  const seen = new Set<Visit[]>();
  return (pin) => {
    if ("job" in pin) return "this is a routing problem; pin a visit or a shipment to a vehicle";
    const [kind, name] = "visit" in pin ? (["visit", pin.visit] as const) : (["shipment", pin.shipment] as const);
    const [ends, vehicle] = [orders[kind].get(name), vehicles.get(pin.vehicle)];
    if (!ends) return `there is no ${kind} ${quote(name)}${suggestion(name, orders[kind].keys())}`;
    if (vehicle === undefined)
      return `there is no vehicle ${quote(pin.vehicle)}${suggestion(pin.vehicle, vehicles.keys())}`;
    if (seen.has(ends)) return `${orderName(ends[0])} is pinned twice`;
    seen.add(ends);
    const obstacle = obstacleTo(data, ends[0], vehicle);
    if (obstacle) return `${orderName(ends[0])} cannot go on ${quote(pin.vehicle)}, which ${obstacle}`;
    for (const end of ends) end.pinnedVehicle = vehicle;
  };
}

function ordersOf({ visits }: RoutingProblem): Record<"visit" | "shipment", Map<string, Visit[]>> {
  const orders = { visit: new Map<string, Visit[]>(), shipment: new Map<string, Visit[]>() };
  for (const visit of visits.filter(({ isPosition }) => !isPosition)) {
    const known = orders[visit.shipment ? "shipment" : "visit"];
    known.set(writtenId(visit), [...(known.get(writtenId(visit)) ?? []), visit]);
  }
  return orders;
}

function obstacleTo({ vehicles }: RoutingProblem, visit: Visit, vehicle: number): string | undefined {
  if (visit.allowedVehicles?.includes(vehicle) === false) return "is not among its allowedVehicles";
  const missing = missingSkills(visit, vehicles[vehicle]);
  return missing.length > 0 ? `lacks the skill ${listSome(missing.map(quote))}` : undefined;
}

function shopPinner({ data: { jobs, operations, machines } }: ShopInput): Pinner {
  const known = new Map(operations.map((each) => [JSON.stringify([jobs[each.job].id, each.id]), each]));
  const pinned = new Set<Operation>();
  return (pin) => {
    if (!("job" in pin)) return "this is a shop; pin an operation of a job to a machine";
    const operation = known.get(JSON.stringify([pin.job, pin.operation]));
    const name = `operation ${quote(pin.operation)} of job ${quote(pin.job)}`;
    if (!operation) return `there is no ${name}`;
    if (pinned.has(operation)) return `${name} is pinned twice`;
    const names = operation.choices.map(({ machine }) => machines[machine].id);
    const choice = operation.choices[names.indexOf(pin.machine)];
    if (!choice) return `${quote(pin.machine)} is not one of the machines of ${name}`;
    pinned.add(operation);
    // Those that must share its machine lose their choices too.
    const { sameMachine } = operation;
    const bound =
      sameMachine === undefined ? [operation] : operations.filter((each) => each.sameMachine === sameMachine);
    for (const each of bound) unpinned.set(each, unpinned.get(each) ?? each.choices);
    operation.choices = [choice];
  };
}

/** Tells each item of a report the vehicles or machines that it may be pinned to, if it has a choice. */
export function offerPins(input: StockInput, work: Work): void {
  const numbers = new Map<string, number | undefined>();
  const choices: string[][] = [];
  const numberOf = (key: string, list: () => string[]): number | undefined => {
    if (!numbers.has(key)) {
      const names = list();
      numbers.set(key, names.length > 1 ? choices.push(names) - 1 : undefined);
    }
    return numbers.get(key);
  };
  work.choices = choices;
  if (input.model === "jobshop") {
    for (const [at, operation] of input.data.operations.entries()) {
      if (operation.frozen) continue;
      const names = (unpinned.get(operation) ?? operation.choices).map(
        ({ machine }) => input.data.machines[machine].id,
      );
      work.items[at].choices = numberOf(JSON.stringify(names), () => names);
    }
    return;
  }
  const { data } = input;
  const visits = new Map(data.visits.map((visit) => [`${visitType(visit)} ${writtenId(visit)}`, visit]));
  const driven = drivenVisits(data);
  for (const item of work.items) {
    const visit = visits.get(`${item.details[0]} ${item.name}`);
    if (!visit || visit.isPosition || driven.has(visit)) continue;
    item.choices = numberOf(JSON.stringify([visit.skills, visit.allowedVehicles]), () =>
      data.vehicles.flatMap((vehicle, index) => (obstacleTo(data, visit, index) ? [] : [vehicle.id])),
    );
  }
}

/** The frozen stops, and the deliveries of what they have put on board. */
function drivenVisits(data: RoutingProblem): Set<Visit> {
  const stops = data.vehicles.flatMap((_, vehicle) => frozenHead(data, vehicle)).filter(({ kind }) => kind === "visit");
  const ends = stops.flatMap(({ index }) => [index, data.visits[index].shipment?.partner ?? index]);
  return new Set(ends.map((index) => data.visits[index]));
}
