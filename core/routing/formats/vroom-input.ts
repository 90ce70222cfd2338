import { Faults } from "../../input/faults.ts";
import { Ids, itemPlace } from "../../input/ids.ts";
import { compiled, lengthOf, validate } from "../../input/json.ts";
import { checkLimit } from "../../input/limits.ts";
import { sum } from "../../input/numbers.ts";
import { mergeWindows, parseMoment, TimeScale } from "../../input/times.ts";
import { createShipmentEnd, createVehicle, createVisit } from "../problem/defaults.ts";
import { Dimensions } from "../problem/dimensions.ts";
import type { RoutingInput, VroomEcho, VroomLabel } from "../problem/input.ts";
import type { TimeWindow, Vehicle, Visit } from "../problem/problem.ts";
import { listSteps, type VroomJson, type VroomTask, type VroomVehicle, vroomSchema } from "./vroom-schema.ts";
import { boundSetups, timesOf } from "./vroom-tasks.ts";
import { VroomTravel } from "./vroom-travel.ts";
import { dropUnknownKeys } from "./vroom-unknown-keys.ts";

export function readVroom(value: Record<string, unknown>, name: string, servers: readonly string[] = []): RoutingInput {
  checkLimit(name, lengthOf(value.jobs) + 2 * lengthOf(value.shipments), "stops");
  checkLimit(name, lengthOf(value.vehicles), "vehicles");
  const doubts = dropUnknownKeys(vroomSchema, value);
  return new VroomReader(validate(compiled(vroomSchema), value, name), name, doubts).read(servers);
}

class VroomReader {
  private readonly faults: Faults;
  private readonly travel: VroomTravel;
  private readonly dimensions: Dimensions;
  private readonly times: TimeScale;
  private readonly tasks: VroomTask[];
  private readonly types: (string | undefined)[];
  /** One of each type and set of skills. */
  private readonly fleet: VroomVehicle[];

  constructor(
    private readonly json: VroomJson,
    private readonly name: string,
    private readonly doubts: string[],
  ) {
    const { jobs, shipments, vehicles } = json;
    this.faults = new Faults(name);
    this.travel = new VroomTravel(json, name, this.faults);
    this.tasks = [...jobs, ...shipments.flatMap(({ pickup, delivery }) => [pickup, delivery])];
    this.fleet = [
      ...new Map(vehicles.map((vehicle) => [JSON.stringify([vehicle.type, vehicle.skills]), vehicle])).values(),
    ];
    const isTyped = this.tasks.some((task) => task.setup_per_type || task.service_per_type);
    this.types = isTyped ? [...new Set(vehicles.map(({ type }) => type))] : [];
    const loads = [
      ...vehicles.map(({ capacity }) => capacity),
      ...jobs.flatMap(({ delivery, pickup, amount }) => (delivery || pickup ? [delivery, pickup] : [amount])),
      ...shipments.map(({ amount }) => amount),
    ];
    this.dimensions = new Dimensions(
      loads.find((load) => load?.length),
      name,
      this.faults,
    );
    const starts = [...this.tasks, ...vehicles.flatMap(({ breaks }) => breaks)]
      .flatMap(({ time_windows = [] }) => time_windows)
      .concat(vehicles.map(({ time_window }) => time_window ?? [0, 0]))
      .flatMap(([start]) => parseMoment(start) ?? []);
    this.times = TimeScale.covering(starts, false, this.faults);
  }

  read(servers: readonly string[]): RoutingInput {
    const { json, travel } = this;
    Ids.of("vehicle", json.vehicles, "vehicles", this.faults);
    const vehicles = json.vehicles.map((vehicle, index) =>
      this.vehicle(vehicle, itemPlace("vehicles", index, vehicle.id)),
    );
    const visits = this.visits();
    this.faults.throwIfAny();
    boundSetups(visits, vehicles);

    const { profiles, metres, points, roads } = travel.travel(servers);
    const vroom: VroomEcho = {
      visits: this.tasks.map(({ description, location, location_index }) => ({
        description,
        location,
        location_index,
      })),
      vehicles: json.vehicles.map((vehicle, index) => ({
        description: vehicle.description,
        ...endsOf(vehicle),
        breaks: vehicle.breaks.map(({ description }) => ({ description })),
        metres: metres[vehicles[index].profile],
      })),
    };
    const routes = json.vehicles.flatMap(({ id, steps }) => (steps ? [{ vehicle: id, stops: listSteps(steps) }] : []));
    return {
      model: "routing",
      data: { placeCount: travel.places.length, points, profiles, visits, vehicles, balanceWeight: 0 },
      notation: {
        times: this.times,
        places: travel.places,
        loads: this.dimensions.form,
      },
      warnings: [...travel.warnings, ...[...new Set(this.doubts)].map((doubt) => `${this.name}: ${doubt}`)],
      startingPlan: routes.length > 0 ? { routes, unassigned: [] } : undefined,
      vroom,
      roads,
    };
  }

