import { Faults, quote } from "../../input/faults.ts";
import { Ids, itemPlace } from "../../input/ids.ts";
import { compiled, lengthOf, validate } from "../../input/json.ts";
import { checkLimit } from "../../input/limits.ts";
import { sum } from "../../input/numbers.ts";
import { type Moment, mergeWindows, TimeScale } from "../../input/times.ts";
import { createShipmentEnd, createVehicle, createVisit } from "./defaults.ts";
import { Dimensions } from "./dimensions.ts";
import type { RoutingInput } from "./input.ts";
import { Places } from "./places.ts";
import type { TimeWindow, TrafficPeriod, Vehicle, Visit } from "./problem.ts";
import { readRelations } from "./relations.ts";
import type { Rounding } from "./rounding.ts";
import {
  type CallJson,
  type OrderJson,
  type RoutingJson,
  routingSchema,
  type VehicleJson,
  type WindowJson,
} from "./schema.ts";
import { coverAllTime } from "./traffic.ts";

const HOUR = 3600;

export function readRoutingJson(
  value: Record<string, unknown>,
  name: string,
  rounding?: Rounding,
  servers: readonly string[] = [],
): RoutingInput {
  checkLimit(name, lengthOf(value.visits) + 2 * lengthOf(value.shipments), "stops");
  checkLimit(name, lengthOf(value.vehicles), "vehicles");
  checkLimit(name, Object.keys(value.profiles ?? {}).length, "profiles");
  const json = validate(compiled(routingSchema), value, name);
  checkLimit(
    name,
    sum(json.vehicles, ({ count = 1 }) => count),
    "vehicles",
  );
  return new Resolver(json, name).resolve(rounding ?? "none", servers);
}

/** Turns ids into indices, and times and loads into numbers. */
class Resolver {
  private readonly faults: Faults;
  private readonly places: Places;
  private readonly dimensions: Dimensions;
  private readonly times: TimeScale;
  private readonly vehicleIds: Ids;
  /** The vehicles that each id stands for: several, for an entry with a `count`. */
  private readonly vehicleGroups: number[][] = [];
  private readonly unions = new Map<string, number[]>();

  constructor(
    private readonly json: RoutingJson,
    name: string,
  ) {
    const { vehicles, visits, shipments } = json;
    this.faults = new Faults(name);
    this.places = new Places(json, name, this.faults);
    this.vehicleIds = new Ids("vehicle", this.faults);
    const loads = [
      ...vehicles.map(({ capacity }) => capacity),
      ...visits.map(({ delivery, pickup }) => delivery ?? pickup),
      ...shipments.map(({ amount }) => amount),
    ];
    this.dimensions = new Dimensions(
      loads.find((load) => load !== undefined),
      name,
      this.faults,
    );
    this.times = TimeScale.covering(
      statedTimes(json),
      vehicles.some(({ shift }) => !shift?.start),
      this.faults,
    );
  }

  resolve(wanted: Rounding, servers: readonly string[]): RoutingInput {
    const { json, faults, dimensions, times } = this;
    const vehicles = this.fleet();
    const visits = this.visits();
    const relations = json.relations.length > 0 ? readRelations(json.relations, visits, faults) : undefined;
    const { vehicle = 0, perHour = 0, tolerance = 0 } = json.changeCosts ?? {};
    const { rounding, roads, ...travel } = this.places.travel(wanted, servers);
    faults.throwIfAny();
    return {
      model: "routing",
      data: {
        ...travel,
        visits,
        vehicles,
        balanceWeight: json.balanceCostPerHour / HOUR,
        finishWeight: json.finishCostPerHour && json.finishCostPerHour / HOUR,
        relations,
        changeCosts: json.changeCosts && { vehicle, time: perHour / HOUR, tolerance },
      },
      notation: { times, places: this.places.list, isOnGlobe: this.places.isOnGlobe, loads: dimensions.form },
      warnings: [],
      startingPlan: json.startingPlan,
      rounding,
      roads,
    };
  }

  private fleet(): Vehicle[] {
    const fleet: Vehicle[] = [];
    const traffic = Object.keys(this.json.profiles).map((name) => this.traffic(name));
    for (const [index, json] of this.json.vehicles.entries()) {
      const where = itemPlace("vehicles", index, json.id);
      const name = (id: string, group: number[]): void =>
        this.vehicleIds.add(id, this.vehicleGroups.push(group) - 1, where);
      const vehicle = this.vehicle(json, where);
      vehicle.traffic = traffic[vehicle.profile];
      if (json.count === undefined) name(json.id, [fleet.push(vehicle) - 1]);
      else {
        const ids = Array.from({ length: json.count }, (_, copy) => `${json.id}-${copy + 1}`);
        const group = ids.map((id) => fleet.push({ ...vehicle, id }) - 1);
        name(json.id, group);
        for (const [copy, id] of ids.entries()) name(id, [group[copy]]);
      }
    }
    return fleet;
  }

