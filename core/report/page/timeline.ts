import type { Bar, Item, Lane, Timeline } from "../report.ts";
import { Chart, type Details } from "./chart.ts";
import { box, button, card, note } from "./dom.ts";
import type { Focus } from "./focus.ts";
import { LoadChart } from "./loads.ts";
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
  outline,
  type Pen,
  RULE,
  SWATCH,
  stroke,
  upright,
  write,
  writeOver,
} from "./marks.ts";
import { remembered } from "./memory.ts";
import { ShortNames } from "./short-names.ts";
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
  private readonly sheet: HTMLElement;
  private readonly names: ShortNames;
  private readonly loads?: LoadChart;
  /** In a project, which is one job, bars go by their operations' names and colours. */
  private readonly isByGroup: boolean;
  private readonly state = remembered("timeline", { isFolded: true, scrollTop: 0 });
  private scale: TimeScale;
  private lanes: Lane[];
  /** The operations of the picked job or the critical path, in order of time. */
  private chain: { lane: number; start: number; end: number }[] = [];

  constructor(private readonly focus: Focus) {
    super(`A timeline of the ${focus.work.itemNoun}s. Pick a ${focus.work.groupNoun} to have them as a table.`);
    this.timeline = focus.work.timeline;
    const { lanes, loads, title, axis } = this.timeline;
    const { groups, groupNoun, items } = focus.work;
    this.isByGroup = groupNoun === "job" && groups.length > 1;
    this.loads = loads && new LoadChart(loads, this.zoom, (time) => this.x(time));
    this.names = new ShortNames((this.isByGroup ? groups : items).map(({ name }) => name));
    this.laneHeight = Math.max(20, Math.min(40, Math.floor((MOST_HEIGHT - AXIS_HEIGHT) / lanes.length)));
    const height = AXIS_HEIGHT + lanes.length * this.laneHeight;
    this.lanes = lanes;
    this.sheet = box("sheet", this.canvas);
    this.sheet.style.height = `${height}px`;
    this.scroller = box("scroller", this.sheet);
    this.canvas.style.height = this.scroller.style.height = `min(${Math.min(height, MOST_HEIGHT)}px, 75svh)`;
    this.scroller.onscroll = () => {
      this.state.scrollTop = this.scroller.scrollTop;
      this.redraw();
    };
    // It can scroll only once it is in the document.
    requestAnimationFrame(() => this.scroller.scrollTo(0, this.state.scrollTop));
    focus.onChange(() => this.follow());

    const folds = commonClosures(this.timeline);
    const scaled = (): TimeScale => {
      fold.ariaPressed = String(this.state.isFolded);
      return new TimeScale(axis.start, axis.end, this.state.isFolded ? folds : []);
    };
    const fold = button("Fold gaps", () => {
      this.state.isFolded = !this.state.isFolded;
      this.scale = scaled();
      this.zoom.show(1, 0, 0);
    });
    fold.title = "Draw narrow the times at which no machine works";
    this.scale = scaled();
    if (folds.length > 0) this.tools.prepend(fold);
    const more = height > MOST_HEIGHT ? "Scroll the chart for more rows." : "";
    this.card = card(
      title,
      this.tools,
      note(`${this.timeline.note} ${more}`.trim()),
      this.scroller,
      this.legend(),
      this.loads?.element,
    );
  }

  protected draw(pen: Pen, width: number, height: number): void {
    const { lanes, laneHeight, zoom } = this;
    const rows = [...lanes, ...(this.timeline.loads ?? [])];
    const longest = rows.reduce((most, { name }) => (name.length > most.length ? name : most), "");
    const margin = Math.min(pen.measureText(longest).width + 18, width * 0.24);
    const plot = { x: margin, y: AXIS_HEIGHT, width: width - margin - 8, height: height - AXIS_HEIGHT };
    zoom.plot = plot;
    this.loads?.redraw();
    this.drawAxis(pen, width);

    const { scrollTop } = this.scroller;
    const first = Math.floor(scrollTop / laneHeight);
    clip(pen, { ...plot, x: 0, width });
    for (const [at, lane] of lanes.slice(first, first + Math.ceil(plot.height / laneHeight) + 1).entries()) {
      const row = { ...plot, y: AXIS_HEIGHT + (first + at) * laneHeight - scrollTop, height: laneHeight };
      fill(pen, { x: 0, y: row.y, width, height: 1 }, RULE);
      write(pen, fitted(pen, lane.name, margin - 8), 0, row.y + laneHeight / 2 + 1);
      if (lane.name) this.targets.push([{ ...row, x: 0, width: margin - 12 }, lane]);
      pen.save();
      clip(pen, row);
      this.drawLane(pen, lane, row);
      pen.restore();
    }

    clip(pen, { ...plot, width: width - margin });
    const { group, work } = this.focus;
    this.drawChain(pen, AXIS_HEIGHT - scrollTop);
    this.drawMoment(pen, this.timeline.now, "now", INK);
    if (group !== undefined) this.drawMoment(pen, work.groups[group].due, "due", ALARM);
  }

  protected describe(subject: Item | Lane): Details {
    return "bars" in subject ? { title: subject.name, lines: [] } : this.focus.detailsOf(subject);
  }

  protected override choose(subject: Item | Lane | undefined): void {
    if (subject && "bars" in subject) this.focus.toggle(subject.group);
    else this.focus.choose(subject);
  }

  private x(time: number): number {
    return this.zoom.x(this.scale.shareOf(time));
  }

  private drawAxis(pen: Pen, width: number): void {
    const { zoom, scale } = this;
    const { plot } = zoom;
    const least = (scale.span * TICK_ROOM) / zoom.scale / plot.width;
    const ticks = timeTicks(this.timeline.axis, scale.openBetween(zoom.left, zoom.right), least);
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

  private drawLane(pen: Pen, { bars, closures }: Lane, row: Box): void {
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
      barMarks[kind](pen, bar, this.isByGroup || focus.work.groupNoun === "vehicle" ? (item.group ?? 0) : index);
      this.targets.push([bar, item]);
      if (kind === "work") stops.push([bar, item]);
      if (kind === "work" && isPicked) outline(pen, bar);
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
    const { groups } = this.focus.work;
    const x = Math.max(bar.x, edge) + 2;
    const room = bar.x + bar.width - x - 1;
    const widthOf = (text: string): number => pen.measureText(text).width;
    const name = this.isByGroup ? groups[item.group ?? 0].name : item.name;
    const whole = this.isByGroup ? this.focus.detailsOf(item).title : name;
    const text = widthOf(whole) <= room ? whole : this.names.fit(name, room, widthOf);
    write(pen, text, x, bar.y + bar.height / 2 + 0.5);
  }

  private drawMoment(pen: Pen, time: number | undefined, name: string, colour: string): void {
    if (time === undefined) return;
    const { plot } = this.zoom;
    const x = this.x(time);
    upright(pen, x, plot, colour, [5, 3]);
    writeOver(pen, name, x + (x > plot.x + plot.width - 30 ? -28 : 4), plot.y + 8, colour);
  }

  private drawChain(pen: Pen, top: number): void {
    const { chain, laneHeight } = this;
    const pointOf = (time: number, lane: number): number[] => [this.x(time), top + (lane + 0.5) * laneHeight];
    for (let at = 1; at < chain.length; at++) {
      const [before, after] = [chain[at - 1], chain[at]];
      if (after.start < before.end) continue;
      stroke(pen, [pointOf(before.end, before.lane), pointOf(after.start, after.lane)], `${INK}70`);
    }
  }

  /** Of more machines than fit, keeps those with something picked. Scrolls to the first, unless one is in view. */
  private follow(): void {
    const { focus, scroller, laneHeight, timeline } = this;
    const isPicked = ([kind, , , item]: Bar): boolean => kind === "work" && focus.includes(focus.work.items[item]);
    const isChain = focus.work.groupNoun === "job" && (focus.group !== undefined || focus.picked === "critical");
    const isTall = AXIS_HEIGHT + timeline.lanes.length * laneHeight > MOST_HEIGHT;
    this.lanes = isChain && isTall ? timeline.lanes.filter(({ bars }) => bars.some(isPicked)) : timeline.lanes;
    this.sheet.style.height = `${AXIS_HEIGHT + this.lanes.length * laneHeight}px`;
    const picked = this.lanes.flatMap(({ bars }, lane) =>
      bars.filter(isPicked).map(([, start, end]) => ({ lane, start, end })),
    );
    const room = scroller.clientHeight - AXIS_HEIGHT - laneHeight;
    const middle = scroller.scrollTop + room / 2;
    const isInView = picked.some(({ lane }) => Math.abs(lane * laneHeight - middle) <= room / 2);
    if (!isInView && picked.length > 0 && !focus.isRestoring)
      scroller.scrollTop = picked[0].lane * laneHeight - room / 2;
    this.chain = isChain ? picked.sort((a, b) => a.start - b.start) : [];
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
      work: this.isByGroup ? "operation, in its job's colour" : "operation",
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
