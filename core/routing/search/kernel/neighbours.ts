import { DELIVERY, PICKUP } from "./contract";
import { KINDS_TRIED } from "./parameters";
import { Node, problem } from "./problem";
import { legDuration, measure } from "./travel";
import { Vehicle, vehicles } from "./vehicle";

/** The host fills in the nearest visits, nearest first. Finding them for all at once would slow a hand-over. */
declare function findNeighbours(visit: i32, indices: StaticArray<i32>): void;

export function neighboursOf(visit: Node): StaticArray<Node> {
  if (!visit.neighbours) acquaint(visit);
  return visit.neighbours;
}

function acquaint(visit: Node): void {
  const indices = new StaticArray<i32>(problem.neighbourCount);
  findNeighbours(visit.index, indices);
  for (let rank = 0; rank < indices.length; rank++) indices[rank] = changetype<i32>(problem.nodes[indices[rank]]);
  visit.neighbours = changetype<StaticArray<Node>>(indices);
  // With very many kinds of vehicle it stays 0, so that some are always tried.
  if (vehicles.length > 4 * KINDS_TRIED || visit.kind === DELIVERY) return;
  let least = Infinity;
  for (let kind = 0; kind < vehicles.length; kind++) least = min(least, tripCost(vehicles[kind], visit));
  visit.openingCost = f32(least);
}

function tripCost(vehicle: Vehicle, visit: Node): f64 {
  const last = visit.kind === PICKUP ? visit.partner : visit;
  const cost =
    legCost(vehicle, vehicle.start, visit) + legCost(vehicle, last, vehicle.end) + vehicle.wage * visit.service;
  return last === visit ? cost : cost + legCost(vehicle, visit, last);
}

export function legCost(vehicle: Vehicle, from: Node, to: Node): f64 {
  const distance = measure(vehicle.travel, from, to);
  if (distance === Infinity) return distance;
  return vehicle.distanceRate * distance + (vehicle.drivingRate + vehicle.wage) * vehicle.pace * legDuration;
}
