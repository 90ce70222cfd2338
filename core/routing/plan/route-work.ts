import type { Bar, Item, Lane, Point, RouteMap, Spot, Work } from "../../report/report.ts";
import type { TimeWording } from "../../report/time-wording.ts";
import { figure } from "../../report/wording.ts";
import type { RoutingInput } from "../problem/input.ts";
import type { TimeWindow } from "../problem/problem.ts";
import type { Position } from "../problem/road-profile.ts";
import { flatten } from "../problem/travel.ts";
import type { TimedTask } from "./drive.ts";
import type { EvaluatedPlan, EvaluatedRoute } from "./evaluate.ts";
import type { Load, PlannedStop, RoutingPlan } from "./result.ts";
import type { RouteLines } from "./route-lines.ts";
import { createTask } from "./tasks.ts";
import { ridesAmong } from "./timeline.ts";

export interface RouteWording {
  times: TimeWording;
  distance(length: number): string;
}

interface Call {
  place: number;
  item: number;
  isDepot: boolean;
}

const FIELDS = ["Type", "Arrives", "Starts", "Leaves", "Window", "Leg", "Load after", "Note"];
/** A road is drawn to this share of its size, which keeps the page small and is still fine when zoomed in. */
const LINE_DETAIL = 1 / 2000;
const NO_MAP = "There is no map, as not every place has coordinates. Pick a vehicle to list its stops.";

/** Every stop, with where it lies on the map and in its vehicle's day. */
export function routeWork(
  input: RoutingInput,
  driven: EvaluatedPlan,
  plan: RoutingPlan,
  words: RouteWording,
  lines: RouteLines,
): Work {
  const { vehicles, visits } = input.data;
  const items: Item[] = [];
  const lanes: Lane[] = [];
  const moved = new Set(plan.changes?.flatMap(({ type, id, change }) => (change === "moved" ? `${type} ${id}` : [])));
  const routes = driven.routes.map((route, group) => {
    const { id, start } = vehicles[route.vehicle];
    const tasks = start === undefined ? route.tasks : [departureOf(route, start), ...route.tasks];
    const rides = new Map(
      ridesAmong(
        input.data,
        tasks.map(({ task }) => task),
      ).map(({ pickup, delivery }) => [delivery, tasks[delivery].start - tasks[pickup].departure]),
    );
    const [bars, calls]: [Bar[], Call[]] = [[], []];
    for (const [at, stop] of plan.routes[group].stops.entries()) {
      const { place, stop: { kind } = {} } = tasks[at].task;
      const item = items.push(itemOf(stop, tasks[at], group, words, rides.get(at))) - 1;
      if (moved.has(`${stop.type} ${stop.id}`)) items[item].moved = true;
      bars.push(...barsOf(tasks[at], tasks[at - 1]?.departure ?? route.departure, item));
      if (place !== undefined) calls.push({ place, item, isDepot: kind !== "visit" });
    }
    lanes.push({ name: id, group, bars });
    return calls;
  });
  const unassigned = plan.unassigned.map(({ type, id, message }, at): Call => {
    const { place, windows } = visits[driven.unassigned[at]];
    const details = [type, "", "", "", wordWindows(windows, words), "", "", message];
    return { place, item: items.push({ name: id, details, unassigned: true }) - 1, isDepot: false };
  });

  const map = mapOf(
    input,
    routes,
    unassigned,
    driven.routes.map(({ vehicle }) => lines.byVehicle.get(vehicle)),
  );
  const { axis, zoneNote } = words.times;
  const note = [!map && NO_MAP, zoneNote].filter(Boolean).join(" ");
  return {
    itemNoun: "stop",
    groupNoun: "vehicle",
    groups: lanes.map(({ name }) => ({ name })),
    fields: FIELDS,
    items,
    timeline: { title: "Timeline", note, axis, lanes, closures: [] },
    map,
  };
}

function departureOf({ departure }: EvaluatedRoute, place: number): TimedTask {
  const task = createTask(undefined, place);
  return { task, driving: 0, arrival: departure, wait: 0, start: departure, departure, lateness: 0 };
}