  private vehicle(json: VehicleJson, where: string): Vehicle {
    const { places, faults } = this;
    const { fixed, perDistance, perHour, perDrivingHour } = json.costs ?? {};
    const { breaks = [], reloads = [], overtime, position } = json;
    Ids.of("break", breaks, `${where}.breaks`, faults);
    const reloadDepots = reloads.map(({ place, service = 0 }) => ({
      place: places.find(place, `${where}.reloads`),
      service,
    }));
    if (new Set(reloadDepots.map(({ place }) => place)).size < reloads.length)
      faults.add(where, "reloads names a place twice");
    if (json.maxReloads && reloads.length === 0) faults.add(where, "maxReloads needs reloads, to say where");
    if (json.endsEmpty && (reloads.length === 0 || json.maxReloads === 0))
      faults.add(where, "endsEmpty needs reloads, to say where it unloads, and a maxReloads above 0");
    if (overtime && overtime.perHour < (perHour ?? 0))
      faults.add(`${where}.overtime`, `perHour is the whole rate, and must be at least the usual ${perHour}`);
    if (position && (json.count ?? 1) > 1) faults.add(where, "position is for one vehicle, not for a count of them");
    const shift = this.window(json.shift ?? {}, this.times.dayStart);
    if (shift.end < shift.start) faults.add(where, "its shift needs a start, as it ends before 0");
    return createVehicle({
      ...json,
      start: json.start === undefined ? undefined : places.find(json.start, `${where}.start`),
      end: json.end === undefined ? undefined : places.find(json.end, `${where}.end`),
      profile: places.findProfile(json.profile, where),
      capacity: this.dimensions.capacity(json.capacity, `${where}.capacity`),
      shift,
      fixedCost: fixed,
      distanceCost: perDistance ?? (perHour === undefined && perDrivingHour === undefined ? 1 : 0),
      durationCost: (perHour ?? 0) / HOUR,
      drivingCost: (perDrivingHour ?? 0) / HOUR,
      overtime: overtime && { after: overtime.after, cost: (overtime.perHour - (perHour ?? 0)) / HOUR },
      ...this.breaks(breaks, `${where}.breaks`),
      reloadDepots,
      position: position && {
        place: places.find(position.place, `${where}.position`),
        time: this.times.read(position.time),
      },
    });
  }

  private breaks(listed: NonNullable<VehicleJson["breaks"]>, where: string): Pick<Vehicle, "breaks" | "rests"> {
    const { breaks, rests }: Pick<Vehicle, "breaks" | "rests"> = { breaks: [], rests: [] };
    for (const [
      at,
      { id, duration, timeWindows, lapses, afterDriving = Infinity, afterWork = Infinity },
    ] of listed.entries()) {
      const fault = (cause: string): void => this.faults.add(itemPlace(where, at, id), cause);
      if (Math.min(afterDriving, afterWork) === Infinity) {
        if (lapses && !timeWindows) fault("lapses needs timeWindows");
        breaks.push({ id, duration, windows: this.windows(timeWindows), ...(lapses && { lapses }) });
        continue;
      }
      if (timeWindows || lapses)
        fault("a break that falls due after driving or work has no timeWindows, and does not lapse");
      if (duration === 0) fault("a break that falls due after driving or work needs a duration above 0");
      rests.push({ id, duration, afterDriving, afterWork });
    }
    for (const key of ["afterDriving", "afterWork"] as const)
      if (rests.filter((rest) => rest[key] < Infinity).length > 1)
        this.faults.add(where, `only one break may have ${key}`);
    return { breaks, rests };
  }

  private traffic(profile: string): TrafficPeriod[] | undefined {
    const periods = (this.json.profiles[profile].traffic ?? [])
      .map((period, at) => ({ ...this.window(period, -Infinity), factor: period.factor, at }))
      .sort((a, b) => a.start - b.start || a.end - b.end);
    for (const [rank, { start, at }] of periods.entries()) {
      if (start < periods[rank - 1]?.end)
        this.faults.add(`profiles.${profile}.traffic[${at}]`, `overlaps traffic[${periods[rank - 1].at}]`);
    }
    return coverAllTime(periods);
  }

