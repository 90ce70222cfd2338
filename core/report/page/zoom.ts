import type { Box } from "./marks.ts";
import { remembered } from "./memory.ts";

const MOST_SCALE = 100_000;
/** A pointer that moves further than this, in pixels, is dragging and not clicking. */
const SLIP = 5;

/** Which part of a chart is on show. Positions in the whole chart run from 0 to 1. */
export class Zoom {
  scale: number;
  left: number;
  top: number;
  /** Where on the canvas the chart is drawn. */
  plot: Box = { x: 0, y: 0, width: 1, height: 1 };
  wasDragged = false;
  private readonly last: Pick<Zoom, "scale" | "left" | "top">;

  constructor(
    chart: string,
    private readonly onChange: () => void,
  ) {
    this.last = remembered(`zoom of ${chart}`, { scale: 1, left: 0, top: 0 });
    ({ scale: this.scale, left: this.left, top: this.top } = this.last);
  }

  get right(): number {
    return this.left + 1 / this.scale;
  }

  x(share: number): number {
    return this.plot.x + (share - this.left) * this.scale * this.plot.width;
  }

  y(share: number): number {
    return this.plot.y + (share - this.top) * this.scale * this.plot.height;
  }

  show(scale: number, left: number, top: number): void {
    this.scale = scale;
    [this.left, this.top] = [left, top].map((edge) => Math.max(0, Math.min(edge, 1 - 1 / scale)));
    Object.assign(this.last, { scale, left: this.left, top: this.top });
    this.onChange();
  }

  /** What lies at the given point of the canvas stays there. */
  magnify(factor: number, x = this.plot.x + this.plot.width / 2, y = this.plot.y + this.plot.height / 2): void {
    const { plot } = this;
    const scale = Math.max(1, Math.min(this.scale * factor, MOST_SCALE));
    const lost = 1 / this.scale - 1 / scale;
    this.show(scale, this.left + (lost * (x - plot.x)) / plot.width, this.top + (lost * (y - plot.y)) / plot.height);
  }

  pan(across: number, down: number): void {
    const { scale, plot } = this;
    this.show(scale, this.left - across / scale / plot.width, this.top - down / scale / plot.height);
  }

  /** The plain wheel is left to scroll the page. A pinch on a touchpad comes as the wheel with Ctrl. */
  listenTo(canvas: HTMLCanvasElement): void {
    const pointers = new Map<number, { x: number; y: number }>();
    let travelled = 0;
    canvas.onpointerdown = ({ pointerId, offsetX, offsetY }) => {
      pointers.set(pointerId, { x: offsetX, y: offsetY });
      canvas.setPointerCapture(pointerId);
      travelled = 0;
      this.wasDragged = false;
    };
    canvas.onlostpointercapture = ({ pointerId }) => pointers.delete(pointerId);
    canvas.addEventListener("pointermove", ({ pointerId, offsetX: x, offsetY: y }) => {
      const before = pointers.get(pointerId);
      if (!before) return;
      pointers.set(pointerId, { x, y });
      travelled += Math.hypot(x - before.x, y - before.y);
      this.wasDragged = travelled > SLIP;
      if (!this.wasDragged) return;
      const other = [...pointers].find(([id]) => id !== pointerId)?.[1];
      if (!other) return this.pan(x - before.x, y - before.y);
      const spanFrom = (point: typeof other): number => Math.hypot(point.x - other.x, point.y - other.y) || 1;
      this.magnify(spanFrom({ x, y }) / spanFrom(before), (x + other.x) / 2, (y + other.y) / 2);
      this.pan((x - before.x) / 2, (y - before.y) / 2);
    });
    canvas.onwheel = (event) => {
      const { ctrlKey, metaKey, deltaX, deltaY, offsetX, offsetY } = event;
      if (ctrlKey || metaKey) this.magnify(2 ** (-Math.max(-30, Math.min(deltaY, 30)) / 60), offsetX, offsetY);
      else if (Math.abs(deltaX) > Math.abs(deltaY)) this.pan(-deltaX, 0);
      else return;
      event.preventDefault();
    };
    canvas.ondblclick = ({ offsetX, offsetY }) => this.magnify(2, offsetX, offsetY);
  }
}