function itemOf(stop: PlannedStop, timed: TimedTask, group: number, words: RouteWording, ride?: number): Item {
  const { type, id, place = "", distance, wait, lateness, load } = stop;
  const { time, duration } = words.times;
  const notes = [
    wait > 0 && `waits ${duration(wait)}`,
    lateness > 0 && `late by ${duration(lateness)}`,
    ride !== undefined && `rode ${duration(ride)}`,
  ];
  const details = [
    type,
    type === "start" ? "" : time(timed.arrival),
    timed.start > timed.arrival ? time(timed.start) : "",
    type === "end" ? "" : time(timed.departure),
    wordWindows(timed.task.windows, words),
    distance > 0 ? words.distance(distance) : "",
    wordLoad(load),
    notes.filter(Boolean).join(", "),
  ];
  return { name: id ?? place, group, details, ...(lateness > 0 && { late: true }) };
}

/** A stop that takes no time still gets its bar, which is drawn as a tick. */
function barsOf({ task, arrival, start, departure }: TimedTask, left: number, item: number): Bar[] {
  const [ready, done] = [arrival + task.setup, start + task.service];
  const around: Bar[] = [
    ["drive", left, arrival, item],
    ["setup", arrival, ready, item],
    ["wait", ready, start, item],
    ["wait", done, departure, item],
  ];
  const bars = around.filter(([, from, to]) => to - from > 1e-6);
  if (task.stop) bars.push([task.stop.kind === "visit" ? "work" : task.stop.kind, start, done, item]);
  return bars;
}

/** Readers give a window with no start a start of 0, so such a start is not shown. */
function wordWindows(windows: TimeWindow[], { times: { time } }: RouteWording): string {
  const worded = windows.map(({ start, end }) => {
    if (start > 0) return Number.isFinite(end) ? `${time(start)} – ${time(end)}` : `from ${time(start)}`;
    return Number.isFinite(end) ? `by ${time(end)}` : "any time";
  });
  return worded.join(", ");
}

function wordLoad(load: Load): string {
  if (typeof load === "number") return figure(load);
  if (Array.isArray(load)) return load.map(figure).join(" / ");
  return Object.entries(load)
    .map(([name, amount]) => `${figure(amount)} ${name}`)
    .join(", ");
}

/** A map made up from travel times would be taken for geography, so without coordinates there is none. */
function mapOf(
  { data, notation, vroom }: RoutingInput,
  routes: Call[][],
  unassigned: Call[],
  lines: (Position[] | undefined)[],
): RouteMap | undefined {
  const places = [...new Set([...routes.flat(), ...unassigned].map(({ place }) => place))];
  const given = places.flatMap((place) =>
    data.points ? [data.points[2 * place], data.points[2 * place + 1]] : (notation.places[place]?.position ?? []),
  );
  if (given.length < 2 * places.length) return undefined;
  const isOnGlobe = notation.isOnGlobe || vroom;
  const points = isOnGlobe && !data.points ? flatten(Float64Array.from(given)) : given;
  const offsets = new Map(places.map((place, at) => [place, 2 * at]));
  const spotOf = ({ place, item, isDepot }: Call): Spot => {
    const at = offsets.get(place) ?? 0;
    return isDepot ? [points[at], points[at + 1], item, true] : [points[at], points[at + 1], item];
  };
  const roads = lines.some(Boolean) ? lines.map((line) => (line ? drawnLine(line, given.slice(0, 2)) : [])) : undefined;
  // A problem's own points count from its first place.
  const origin = isOnGlobe ? notation.places[data.points ? 0 : places[0]]?.position : undefined;
  return { routes: routes.map((calls) => calls.map(spotOf)), roads, unassigned: unassigned.map(spotOf), origin };
}

/** In whole metres from `origin`, as the stops are. */
function drawnLine(line: Position[], origin: number[]): Point[] {
  const flat = flatten(Float64Array.from([...origin, ...line.flat()]));
  const points = line.map((_, at): Point => [Math.round(flat[2 * at + 2]), Math.round(flat[2 * at + 3])]);
  const apart = (a: Point, b: Point): number => Math.hypot(a[0] - b[0], a[1] - b[1]);
  const step = LINE_DETAIL * points.reduce((most, point) => Math.max(most, apart(point, points[0])), 0);
  const kept = [points[0]];
  for (const point of points.slice(1, -1)) if (apart(point, kept[kept.length - 1]) > step) kept.push(point);
  return [...kept, points[points.length - 1]];
}
