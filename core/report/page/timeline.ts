import type { Bar, Item, Lane, Timeline } from "../report.ts";
import { Chart, type Details } from "./chart.ts";
import { box, button, card, figure, note } from "./dom.ts";
import type { Focus } from "./focus.ts";
import {
  ALARM,
  type Box,
  barMarks,
  clip,
  FADED,
  fill,
  fitted,
  INK,
  legend,
  MUTED,
  type Pen,
  RULE,
  SWATCH,
  stroke,
  upright,
  write,
  writeOver,
} from "./marks.ts";
import { timeTicks } from "./ticks.ts";
import { commonClosures, TimeScale } from "./time-scale.ts";

const AXIS_HEIGHT = 36;
const MOST_HEIGHT = 620;
const TICK_ROOM = 72;

/** A lane for each machine or vehicle. It zooms across and scrolls down, and draws only the lanes in view. */
export class TimelineChart extends Chart<Item | Lane> {
  readonly card: HTMLElement;
  private readonly timeline: Timeline;
  private readonly laneHeight: number;
  private readonly scroller: HTMLElement;
  private scale: TimeScale;

  constructor(private readonly focus: Focus) {
    super(`A timeline of the ${focus.work.itemNoun}s. Pick a ${focus.work.groupNoun} to have them as a table.`);
    this.timeline = focus.work.timeline;
    const { lanes, title, axis } = this.timeline;
    this.laneHeight = Math.max(16, Math.min(40, Math.floor((MOST_HEIGHT - AXIS_HEIGHT) / lanes.length)));
    const height = AXIS_HEIGHT + lanes.length * this.laneHeight;
    const sheet = box("sheet", this.canvas);
    sheet.style.height = `${height}px`;
    this.scroller = box("scroller", sheet);
    this.canvas.style.height = this.scroller.style.height = `min(${Math.min(height, MOST_HEIGHT)}px, 75svh)`;
    this.scroller.onscroll = () => this.redraw();
    focus.onChange(() => this.follow());

    const folds = commonClosures(this.timeline);
    this.scale = new TimeScale(axis.start, axis.end, folds);
    const fold = button("Fold gaps", () => {
      const isFolded = fold.ariaPressed !== "true";
      fold.ariaPressed = String(isFolded);
      this.scale = new TimeScale(axis.start, axis.end, isFolded ? folds : []);
      this.zoom.show(1, 0, 0);
    });
    Object.assign(fold, { ariaPressed: "true", title: "Draw narrow the times at which no machine works" });
    if (folds.length > 0) this.tools.prepend(fold);
    const more = height > MOST_HEIGHT ? `Scroll the chart for all ${figure(lanes.length)} rows.` : "";
    this.card = card(title, this.tools, note(`${this.timeline.note} ${more}`.trim()), this.scroller, this.legend());
  }

  protected draw(pen: Pen, width: number, height: number): void {
    const { lanes, now } = this.timeline;
    const { laneHeight, zoom } = this;
    const longest = lanes.reduce((most, { name }) => (name.length > most.length ? name : most), "");
    const margin = Math.min(pen.measureText(longest).width + 18, width * 0.24);
    const plot = { x: margin, y: AXIS_HEIGHT, width: width - margin - 8, height: height - AXIS_HEIGHT };
    zoom.plot = plot;
    this.drawAxis(pen, width);

    const { scrollTop } = this.scroller;
    const first = Math.floor(scrollTop / laneHeight);
    const picked: Box[] = [];
    clip(pen, { ...plot, x: 0, width });
    for (const [at, lane] of lanes.slice(first, first + Math.ceil(plot.height / laneHeight) + 1).entries()) {
      const row = { ...plot, y: AXIS_HEIGHT + (first + at) * laneHeight - scrollTop, height: laneHeight };
      fill(pen, { x: 0, y: row.y, width, height: 1 }, RULE);
      write(pen, fitted(pen, lane.name, margin - 8), 0, row.y + laneHeight / 2 + 1);
      this.targets.push([{ ...row, x: 0, width: margin - 12 }, lane]);
      pen.save();
      clip(pen, row);
      this.drawLane(pen, lane, row, picked);
      pen.restore();
    }

    clip(pen, { ...plot, width: width - margin });
    const { group, work } = this.focus;
    if (work.groupNoun === "job" && this.focus.picked !== "late") link(pen, picked);
    this.drawMoment(pen, now, "now", INK);
    if (group !== undefined) this.drawMoment(pen, work.groups[group].due, "due", ALARM);
  }

  protected describe(subject: Item | Lane): Details {
    return "bars" in subject ? { title: subject.name, lines: [] } : this.focus.detailsOf(subject);
  }

  protected override choose(subject: Item | Lane | undefined): void {
    this.focus.toggle(subject?.group);
  }

  private x(time: number): number {
    return this.zoom.x(this.scale.shareOf(time));
  }

  private drawAxis(pen: Pen, width: number): void {
    const { zoom, scale } = this;
    const { plot } = zoom;
    const inView = [zoom.left, zoom.right].map((share) => scale.timeAt(share));
    const least = (scale.span * TICK_ROOM) / zoom.scale / plot.width;
    const ticks = timeTicks(this.timeline.axis, inView, least, (time) => scale.isFolded(time));
    const free = [0, 0];
    let namedDay = "";
    for (const [at, [time, label]] of ticks.entries()) {
      const x = this.x(time);
      // Of ticks that a fold brings together, the last tells when work goes on.
      if (ticks[at + 1] && this.x(ticks[at + 1][0]) - x < TICK_ROOM / 2) continue;
      upright(pen, x, { ...plot, y: AXIS_HEIGHT - 4, height: plot.height + 4 }, RULE);
      for (const [line, text] of label.split("\n").entries()) {
        const reach = pen.measureText(text).width / 2;
        const centre = Math.max(reach, Math.min(x, width - reach));
        if (text === namedDay || centre - reach < free[line]) continue;
        write(pen, text, centre, AXIS_HEIGHT - 12 - 15 * line, line > 0 ? INK : MUTED, "center");
        free[line] = centre + reach + 6;
        if (line > 0) namedDay = text;
      }
    }
  }

