import type { Vehicle, Visit } from "../problem/problem.ts";
import type { VroomTask, VroomVehicle } from "./vroom-schema.ts";

/** `fleet` has a vehicle of each type and set of skills. Where all that may serve the task take the same time, that is its one time. */
export function timesOf(
  task: VroomTask,
  skills: string[],
  types: (string | undefined)[],
  fleet: VroomVehicle[],
): Partial<Visit> {
  const { setup = 0, service = 0, setup_per_type, service_per_type } = task;
  if (!setup_per_type && !service_per_type) return { setup, service };
  const pick = (times: Record<string, number> = {}, type: string | undefined): number | undefined =>
    type !== undefined && Object.hasOwn(times, type) ? times[type] : undefined;
  const timesByType = types.map((type) => ({
    setup: pick(setup_per_type, type) ?? setup,
    service: pick(service_per_type, type) ?? service,
  }));
  const [first = { setup, service }, ...others] = fleet
    .filter((vehicle) => skills.every((skill) => vehicle.skills?.includes(skill)))
    .map(({ type }) => timesByType[types.indexOf(type)]);
  return others.every((own) => own.setup === first.setup && own.service === first.service)
    ? first
    : { ...first, timesByType };
}

/**
 * In VROOM a window bounds the start of the setup. Where the same setup is always spent, the window is moved by its
 * length to bound the service after it, which is quicker to search.
 */
export function boundSetups(visits: Visit[], vehicles: Vehicle[]): void {
  const callers = new Map<number | undefined, number>();
  for (const place of [...visits.map(({ place }) => place), ...vehicles.map(({ start }) => start)]) {
    callers.set(place, (callers.get(place) ?? 0) + 1);
  }
  for (const visit of visits) {
    const { setup, windows, place, timesByType } = visit;
    if (windows.length === 0 || (timesByType ?? [visit]).every((own) => own.setup === 0)) continue;
    if (callers.get(place) === 1 && !timesByType)
      visit.windows = windows.map(({ start, end }) => ({ start: start + setup, end: end + setup }));
    else visit.hasSetupInWindow = true;
  }
}
