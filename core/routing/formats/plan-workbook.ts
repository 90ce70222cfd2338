import { rounded } from "../../input/numbers.ts";
import { type Remarks, remarkKey } from "../../input/tables/format.ts";
import {
  exactTime,
  type OutputSheet,
  printedDuration,
  printedTime,
  type WorkbookCell,
  withoutEmptyColumns,
} from "../../input/tables/write-workbook.ts";
import { DAY } from "../../input/time-zone.ts";
import type { Load, PlannedStop, RoutingPlan } from "../plan/result.ts";
import { type RoutingInput, visitType, writtenId } from "../problem/input.ts";
import type { Visit } from "../problem/problem.ts";
import { routeTable } from "./plan-table.ts";

const TIMES = ["arrival", "start", "departure"];

/** A page for each driver, what is left out, and the rows of the CSV plan, which can be read again. */
export function routeSheets(input: RoutingInput, plan: RoutingPlan, remarks?: Remarks): OutputSheet[] {
  const { header, rows } = routeTable(input, plan);
  const exact = rows.map((row) => row.map((cell, at) => (TIMES.includes(header[at]) ? exactTime(cell) : cell)));
  const left = plan.unassigned.map(({ type, id, message }) => [type, id, remarks?.get(remarkKey(type, id)), message]);
  const leftOut = {
    title: "Unassigned",
    header: ["Kind", "Stop", "Notes", "Why"],
    blocks: [{ headings: ["In no route"], rows: left }],
  };
  return [
    ...(plan.routes.length > 0 ? [withoutEmptyColumns(driversSheet(input, plan, remarks))] : []),
    ...(left.length > 0 ? [withoutEmptyColumns(leftOut)] : []),
    { title: "Plan", header, blocks: [{ rows: exact }] },
  ];
}

function driversSheet({ data, notation }: RoutingInput, { routes }: RoutingPlan, remarks?: Remarks): OutputSheet {
  const { isOnGlobe, times } = notation;
  const visits = new Map(data.visits.map((visit) => [remarkKey(visitType(visit), writtenId(visit)), visit]));
  // On the globe a bare time is in seconds, and is more easily read as hours and minutes.
  const time = (value: number | string): WorkbookCell =>
    isOnGlobe && typeof value === "number" && value >= 0 && value < 365 * DAY
      ? printedDuration(value)
      : printedTime(value);
  const distance = (value: number): number => (isOnGlobe ? Math.round(value / 100) / 10 : rounded(value));
  const loadOf = (amounts: number[] = []): WorkbookCell => {
    const names = Array.isArray(notation.loads) ? notation.loads : undefined;
    if (!amounts.some(Boolean)) return undefined;
    return loadInWords(names ? Object.fromEntries(names.map((name, at) => [name, amounts[at]])) : amounts);
  };
  const windowsOf = ({ windows }: Visit): string => {
    const bound = (value: number): string => String(times.write(value)).replace(/^(?:.*T)?(\d+:\d\d).*/, "$1");
    return windows
      .map(({ start, end }) => (end === Infinity ? `from ${bound(start)}` : `${bound(start)}–${bound(end)}`))
      .join(", ");
  };
  const rowOf = (stop: PlannedStop, number: () => number): WorkbookCell[] => {
    const { type, id, place } = stop;
    const visit = visits.get(remarkKey(type, id));
    const carried = (role: "delivery" | "pickup") =>
      loadOf(visit?.shipment?.role === role ? visit.shipment.amount : visit?.[role]);
    const position = notation.places[visit?.place ?? -1]?.position;
    return [
      visit && number(),
      type === "visit" ? id : [type, type === "break" ? undefined : (id ?? place)].filter(Boolean).join(": "),
      remarks?.get(visit ? remarkKey(type, id) : remarkKey("depot", place)),
      visit && (isOnGlobe && position ? `${position[1]}, ${position[0]}` : place),
      (visit && windowsOf(visit)) || undefined,
      type === "start" ? undefined : time(stop.arrival),
      type === "end" ? undefined : time(stop.departure),
      carried("delivery"),
      carried("pickup"),
      data.vehicles[0].capacity.some(Number.isFinite) ? loadInWords(stop.load) : undefined,
      type === "start" || type === "break" ? undefined : distance(stop.distance),
    ];
  };
  return {
    title: "Routes",
    header: [
      "No.",
      "Stop",
      "Notes",
      "Place",
      "Window",
      "Arrive",
      "Leave",
      "Unload",
      "Load",
      "On board",
      isOnGlobe ? "km" : "Distance",
    ],
    blocks: routes.map(({ vehicle, stops, totals }) => {
      let count = 0;
      const rows = stops.map((stop) => rowOf(stop, () => ++count));
      const length = isOnGlobe ? `${distance(totals.distance)} km` : `a distance of ${distance(totals.distance)}`;
      return { headings: [vehicle, `${count} ${count === 1 ? "stop" : "stops"}, ${length}`], rows };
    }),
  };
}

function loadInWords(load: Load): string | number {
  if (typeof load === "number") return load;
  if (Array.isArray(load)) return load.length === 1 ? load[0] : load.join(" / ");
  return Object.entries(load)
    .map(([name, amount]) => `${amount} ${name}`)
    .join(", ");
}