  private drawLane(pen: Pen, { bars, closures }: Lane, row: Box, picked: Box[]): void {
    const { focus } = this;
    const inset = Math.max(2, Math.round(row.height * 0.16));
    const inView = (start: number, end: number, margin: number): Box | undefined => {
      const [x, right] = [Math.max(this.x(start), row.x - 20), Math.min(this.x(end), row.x + row.width + 20)];
      if (right < row.x || x > row.x + row.width) return undefined;
      return { x, y: row.y + margin + 1, width: right - x, height: row.height - 2 * margin - 1 };
    };
    const stops: [Box, Item][] = [];
    for (const [kind, start, end, index] of bars) {
      const bar = inView(start, end, inset);
      if (!bar) continue;
      const item = focus.work.items[index];
      const isPicked = focus.picked !== undefined && focus.includes(item);
      // A hair between neighbours, but nothing so thin that it cannot be seen.
      if (kind !== "drive") bar.width = Math.max(bar.width - (bar.width > 4 ? 1 : 0), isPicked ? 3 : 1.5);
      pen.globalAlpha = focus.includes(item) ? 1 : FADED;
      barMarks[kind](pen, bar, item.group ?? 0);
      this.targets.push([bar, item]);
      if (kind === "work") stops.push([bar, item]);
      if (kind === "work" && isPicked) picked.push(bar);
    }
    // Over the bars, so that an operation is seen to pause.
    pen.globalAlpha = 1;
    for (const [start, end] of closures === undefined ? [] : this.timeline.closures[closures]) {
      const gap = inView(start, end, 0);
      if (gap) barMarks.closed(pen, gap, 0);
    }
    for (const [bar, item] of stops) {
      pen.globalAlpha = focus.includes(item) ? 1 : FADED;
      if (item.critical) barMarks.critical(pen, bar, 0);
      if (item.late) barMarks.late(pen, bar, 0);
      if (bar.width > 12) this.label(pen, item, bar, row.x);
    }
  }

  private label(pen: Pen, item: Item, bar: Box, edge: number): void {
    const { groups, groupNoun } = this.focus.work;
    const x = Math.max(bar.x, edge) + 3;
    const room = bar.x + bar.width - x - 2;
    const names = groupNoun === "job" ? [this.focus.detailsOf(item).title, groups[item.group ?? 0].name] : [item.name];
    const text = names.find((name) => pen.measureText(name).width <= room) ?? fitted(pen, names.at(-1) ?? "", room);
    write(pen, text, x, bar.y + bar.height / 2 + 0.5);
  }

  private drawMoment(pen: Pen, time: number | undefined, name: string, colour: string): void {
    if (time === undefined) return;
    const { plot } = this.zoom;
    const x = this.x(time);
    upright(pen, x, plot, colour, [5, 3]);
    writeOver(pen, name, x + (x > plot.x + plot.width - 30 ? -28 : 4), plot.y + 8, colour);
  }

  /** Scrolls to the first lane of what is picked, unless some of it is in view. */
  private follow(): void {
    const { focus, scroller, laneHeight } = this;
    const isPicked = (bar: Bar): boolean => focus.includes(focus.work.items[bar[3]]);
    const tops = this.timeline.lanes.flatMap(({ bars }, at) => (bars.some(isPicked) ? at * laneHeight : []));
    const room = scroller.clientHeight - AXIS_HEIGHT - laneHeight;
    const isInView = tops.some((top) => top >= scroller.scrollTop && top <= scroller.scrollTop + room);
    if (!isInView && tops.length > 0) scroller.scrollTop = tops[0] - room / 2;
    this.redraw();
  }

  private legend(): HTMLElement {
    const { groupNoun } = this.focus.work;
    const used = new Set<string>();
    for (const { bars, closures } of this.timeline.lanes) {
      for (const [kind] of bars) used.add(kind);
      if (closures !== undefined) used.add("closed");
    }
    for (const flag of this.focus.flags) used.add(flag);
    const shop = {
      work: "operation, in its job's colour",
      closed: "downtime or off shift",
      late: "late job",
      critical: "critical path",
    };
    const names: Record<string, string> = groupNoun === "job" ? shop : { work: "service" };
    const marks = Object.entries(barMarks).filter(([mark]) => used.has(mark));
    return legend(
      marks.map(([mark, draw]) => [
        names[mark] ?? mark,
        (pen) => {
          if (mark === "late" || mark === "critical") barMarks.work(pen, SWATCH, 1);
          draw(pen, SWATCH, 0);
        },
      ]),
    );
  }
}

/** Outlines the picked operations, and leads the eye from each to the next in time. */
function link(pen: Pen, bars: Box[]): void {
  bars.sort((a, b) => a.x - b.x);
  for (const [at, { x, y, width, height }] of bars.entries()) {
    const next = bars[at + 1];
    Object.assign(pen, { strokeStyle: INK, lineWidth: 1 });
    pen.strokeRect(x, y, width, height);
    if (!next || next.x < x + width - 3) continue;
    stroke(
      pen,
      [
        [x + width, y + height / 2],
        [next.x, next.y + next.height / 2],
      ],
      `${INK}70`,
    );
  }
}