  private visits(): Visit[] {
    const { json, faults, dimensions } = this;
    Ids.of("visit", json.visits, "visits", faults);
    Ids.of("shipment", json.shipments, "shipments", faults);
    const visits = json.visits.map((visit, index) => {
      const where = itemPlace("visits", index, visit.id);
      // An object that begins with a spread gets a hidden class of its own in Node 20, which makes it slow and large.
      return createVisit(
        Object.assign(this.order(visit, [], where), this.call(visit, where), {
          delivery: dimensions.load(visit.delivery, `${where}.delivery`),
          pickup: dimensions.load(visit.pickup, `${where}.pickup`),
        }),
      );
    });
    for (const [index, shipment] of json.shipments.entries()) {
      const where = itemPlace("shipments", index, shipment.id);
      const amount = dimensions.load(shipment.amount, `${where}.amount`);
      const order = this.order(shipment, [shipment.pickup, shipment.delivery], where);
      const prize = shipment.prize === undefined ? undefined : shipment.prize / 2;
      const ride = shipment.maxRideTime === undefined ? {} : { maxRideTime: shipment.maxRideTime };
      const first = visits.length;
      for (const role of ["pickup", "delivery"] as const) {
        const partner = role === "pickup" ? first + 1 : first;
        const call = this.call(shipment[role], `${where}.${role}`);
        visits.push(createShipmentEnd(Object.assign(call, order, { prize }), { role, partner, amount, ...ride }));
      }
    }
    return visits;
  }

  private order(json: OrderJson, ends: CallJson[], where: string): Pick<Visit, "id"> & Partial<Visit> {
    const { id, skills, priority, prize, release } = json;
    const find = (vehicle: string, key: string): number => this.vehicleIds.find(vehicle, `${where}.${key}`);
    const allowedVehicles =
      json.allowedVehicles && this.union(json.allowedVehicles.map((one) => find(one, "allowedVehicles")));

    // One vehicle serves a whole shipment, so a pin on one end holds for both.
    const [pin, otherPin] = new Set([json, ...ends].flatMap(({ pinnedVehicle }) => pinnedVehicle ?? []));
    const [pinnedVehicle, ...copies] = pin === undefined ? [] : this.vehicleGroups[find(pin, "pinnedVehicle")];
    if (otherPin !== undefined) this.faults.add(where, `is pinned to both ${quote(pin)} and ${quote(otherPin)}`);
    if (copies.length > 0)
      this.faults.add(where, `${quote(pin)} is several vehicles; pin to one, such as ${quote(`${pin}-1`)}`);
    if (pin !== undefined && allowedVehicles?.includes(pinnedVehicle) === false) {
      this.faults.add(where, `is pinned to ${quote(pin)}, which is not among its allowedVehicles`);
    }
    return {
      id,
      skills,
      priority,
      prize,
      release: release && this.times.read(release),
      allowedVehicles,
      pinnedVehicle,
    };
  }

  /** Visits that name the same vehicles share one list, since one name may stand for thousands. */
  private union(groups: number[]): number[] {
    const key = String(groups);
    const vehicles =
      this.unions.get(key) ?? [...new Set(groups.flatMap((group) => this.vehicleGroups[group]))].sort((a, b) => a - b);
    this.unions.set(key, vehicles);
    return vehicles;
  }

  private call(json: CallJson, where: string): Pick<Visit, "place"> & Partial<Visit> {
    const { service, setup, timeWindows, latenessCostPerHour } = json;
    if (latenessCostPerHour !== undefined && !timeWindows)
      this.faults.add(where, "latenessCostPerHour needs timeWindows");
    return {
      place: this.places.find(json.place, `${where}.place`),
      service,
      setup,
      windows: this.windows(timeWindows),
      latenessCost: latenessCostPerHour === undefined ? undefined : latenessCostPerHour / HOUR,
    };
  }

  private windows(windows: WindowJson[] = []): TimeWindow[] {
    // Nothing happens before the origin, so 0 is as good as no bound.
    return mergeWindows(windows.map((window) => this.window(window, 0)));
  }

  private window({ start, end }: WindowJson, earliest: number): TimeWindow {
    return { start: start ? this.times.read(start) : earliest, end: end ? this.times.read(end) : Infinity };
  }
}

function statedTimes({ vehicles, visits, shipments, profiles }: RoutingJson): Moment[] {
  const timed = [
    ...vehicles.flatMap(({ breaks = [] }) => breaks),
    ...visits,
    ...shipments.flatMap(({ pickup, delivery }) => [pickup, delivery]),
  ];
  const windows = [...vehicles.map(({ shift = {} }) => shift), ...timed.flatMap(({ timeWindows = [] }) => timeWindows)];
  const releases = [...visits, ...shipments].map(({ release }) => release);
  const periods = Object.values(profiles).flatMap(({ traffic = [] }) => traffic);
  const positions = vehicles.map(({ position }) => position?.time);
  return [...[...windows, ...periods].flatMap(({ start, end }) => [start, end]), ...releases, ...positions].filter(
    (time) => time !== undefined,
  );
}