  private vehicle(json: VroomVehicle, where: string): Vehicle {
    const [start, end] = Object.entries(endsOf(json)).map(([key, label]) =>
      label.location || label.location_index !== undefined ? this.travel.find(label, key, where) : undefined,
    );
    Ids.of("break", json.breaks, `${where}.breaks`, this.faults);
    const capacity = this.dimensions.capacity(given(json.capacity), `${where}.capacity`);
    const rates = this.travel.rates(json, where);
    return createVehicle({
      id: json.id,
      start,
      end,
      ...rates,
      speedFactor: json.speed_factor,
      capacity,
      type: Math.max(0, this.types.indexOf(json.type)),
      skills: json.skills,
      shift: this.windows([json.time_window ?? [0, Infinity]])[0],
      maxStops: json.max_tasks,
      // VROOM counts a break as a task.
      fixedCost: (json.costs.fixed ?? 0) + rates.workCost * sum(json.breaks, ({ service }) => service),
      breaks: json.breaks.map(({ id, service, time_windows, max_load }, at) => {
        const maxLoad = this.dimensions.capacity(given(max_load), `${where}.breaks[${at}].max_load`);
        const binds = maxLoad.some((most, dimension) => most < capacity[dimension]);
        return { id, duration: service, windows: this.windows(time_windows), ...(binds && { maxLoad }) };
      }),
    });
  }

  private visits(): Visit[] {
    const { json, faults, dimensions } = this;
    Ids.of("job", json.jobs, "jobs", faults);
    const visits = json.jobs.map((job, index) => {
      const where = itemPlace("jobs", index, job.id);
      const isModern = job.delivery || job.pickup;
      if (job.amount && isModern) this.doubts.push("a job's amount is not used where it has a delivery or a pickup");
      return createVisit(
        Object.assign(this.task(job, job.skills, where), {
          delivery: dimensions.load(given(isModern ? job.delivery : job.amount), `${where}.delivery`),
          pickup: dimensions.load(given(job.pickup), `${where}.pickup`),
          skills: job.skills,
          priority: job.priority,
        }),
      );
    });
    const ids = { pickup: new Ids("pickup", faults), delivery: new Ids("delivery", faults) };
    for (const [index, { skills, priority, ...shipment }] of json.shipments.entries()) {
      const amount = dimensions.load(given(shipment.amount), `shipments[${index}].amount`);
      for (const role of ["pickup", "delivery"] as const) {
        const where = `shipments[${index}].${role}`;
        const partner = visits.length + (role === "pickup" ? 1 : -1);
        ids[role].add(shipment[role].id, index, where);
        visits.push(
          createShipmentEnd(
            { skills, priority, ...this.task(shipment[role], skills, where) },
            { role, partner, amount },
          ),
        );
      }
    }
    return visits;
  }

  private task(
    json: VroomTask,
    skills: string[] | undefined,
    where: string,
  ): Pick<Visit, "id" | "place"> & Partial<Visit> {
    const { id, time_windows } = json;
    return {
      id,
      place: this.travel.find(json, "location", where),
      ...timesOf(json, skills ?? [], this.types, this.fleet),
      windows: this.windows(time_windows),
    };
  }

  private windows(windows: [number, number][] = []): TimeWindow[] {
    const read = (seconds: number): number => this.times.read({ seconds });
    return mergeWindows(windows.map(([start, end]) => ({ start: read(start), end: read(end) })));
  }
}

function endsOf({ start, start_index, end, end_index }: VroomVehicle): { start: VroomLabel; end: VroomLabel } {
  return { start: { location: start, location_index: start_index }, end: { location: end, location_index: end_index } };
}

/** VROOM reads an empty list of amounts as none. */
function given(amounts: number[] | undefined): number[] | undefined {
  return amounts?.length ? amounts : undefined;
}
