import type { Load, LoadStep } from "../report.ts";
import { Chart, type Details } from "./chart.ts";
import { box, figure } from "./dom.ts";
import { ALARM, type Box, fill, fitted, INK, legend, MUTED, type Pen, RULE, SWATCH, stroke, write } from "./marks.ts";
import type { Zoom } from "./zoom.ts";

const COLOURS = { used: "#9cc3e4", full: "#0072b2", over: ALARM };
/** Fractions of a unit need not add up exactly. */
const TOLERANCE = 1e-6;
const HEADROOM = 6;
/** With more resources than this, each gets a low row. */
const FEW = 6;

function stateOf([, , used, capacity]: LoadStep): keyof typeof COLOURS {
  return used > capacity * (1 + TOLERANCE) ? "over" : used >= capacity * (1 - TOLERANCE) ? "full" : "used";
}

/** Each shared resource's use over time, under a line for its capacity. It lies under a timeline, and zooms with it. */
export class LoadChart extends Chart<[Load, LoadStep]> {
  readonly element: HTMLElement;

  constructor(
    private readonly loads: Load[],
    zoom: Zoom,
    private readonly xOf: (time: number) => number,
  ) {
    super("Each resource's load over time. The table of resources has the figures.", zoom);
    this.canvas.style.height = `${loads.length * (loads.length > FEW ? 34 : 60)}px`;
    const key: Parameters<typeof legend>[0] = [
      ["resource in use", (pen) => fill(pen, SWATCH, COLOURS.used)],
      ["all of it in use", (pen) => fill(pen, SWATCH, COLOURS.full)],
      ["capacity", (pen) => fill(pen, { ...SWATCH, y: 7, height: 1.5 }, INK)],
    ];
    if (loads.some(({ steps }) => steps.some((step) => stateOf(step) === "over"))) {
      key.push(["over capacity", (pen) => fill(pen, SWATCH, COLOURS.over)]);
    }
    this.element = box("loads", box("scroller", this.canvas), legend(key));
  }

  protected draw(pen: Pen, width: number, height: number): void {
    const { plot } = this.zoom;
    for (const [at, load] of this.loads.entries()) {
      const row = { ...plot, y: (at * height) / this.loads.length, height: height / this.loads.length };
      const peak = load.steps.reduce((most, [, , used, capacity]) => Math.max(most, used, capacity), 0) || 1;
      fill(pen, { x: 0, y: row.y + row.height - 1, width, height: 1 }, RULE);
      write(pen, fitted(pen, load.name, plot.x - 8), 0, row.y + row.height - 10);
      write(pen, figure(peak), plot.x - 4, row.y + HEADROOM + 2, MUTED, "right");
      this.drawSteps(pen, load, row, peak);
    }
  }

  protected describe([{ name }, [, , used, capacity]]: [Load, LoadStep]): Details {
    return { title: name, lines: [["In use", `${figure(used)} of ${figure(capacity)}`]] };
  }

  private drawSteps(pen: Pen, load: Load, row: Box, peak: number): void {
    const bottom = row.y + row.height - 1;
    const yOf = (units: number): number => bottom - ((row.height - HEADROOM) * units) / peak;
    const line: number[][] = [];
    for (const step of load.steps) {
      const [start, end, used, capacity] = step;
      // Whole pixels leave no seam between steps.
      const [x, right] = [Math.max(this.xOf(start), row.x), Math.min(this.xOf(end), row.x + row.width)].map(Math.round);
      if (right <= x) continue;
      fill(pen, { x, y: yOf(used), width: right - x, height: bottom - yOf(used) }, COLOURS[stateOf(step)]);
      line.push([x, yOf(capacity)], [right, yOf(capacity)]);
      this.targets.push([{ ...row, x, width: right - x }, [load, step]]);
    }
    stroke(pen, line, INK, 1.2);
  }
}
