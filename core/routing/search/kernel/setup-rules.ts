// The calls by which the host describes the rules that few problems have.

import { TOLERANCE } from "./contract";
import { finish } from "./finish";
import { Node, problem } from "./problem";
import { relate } from "./relations";
import { exchange } from "./setup";
import { Period } from "./traffic";
import { Vehicle } from "./vehicle";

export function setTimeline(patience: i32, finishWeight: f64, dawn: f64): void {
  problem.patience = patience;
  finish.weight = finishWeight;
  finish.dawn = dawn;
}

export function setExact(node: Node, exact: Node, maxRide: f64, timesByType: usize, hasSetupInWindow: bool): void {
  node.exact = exact;
  node.maxRide = exact.maxRide = maxRide;
  exact.timesByType = timesByType;
  exact.hasSetupInWindow = hasSetupInWindow;
}

export function setPromise(exact: Node, from: f64, to: f64, rate: f64): void {
  exact.promiseFrom = from;
  exact.promiseTo = to;
  exact.promiseRate = rate;
}

export function setHome(node: Node, route: i32, fee: f64): void {
  node.home = route;
  node.fee = fee;
}

/** `maxLoad` is the address of its limits, or 0. */
export function setBreak(pause: Node, lapses: bool, maxLoad: usize): void {
  pause.lapses = lapses;
  pause.loads = maxLoad;
}

/** Takes the members' indices from the exchange. */
export function addRelation(kind: i32, count: i32): void {
  const members = new StaticArray<Node>(count);
  for (let rank = 0; rank < count; rank++) members[rank] = problem.nodes[exchange[rank]];
  relate(kind, members);
}

export function setRests(vehicle: Vehicle, drivingSpell: f64, drivingRest: f64, workSpell: f64, workRest: f64): void {
  vehicle.drivingSpell = drivingSpell;
  vehicle.drivingRest = drivingRest;
  vehicle.workSpell = workSpell;
  vehicle.workRest = workRest;
}

/** Its rests must be set. */
export function setDriving(
  vehicle: Vehicle,
  traffic: Period,
  usualFactor: f64,
  type: i32,
  maxLength: f64,
  mindsTime: bool,
): void {
  vehicle.traffic = traffic;
  vehicle.usualFactor = usualFactor;
  vehicle.type = type;
  vehicle.maxLength = maxLength + TOLERANCE;
  vehicle.mindsTime = mindsTime;
  vehicle.isSteady = traffic.end === Infinity && min(vehicle.drivingSpell, vehicle.workSpell) === Infinity;
}
