import type { Report, Total } from "../report.ts";
import { box, type Child, element, note } from "./dom.ts";
import { Focus } from "./focus.ts";
import { MapChart } from "./map.ts";
import { pickedList, picker } from "./picker.ts";
import { ProgressChart } from "./progress.ts";
import { tableCard } from "./table.ts";
import { TimelineChart } from "./timeline.ts";

const report: Report = JSON.parse(document.getElementById("report")?.textContent ?? "");
const focus = report.work?.items.length ? new Focus(report.work) : undefined;
// Beside the map go the tables up to that of the vehicles, which is its key.
const besideMap = focus?.work.map ? report.tables.findIndex(({ rows }) => rows[0].group !== undefined) + 1 : 0;
const tables = report.tables.map((table, at) => tableCard(table, focus, at < besideMap - 1 ? 4 : undefined));

function totalTile({ label, value, note: detail, needsAttention }: Total): HTMLElement {
  const figure = element("strong", {}, value);
  return box(needsAttention ? "total attention" : "total", element("span", {}, label), figure, note(detail));
}

function charts(focus: Focus): Child[] {
  const { map, timeline } = focus.work;
  const key = besideMap > 0 && box("stack", ...tables.slice(0, besideMap));
  return [
    picker(focus),
    map && box("columns", new MapChart(map, focus).card, key),
    timeline.lanes.length > 0 && new TimelineChart(focus).card,
    pickedList(focus),
  ];
}

document.body.prepend(
  element(
    "main",
    { className: "stack" },
    element("header", {}, element("h1", {}, report.title), note(report.subtitle)),
    ...report.alerts.map((alert) => element("p", { className: "alert" }, alert)),
    box("totals", ...report.totals.map(totalTile)),
    ...(focus ? charts(focus) : []),
    box("columns", ...tables.slice(besideMap), tableCard(report.constraints), new ProgressChart(report.progress).card),
  ),
);
