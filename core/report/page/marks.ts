import type { BarKind, Work } from "../report.ts";
import { box, element } from "./dom.ts";

export type Pen = CanvasRenderingContext2D;
export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

export const INK = "#1b2430";
export const MUTED = "#5b6675";
export const RULE = "#e4e8ed";
export const ALARM = "#b3261e";
export const FONT = "12px system-ui, sans-serif";
/** The opacity of whatever is not picked. */
export const FADED = 0.14;

/** After Okabe and Ito's colours for lines, and Paul Tol's light ones for fills. Colour never tells anything alone. */
const LINES = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#6b7000", "#6a3d9a", "#7a4a21"];
const FILLS = ["#77aadd", "#eedd88", "#44bb99", "#ffaabb", "#99ddff", "#ee8866", "#bbcc33", "#c3a8e0", "#d2b48c"];
const DASHES = [[], [8, 3], [2, 3], [10, 3, 2, 3]];
/** Of each route's marker; 0 is a circle. */
const CORNERS = [0, 3, 4, 5, 6];

export const lineOf = (group: number): string => LINES[group % LINES.length];
const fillOf = (group: number): string => FILLS[group % FILLS.length];
export const dashOf = (group: number): number[] => DASHES[group % DASHES.length];

export function stroke(pen: Pen, points: number[][], colour: string, width = 1, dash: number[] = []): void {
  pen.strokeStyle = colour;
  pen.lineWidth = width;
  pen.setLineDash(dash);
  pen.beginPath();
  for (const [x, y] of points) pen.lineTo(x, y);
  pen.stroke();
  pen.setLineDash([]);
}

export function upright(pen: Pen, x: number, { y, height }: Box, colour: string, dash: number[] = []): void {
  const crisp = Math.round(x) + 0.5;
  stroke(
    pen,
    [
      [crisp, y],
      [crisp, y + height],
    ],
    colour,
    1,
    dash,
  );
}

export function fill(pen: Pen, { x, y, width, height }: Box, colour: string | CanvasPattern): void {
  pen.fillStyle = colour;
  pen.fillRect(x, y, width, height);
}

export function outline(pen: Pen, { x, y, width, height }: Box): void {
  Object.assign(pen, { strokeStyle: INK, lineWidth: 1 });
  pen.strokeRect(x, y, width, height);
}

export function clip(pen: Pen, { x, y, width, height }: Box): void {
  pen.beginPath();
  pen.rect(x, y, width, height);
  pen.clip();
}

export function write(
  pen: Pen,
  text: string,
  x: number,
  y: number,
  colour = INK,
  align: CanvasTextAlign = "left",
): void {
  pen.fillStyle = colour;
  pen.textAlign = align;
  pen.fillText(text, x, y);
}

/** Text with a white edge, for where it lies on other marks. */
export function writeOver(pen: Pen, text: string, x: number, y: number, colour = INK): void {
  Object.assign(pen, { strokeStyle: "white", lineWidth: 3.5, textAlign: "left" });
  pen.strokeText(text, x, y);
  write(pen, text, x, y, colour);
}

/** The text, or as much as fits with an ellipsis, or nothing where that would say too little. */
export function fitted(pen: Pen, text: string, room: number): string {
  const { width } = pen.measureText(text);
  if (width <= room) return text;
  const kept = Math.floor((text.length * room) / width) - 2;
  return kept >= 3 ? `${text.slice(0, kept)}…` : "";
}

const patterns = new Map<string, CanvasPattern | null>();

function hatching(pen: Pen, ground: string, colour: string, size: number, leansRight: boolean): CanvasPattern | string {
  const key = `${ground} ${colour}`;
  const tile = patterns.has(key) ? null : element("canvas", { width: size, height: size }).getContext("2d");
  if (tile) {
    fill(tile, { x: 0, y: 0, width: size, height: size }, ground);
    for (let x = 0; x < size; x++) fill(tile, { x, y: leansRight ? size - 1 - x : x, width: 1, height: 1 }, colour);
    patterns.set(key, pen.createPattern(tile.canvas, "repeat"));
  }
  return patterns.get(key) ?? ground;
}

function band({ x, y, width, height }: Box, thickness: number): Box {
  return { x, y: y + (height - thickness) / 2, width, height: thickness };
}

