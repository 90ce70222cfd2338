import type { Faults } from "../../input/faults.ts";
import { listSome, quote } from "../../input/faults.ts";
import type { Vehicle, Visit } from "../problem/problem.ts";
import type { VroomTask, VroomVehicle } from "./vroom-schema.ts";

/** A visit has one setup and one service time, so the vehicles that have the skills for it must agree on them. */
export function timeByType(
  task: VroomTask,
  key: "setup" | "service",
  { fleet, skills = [] }: { fleet: VroomVehicle[]; skills?: string[] },
  where: string,
  faults: Faults,
): number | undefined {
  const byType = task[`${key}_per_type`];
  if (!byType) return task[key];
  const able = fleet.filter((vehicle) => skills.every((skill) => vehicle.skills?.includes(skill)));
  const times = new Set(
    able.map(({ type }) => (type !== undefined && Object.hasOwn(byType, type) ? byType[type] : (task[key] ?? 0))),
  );
  if (times.size > 1) {
    const cause = `times that differ between the vehicles that may serve it (${listSome([...times].map(String))}) are not supported`;
    faults.add(`${where}.${key}_per_type`, `${cause}; give one time, or use skills to keep it to one type`);
  }
  return [...times][0] ?? task[key];
}

/**
 * In VROOM a window bounds the start of the setup, and in our model the start of the service after it. Where a setup
 * is always spent, moving the windows by its length makes the two the same. Returns a doubt about the other visits.
 */
export function moveWindowsPastSetups(visits: Visit[], vehicles: Vehicle[]): string[] {
  const callers = new Map<number | undefined, number>();
  for (const place of [...visits.map(({ place }) => place), ...vehicles.map(({ start }) => start)]) {
    callers.set(place, (callers.get(place) ?? 0) + 1);
  }
  const unsure: string[] = [];
  for (const visit of visits.filter(({ setup, windows }) => setup > 0 && windows.length > 0)) {
    const { setup, windows, place, id } = visit;
    if (callers.get(place) === 1)
      visit.windows = windows.map(({ start, end }) => ({ start: start + setup, end: end + setup }));
    else unsure.push(quote(id));
  }
  const doubt =
    "these share their place with another stop, so their windows bound the start of service, and not of the setup as in VROOM";
  return unsure.length > 0 ? [`${doubt}: ${listSome(unsure)}`] : [];
}
