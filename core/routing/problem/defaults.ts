import type { ShipmentEnd, Vehicle, Visit } from "./problem.ts";

const SPARE_VEHICLES = 10;

/** A visit with no rule but those given. */
export function createVisit(given: Pick<Visit, "id" | "place"> & Partial<Visit>): Visit {
  const none = (given.delivery ?? given.pickup ?? given.shipment?.amount ?? [0]).map(() => 0);
  return {
    id: given.id,
    place: given.place,
    delivery: given.delivery ?? none,
    pickup: given.pickup ?? none,
    shipment: given.shipment,
    service: given.service ?? 0,
    setup: given.setup ?? 0,
    timesByType: given.timesByType,
    windows: given.windows ?? [],
    hasSetupInWindow: given.hasSetupInWindow,
    latenessCost: given.latenessCost,
    release: given.release ?? -Infinity,
    skills: given.skills ?? [],
    allowedVehicles: given.allowedVehicles,
    pinnedVehicle: given.pinnedVehicle,
    priority: given.priority ?? 0,
    prize: given.prize,
  };
}

/** One end of a shipment, whose id in the file need be unique only among pickups, or among deliveries. */
export function createShipmentEnd(given: Parameters<typeof createVisit>[0], end: ShipmentEnd): Visit {
  return createVisit(
    Object.assign({}, given, { id: `${end.role} of ${given.id}`, shipment: { id: given.id, ...end } }),
  );
}

/** A vehicle with no limit but those given, which pays 1 for each unit of distance. */
export function createVehicle(given: Pick<Vehicle, "id"> & Partial<Vehicle>): Vehicle {
  return {
    id: given.id,
    start: given.start,
    end: given.end,
    profile: given.profile ?? 0,
    speedFactor: given.speedFactor ?? 1,
    traffic: given.traffic,
    type: given.type,
    capacity: given.capacity ?? [Infinity],
    skills: given.skills ?? [],
    shift: given.shift ?? { start: 0, end: Infinity },
    leavesAtShiftStart: given.leavesAtShiftStart,
    maxDuration: given.maxDuration ?? Infinity,
    maxDistance: given.maxDistance ?? Infinity,
    maxDriving: given.maxDriving ?? Infinity,
    maxStops: given.maxStops ?? Infinity,
    fixedCost: given.fixedCost ?? 0,
    distanceCost: given.distanceCost ?? 1,
    durationCost: given.durationCost ?? 0,
    drivingCost: given.drivingCost ?? 0,
    workCost: given.workCost ?? 0,
    overtime: given.overtime,
    breaks: given.breaks ?? [],
    rests: given.rests ?? [],
    reloadDepots: given.reloadDepots ?? [],
    maxReloads: given.reloadDepots?.length ? (given.maxReloads ?? Infinity) : 0,
    endsEmpty: given.endsEmpty,
    frozenStops: given.frozenStops ?? 0,
    position: given.position,
  };
}

/** How many such vehicles stand in for a fleet with no limit: more than any good plan uses. */
export function ampleFleetSize(visits: readonly Visit[], vehicle: Vehicle): number {
  const timed = visits.some(({ windows }) => windows.length > 0);
  const limited = Math.min(vehicle.shift.end, vehicle.maxDuration, vehicle.maxDistance) < Infinity;
  const load = visits.reduce((total, { delivery, pickup }) => total + delivery[0] + pickup[0], 0);
  // Twice the bin-packing bound is enough even for next fit.
  const byLoad = 2 * (Math.ceil(load / vehicle.capacity[0]) || 1) + SPARE_VEHICLES;
  return Math.max(1, Math.min(visits.length, timed || limited ? Infinity : byLoad));
}

/** Equal for vehicles that differ in nothing but their id. */
export function vehicleKind(vehicle: Vehicle): string {
  return JSON.stringify({ ...vehicle, id: undefined });
}
