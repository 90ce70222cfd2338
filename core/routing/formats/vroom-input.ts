import { Faults } from "../../input/faults.ts";
import { Ids, itemPlace } from "../../input/ids.ts";
import { compiled, lengthOf, validate } from "../../input/json.ts";
import { checkLimit } from "../../input/limits.ts";
import { mergeWindows, parseMoment, TimeScale } from "../../input/times.ts";
import { createShipmentEnd, createVehicle, createVisit } from "../problem/defaults.ts";
import { Dimensions } from "../problem/dimensions.ts";
import type { RoutingInput, VroomEcho, VroomLabel } from "../problem/input.ts";
import type { TimeWindow, Vehicle, Visit } from "../problem/problem.ts";
import { listSteps, type VroomJson, type VroomTask, type VroomVehicle, vroomSchema } from "./vroom-schema.ts";
import { VroomTravel } from "./vroom-travel.ts";

export function readVroom(value: Record<string, unknown>, name: string): RoutingInput {
  checkLimit(name, lengthOf(value.jobs) + 2 * lengthOf(value.shipments), "stops");
  checkLimit(name, lengthOf(value.vehicles), "vehicles");
  return new VroomReader(validate(compiled(vroomSchema), value, name), name).read();
}

class VroomReader {
  private readonly faults: Faults;
  private readonly travel: VroomTravel;
  private readonly dimensions: Dimensions;
  private readonly times: TimeScale;
  private readonly tasks: VroomTask[];

  constructor(
    private readonly json: VroomJson,
    name: string,
  ) {
    const { jobs, shipments, vehicles } = json;
    this.faults = new Faults(name);
    this.travel = new VroomTravel(json, name, this.faults);
    this.tasks = [...jobs, ...shipments.flatMap(({ pickup, delivery }) => [pickup, delivery])];
    const loads = [
      ...vehicles.map(({ capacity }) => capacity),
      ...jobs.flatMap(({ delivery, pickup, amount }) => [delivery, pickup, amount]),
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

  read(): RoutingInput {
    const { json, travel } = this;
    Ids.of("vehicle", json.vehicles, "vehicles", this.faults);
    const vehicles = json.vehicles.map((vehicle, index) =>
      this.vehicle(vehicle, itemPlace("vehicles", index, vehicle.id)),
    );
    const visits = this.visits();
    this.faults.throwIfAny();

    const { profiles, metres, points } = travel.travel();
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
      notation: { times: this.times, places: travel.places, loads: this.dimensions.form },
      warnings: [...travel.warnings],
      startingPlan: routes.length > 0 ? { routes, unassigned: [] } : undefined,
      vroom,
    };
  }

  private vehicle(json: VroomVehicle, where: string): Vehicle {
    const [start, end] = Object.entries(endsOf(json)).map(([key, label]) =>
      label.location || label.location_index !== undefined ? this.travel.find(label, key, where) : undefined,
    );
    Ids.of("break", json.breaks, `${where}.breaks`, this.faults);
    return createVehicle({
      id: json.id,
      start,
      end,
      ...this.travel.rates(json, where),
      speedFactor: json.speed_factor,
      capacity: this.dimensions.capacity(given(json.capacity), `${where}.capacity`),
      skills: json.skills,
      shift: this.windows([json.time_window ?? [0, Infinity]])[0],
      maxStops: json.max_tasks,
      fixedCost: json.costs.fixed,
      breaks: json.breaks.map(({ id, service, time_windows }) => ({
        id,
        duration: service,
        windows: this.windows(time_windows),
      })),
    });
  }

  private visits(): Visit[] {
    const { json, faults, dimensions } = this;
    Ids.of("job", json.jobs, "jobs", faults);
    const visits = json.jobs.map((job, index) => {
      const where = itemPlace("jobs", index, job.id);
      if (job.amount && (job.delivery || job.pickup))
        faults.add(where, "amount is the older name of delivery, and cannot go with delivery or pickup");
      return createVisit(
        Object.assign(this.task(job, where), {
          delivery: dimensions.load(given(job.delivery ?? job.amount), `${where}.delivery`),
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
          createShipmentEnd({ skills, priority, ...this.task(shipment[role], where) }, { role, partner, amount }),
        );
      }
    }
    return visits;
  }

  private task(json: VroomTask, where: string): Pick<Visit, "id" | "place"> & Partial<Visit> {
    const { id, setup, service, time_windows } = json;
    return {
      id,
      place: this.travel.find(json, "location", where),
      setup,
      service,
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
