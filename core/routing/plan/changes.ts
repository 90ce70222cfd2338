import { exceeds } from "../../input/numbers.ts";
import { type RoutingInput, visitType, writtenId } from "../problem/input.ts";
import type { ListedStop } from "../problem/listed-plan.ts";
import type { EvaluatedPlan } from "./evaluate.ts";

/** How one stop differs from the starting plan. One that has `moved` is on another vehicle. */
export interface Change extends Pick<ListedStop, "type" | "id"> {
  change: "added" | "dropped" | "moved" | "retimed";
  before?: Appointment;
  after?: Appointment;
}

interface Appointment {
  vehicle: string;
  start: number | string;
}

/** A plan gives its times in whole seconds, rounded down. */
const RESOLUTION = 1;

/** In the order of the problem's visits. Nothing, if there is no starting plan, or none of its visits is left. */
export function listChanges({ data, notation }: RoutingInput, plan: EvaluatedPlan): Change[] | undefined {
  const { visits, vehicles, startingRoutes, changeCosts } = data;
  const known = new Set(startingRoutes?.flat().flatMap(({ kind, index }) => (kind === "visit" ? [index] : [])));
  if ([...known].every((visit) => visits[visit].isPosition)) return undefined;
  const planned = new Map<number, { vehicle: number; start: number }>();
  for (const { vehicle, tasks } of plan.routes)
    for (const { task, start } of tasks)
      if (task.stop?.kind === "visit") planned.set(task.stop.index, { vehicle, start });
  const write = (seat?: { vehicle: number; start: number }): Appointment | undefined =>
    seat && { vehicle: vehicles[seat.vehicle].id, start: notation.times.write(seat.start) };

  return visits.flatMap((visit, index): Change[] => {
    const [before, after] = [visit.earlier, planned.get(index)];
    const listed = (change: Change["change"]): Change[] => [
      { type: visitType(visit), id: writtenId(visit), change, before: write(before), after: write(after) },
    ];
    // A stop of the starting plan with no earlier time is frozen.
    if (!before) return after && !known.has(index) ? listed("added") : [];
    if (!after) return listed("dropped");
    if (before.vehicle !== after.vehicle) return listed("moved");
    return exceeds(Math.abs(after.start - before.start), Math.max(RESOLUTION, changeCosts?.tolerance ?? 0))
      ? listed("retimed")
      : [];
  });
}