type Mark = BarKind | "closed" | "late" | "critical";

/** Each differs from the others in shape or texture. */
export const barMarks: Record<Mark, (pen: Pen, box: Box, group: number) => void> = {
  // A light hairline would not be seen.
  work: (pen, box, group) => fill(pen, box, box.width > 2 ? fillOf(group) : lineOf(group)),
  setup: (pen, box) => fill(pen, band(box, box.height * 0.7), hatching(pen, "white", INK, 3, true)),
  drive: (pen, box) => fill(pen, band(box, 2), MUTED),
  wait(pen, { x, y, width, height }) {
    // Dashing a line that runs far off the canvas is slow.
    const ends = [Math.max(x, 0), Math.min(x + width, pen.canvas.width)];
    stroke(
      pen,
      ends.map((end) => [end, y + height / 2]),
      MUTED,
      2,
      [2, 3],
    );
  },
  break: (pen, box) => fill(pen, box, hatching(pen, "#eef0f3", MUTED, 4, false)),
  reload: (pen, box) => fill(pen, box, INK),
  closed: (pen, box) => fill(pen, box, hatching(pen, "#eceff3d0", "#b4bcc7", 7, false)),
  late(pen, { x, y, width, height }) {
    const size = Math.min(11, height * 0.6);
    pen.fillStyle = ALARM;
    pen.beginPath();
    pen.lineTo(x + width, y);
    pen.lineTo(x + width, y + size);
    pen.lineTo(x + width - Math.min(size, Math.max(width, 3)), y);
    pen.fill();
  },
  critical: (pen, box) => fill(pen, { ...box, y: box.y + box.height - 2, height: 4 }, INK),
};

export function drawStop(pen: Pen, x: number, y: number, radius: number, group: number): void {
  const corners = CORNERS[group % CORNERS.length];
  pen.fillStyle = lineOf(group);
  pen.beginPath();
  if (corners === 0) pen.arc(x, y, radius, 0, 2 * Math.PI);
  for (let corner = 0; corner < corners; corner++) {
    const [angle, reach] = [(2 * Math.PI * corner) / corners, radius * (1 + 1.2 / corners)];
    pen.lineTo(x + reach * Math.sin(angle), y - reach * Math.cos(angle));
  }
  pen.fill();
}

export const mapMarks = {
  depot(pen: Pen, x: number, y: number): void {
    fill(pen, { x: x - 8, y: y - 8, width: 16, height: 16 }, "white");
    fill(pen, { x: x - 6, y: y - 6, width: 12, height: 12 }, INK);
  },
  unassigned(pen: Pen, x: number, y: number, reach = 5): void {
    for (const [colour, width] of [
      ["white", reach + 2],
      [ALARM, reach / 2],
    ] as const) {
      for (const lean of [-reach, reach])
        stroke(
          pen,
          [
            [x - reach, y - lean],
            [x + reach, y + lean],
          ],
          colour,
          width,
        );
    }
  },
  late: (pen: Pen, x: number, y: number): void => ring(pen, x, y, 7, ALARM),
};

export function ring(pen: Pen, x: number, y: number, radius: number, colour: string): void {
  Object.assign(pen, { strokeStyle: colour, lineWidth: 2 });
  pen.beginPath();
  pen.arc(x, y, radius, 0, 2 * Math.PI);
  pen.stroke();
}

export const SWATCH: Box = { x: 0, y: 1, width: 28, height: 14 };

function swatch(draw: (pen: Pen) => void): HTMLElement {
  const canvas = element("canvas", { width: 56, height: 36, className: "swatch" });
  const pen = canvas.getContext("2d");
  pen?.scale(2, 2);
  if (pen) draw(pen);
  return canvas;
}

export function groupSwatch(group: number, { map }: Work): HTMLElement {
  return swatch((pen) => {
    if (!map) return barMarks.work(pen, SWATCH, group);
    stroke(
      pen,
      [
        [0, 9],
        [28, 9],
      ],
      lineOf(group),
      2,
      dashOf(group),
    );
    drawStop(pen, 14, 9, 4, group);
  });
}

export function legend(entries: [name: string, draw: (pen: Pen) => void][]): HTMLElement {
  return box("legend", ...entries.map(([name, draw]) => element("span", {}, swatch(draw), name)));
}
