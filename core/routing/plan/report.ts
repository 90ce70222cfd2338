import { parseMoment } from "../../input/times.ts";
import type { Findings, Table, Total } from "../../report/report.ts";
import { TimeWording } from "../../report/time-wording.ts";
import { cellOf, counted, figure, shareCell } from "../../report/wording.ts";
import type { RoutingInput } from "../problem/input.ts";
import type { Stop } from "../problem/problem.ts";
import { type EvaluatedRoute, evaluatePlan } from "./evaluate.ts";
import { countVisits, type RoutingPlan } from "./result.ts";
import type { RouteLines } from "./route-lines.ts";
import { type RouteWording, routeWork } from "./route-work.ts";
import { unitsOf } from "./units.ts";

export function reportRoutes(input: RoutingInput, stops: Stop[][], plan: RoutingPlan, lines: RouteLines): Findings {
  const driven = evaluatePlan(input.data, stops, input.notation);
  const words = wordingOf(input, driven.routes);
  const unassigned: Table = {
    title: "Unassigned",
    columns: ["Visit", "Why"],
    rows: plan.unassigned.map(({ type, id, message }) => ({
      cells: [type === "visit" ? id : `${id} (${type})`, message],
    })),
    needsAttention: true,
  };
  return {
    totals: totalsOf(input, plan, words),
    cost: plan.cost - (plan.costs.changes ?? 0),
    work: routeWork(input, driven, plan, words, lines),
    tables: [
      unassigned,
      ...changeTables(input, plan, words),
      vehicleTable(input, driven.routes, plan, words),
      costTable(plan),
    ],
  };
}

function wordingOf(input: RoutingInput, routes: EvaluatedRoute[]): RouteWording {
  const { isMetric, countsSeconds } = unitsOf(input, routes);
  const start = routes.reduce((first, { departure }) => Math.min(first, departure), routes[0]?.departure ?? 0);
  const end = routes.reduce((last, route) => Math.max(last, route.end), start);
  const clock = { write: (time: number) => input.notation.times.write(time), countsSeconds };
  return {
    times: new TimeWording(clock, start, end),
    distance: isMetric ? (metres) => `${figure(Math.round(metres / 100) / 10)} km` : figure,
  };
}

function totalsOf({ data, unlimitedFleet }: RoutingInput, plan: RoutingPlan, words: RouteWording): Total[] {
  const { routes, served, unassigned, distance, duration, driving, lateness } = plan.totals;
  const { changes = 0 } = plan.costs;
  const inTime = words.times.duration;
  const lateStops = plan.routes.flatMap(({ stops }) => stops.filter((stop) => stop.lateness > 0)).length;
  const late = { label: "Lateness", value: inTime(lateness), note: `at ${counted(lateStops, "stop")}` };
  return [
    {
      label: "Cost",
      value: figure(plan.cost - changes),
      note: changes ? `and ${figure(changes)} for changes` : undefined,
    },
    { label: "Served", value: figure(served), note: `of ${counted(served + unassigned, "visit")}` },
    { label: "Unassigned", value: figure(unassigned), needsAttention: unassigned > 0 },
    { label: "Vehicles", value: figure(routes), note: unlimitedFleet ? "" : `of ${figure(data.vehicles.length)}` },
    { label: "Distance", value: words.distance(distance) },
    { label: "Duration", value: inTime(duration), note: `${inTime(driving)} driving` },
    ...(lateness > 0 ? [{ ...late, needsAttention: true }] : []),
  ];
}

function vehicleTable({ data }: RoutingInput, routes: EvaluatedRoute[], plan: RoutingPlan, words: RouteWording): Table {
  const rows = routes.map(({ vehicle, stops, departure, end, distance, loads }, group) => {
    const { id, capacity } = data.vehicles[vehicle];
    const shares = loads.flatMap((load) => load.map((amount, at) => (amount > 0 ? amount / capacity[at] : 0)));
    const fullest = shares.reduce((most, share) => Math.max(most, share), 0);
    const cells = [
      id,
      cellOf(countVisits(data, stops)),
      cellOf(departure, words.times.time),
      cellOf(end, words.times.time),
      cellOf(distance, words.distance),
      fullest > 0 && fullest < Infinity ? shareCell(fullest) : "",
      cellOf(plan.routes[group].cost),
    ];
    return { group, cells };
  });
  return { title: "Vehicles", columns: ["Vehicle", "Visits", "Leaves", "Ends", "Distance", "Peak load", "Cost"], rows };
}

/** A new time alone matters least, so those come last. */
function changeTables({ notation }: RoutingInput, { changes }: RoutingPlan, words: RouteWording): Table[] {
  const inWords = (written: number | string): string => {
    const moment = parseMoment(written);
    return moment ? words.times.time(notation.times.read(moment)) : String(written);
  };
  const ordered = (changes ?? []).toSorted((a, b) => Number(a.change === "retimed") - Number(b.change === "retimed"));
  const rows = ordered.map(({ type, id, change, before, after }) => ({
    cells: [
      type === "visit" ? id : `${id} (${type})`,
      change,
      ...[before, after].map((seat) => (seat ? `${seat.vehicle} at ${inWords(seat.start)}` : "")),
    ],
  }));
  return changes ? [{ title: "Changes", columns: ["Visit", "Change", "Before", "After"], rows }] : [];
}

/** Left empty where one part is the whole cost. */
function costTable({ cost, costs }: RoutingPlan): Table {
  const parts = Object.entries(costs).filter(([, amount]) => amount > 0);
  const rows = parts.map(([part, amount]) => ({ cells: [part, cellOf(amount), shareCell(amount / cost)] }));
  return { title: "Costs", columns: ["Part", "Cost", "Share"], rows: rows.length > 1 ? rows : [] };
}
