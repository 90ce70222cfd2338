import type { Item, Report, Total } from "../report.ts";
import { box, type Child, element, note } from "./dom.ts";
import { Focus } from "./focus.ts";
import { type Backdrop, MapChart } from "./map.ts";
import { pickedList, picker } from "./picker.ts";
import { ProgressChart } from "./progress.ts";
import { tableCard } from "./table.ts";
import { TimelineChart } from "./timeline.ts";

/** What the planner's page adds to a report. */
export interface Additions {
  backdrop?: Backdrop;
  /** Is told of a click on a mark. */
  onChoose?(item: Item): void;
  /** Goes at the end of an item's row. */
  actionFor?(item: Item): Child;
  /** Those of the plan that this one replaces. */
  earlierTotals?: Total[];
}

export function summaryOf({ alerts, totals }: Report, { earlierTotals }: Additions = {}): HTMLElement[] {
  const tiles = totals.map(({ label, value, note: detail, needsAttention }) => {
    const earlier = earlierTotals?.find((total) => total.label === label)?.value ?? value;
    return box(
      needsAttention ? "total attention" : "total",
      element("span", {}, label),
      element("strong", {}, value),
      note(detail),
      earlier !== value && element("p", { className: "earlier" }, `was ${earlier}`),
    );
  });
  return [...alerts.map((alert) => element("p", { className: "alert" }, alert)), box("totals", ...tiles)];
}

export function chartsAndTablesOf(report: Report, additions: Additions = {}): HTMLElement[] {
  const focus = report.work?.items.length ? new Focus(report.work, additions.onChoose) : undefined;
  const { map, timeline } = focus?.work ?? {};
  // Beside the map go the tables up to that of the vehicles, which is its key.
  const vehicles = report.tables.findIndex(({ rows }) => rows[0].group !== undefined);
  const mapChart = focus && map && new MapChart(map, focus, additions.backdrop);
  const besideMap = mapChart?.isTall ? report.tables.length : map ? vehicles + 1 : 0;
  const tables = report.tables.map((table, at) => tableCard(table, focus, map && at < vehicles ? 4 : undefined));
  const parts = [
    focus && picker(focus),
    mapChart && box("columns", mapChart.card, besideMap > 0 && box("stack", ...tables.slice(0, besideMap))),
    focus && timeline && timeline.lanes.length > 0 && new TimelineChart(focus).card,
    focus && pickedList(focus, additions.actionFor),
    box("columns", ...tables.slice(besideMap), tableCard(report.constraints), new ProgressChart(report.progress).card),
  ];
  focus?.restore();
  return parts.filter((part) => part instanceof HTMLElement);
}
