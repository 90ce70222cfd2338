import type { Progress } from "../report.ts";
import { Chart, type Details } from "./chart.ts";
import { card, figure, note } from "./dom.ts";
import {
  clip,
  drawStop,
  fill,
  legend,
  lineOf,
  MUTED,
  type Pen,
  RULE,
  SWATCH,
  stroke,
  upright,
  write,
} from "./marks.ts";
import { numberTicks } from "./ticks.ts";

type Point = Progress["history"][number];

const SHADE = "#fbeceb";
const SEGMENT_DASH = [3, 3];
const rounded = (value: number): string => figure(Number(value.toPrecision(9)));

/** The best score so far. The vertical axis fits what is in view, so zooming in shows the late, small gains. */
export class ProgressChart extends Chart<Point> {
  readonly card: HTMLElement;
  /** The first point with the final hard score. Soft scores before it are not comparable with those after. */
  private readonly settled: number;

  constructor(private readonly progress: Progress) {
    super("The best score over the time of the solve.");
    const { history } = progress;
    this.settled = history.findIndex(({ score }) => score.hard === history.at(-1)?.score.hard);
    this.canvas.classList.add("progress");
    const entries: Parameters<typeof legend>[0] = [
      [
        "soft score; higher is better",
        (pen) =>
          stroke(
            pen,
            [
              [0, 8],
              [28, 8],
            ],
            lineOf(0),
            2,
          ),
      ],
      ["the end of a segment", (pen) => upright(pen, 22, SWATCH, MUTED, SEGMENT_DASH)],
    ];
    if (this.settled > 0) entries.push(["hard score still rising", (pen) => fill(pen, SWATCH, SHADE)]);
    this.card =
      history.length > 0
        ? card("Score over time", this.tools, this.canvas, legend(entries))
        : card("Score over time", undefined, note("No scores were recorded."));
  }

  protected draw(pen: Pen, width: number, height: number): void {
    const { zoom } = this;
    const { history } = this.progress;
    const span = Math.max(this.progress.seconds, history.at(-1)?.seconds ?? 0) || 1;
    const [from, to] = [zoom.left * span, zoom.right * span];
    const inView = history.filter(({ seconds }, at) => seconds <= to && (history[at + 1]?.seconds ?? span) >= from);
    const scores = (inView.length > 0 ? inView : history).map(({ score }) => score.soft);
    const [lowest, highest] = [Math.min(...scores), Math.max(...scores)];
    const spare = Math.max(0.08 * (highest - lowest), highest > lowest ? 1e-9 * Math.abs(highest) : 1);
    const [bottom, top] = [lowest - spare, highest + spare];
    const levels = numberTicks(bottom, top, (top - bottom) / 6);
    const margin = Math.max(20, ...levels.map(([, label]) => pen.measureText(label).width)) + 10;
    const plot = { x: margin, y: 18, width: width - margin - 14, height: height - 40 };
    zoom.plot = plot;
    const xOf = (seconds: number): number => zoom.x(seconds / span);
    const yOf = (soft: number): number => plot.y + (plot.height * (top - soft)) / (top - bottom);

    for (const [soft, label] of levels) write(pen, label, margin - 8, yOf(soft), MUTED, "right");
    for (const [seconds, label] of numberTicks(from, to, (60 * (to - from)) / plot.width)) {
      write(pen, `${label} s`, xOf(seconds), height - 8, MUTED, "center");
    }
    clip(pen, { x: margin - 4, y: 0, width, height });
    if (this.settled > 0) fill(pen, { ...plot, width: xOf(history[this.settled].seconds) - margin }, SHADE);
    for (const [soft] of levels) fill(pen, { ...plot, y: Math.round(yOf(soft)), height: 1 }, RULE);

    let free = -Infinity;
    for (const { seconds, segment } of this.progress.segmentEnds) {
      upright(pen, xOf(seconds), plot, MUTED, SEGMENT_DASH);
      if (xOf(seconds) < free) continue;
      write(pen, String(segment + 1), xOf(seconds), 8, MUTED, "center");
      free = xOf(seconds) + 24;
    }
    const steps = history.flatMap(({ seconds, score }, at) =>
      [seconds, history[at + 1]?.seconds ?? span].map((time) => [xOf(time), yOf(score.soft)]),
    );
    clip(pen, { ...plot, x: 0, width });
    stroke(pen, steps, lineOf(0), 2);
    for (const [at, point] of history.entries()) {
      const [[x, y], [until]] = [steps[2 * at], steps[2 * at + 1]];
      drawStop(pen, x, y, 2.5, 0);
      this.targets.push([{ ...plot, x, width: until - x }, point]);
    }
  }

  protected describe({ seconds, score, segment }: Point): Details {
    return {
      title: `After ${figure(seconds)} s, in segment ${segment + 1}`,
      lines: [
        ["Hard", rounded(score.hard)],
        ["Soft", rounded(score.soft)],
      ],
    };
  }
}
