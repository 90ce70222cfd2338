import { box, button, element } from "./dom.ts";
import { type Box, FONT, type Pen } from "./marks.ts";
import { Zoom } from "./zoom.ts";

export interface Details {
  title: string;
  /** A line with no value is left out. */
  lines: [name: string, value: string][];
}

/** How near to a mark the pointer must be, in pixels. */
const REACH = 12;
const KEY_STEP = 60;

const tooltip = element("div", { className: "tooltip", role: "tooltip", hidden: true });
const hideTooltip = (): void => void tooltip.toggleAttribute("hidden", true);
document.body.append(tooltip);
addEventListener("scroll", hideTooltip, true);

/** A canvas that zooms, and tells of the mark under the pointer. A document would not bear 100,000 marks. */
export abstract class Chart<Subject> {
  protected readonly canvas = element("canvas", { className: "chart", tabIndex: 0, role: "img" });
  protected readonly zoom: Zoom;
  protected readonly tools = box(
    "tools",
    button("−", () => this.zoom.magnify(1 / 2), "Zoom out"),
    button("+", () => this.zoom.magnify(2), "Zoom in"),
    button("Fit", () => this.zoom.show(1, 0, 0)),
  );
  /** What `draw` has put on the canvas. Of marks that overlap, the last is on top. */
  protected targets: [Box, Subject][] = [];
  private isDue = false;

  /** A chart that shares another's zoom is redrawn by that one. */
  constructor(description: string, shared?: Zoom) {
    this.zoom =
      shared ??
      new Zoom(description, () => {
        hideTooltip();
        this.redraw();
      });
    const { canvas, zoom } = this;
    hideTooltip();
    canvas.ariaLabel = description;
    zoom.listenTo(canvas);
    new ResizeObserver(() => this.redraw()).observe(canvas);
    canvas.onpointermove = (event) => event.buttons === 0 && this.tellOf(event);
    canvas.onpointerleave = ({ pointerType }) => pointerType === "mouse" && hideTooltip();
    canvas.onblur = hideTooltip;
    canvas.onclick = (event) => zoom.wasDragged || event.detail > 1 || this.choose(this.tellOf(event));
    const keys: Record<string, () => void> = {
      "+": () => zoom.magnify(2),
      "-": () => zoom.magnify(1 / 2),
      ArrowLeft: () => zoom.pan(KEY_STEP, 0),
      ArrowRight: () => zoom.pan(-KEY_STEP, 0),
      ArrowUp: () => zoom.pan(0, KEY_STEP),
      ArrowDown: () => zoom.pan(0, -KEY_STEP),
    };
    canvas.onkeydown = (event) => {
      if (!keys[event.key] || event.ctrlKey || event.metaKey || event.altKey) return;
      keys[event.key]();
      if (canvas.classList.contains("holds") || !/Up|Down/.test(event.key)) event.preventDefault();
    };
  }

  protected abstract draw(pen: Pen, width: number, height: number): void;
  protected abstract describe(subject: Subject): Details;
  protected choose(_subject: Subject | undefined): void {}

  redraw(): void {
    if (this.isDue) return;
    this.isDue = true;
    requestAnimationFrame(() => {
      this.isDue = false;
      const { canvas } = this;
      const { clientWidth: width, clientHeight: height } = canvas;
      canvas.width = Math.round(width * devicePixelRatio);
      canvas.height = Math.round(height * devicePixelRatio);
      const pen = canvas.getContext("2d");
      if (!pen || !canvas.isConnected) return;
      pen.scale(devicePixelRatio, devicePixelRatio);
      Object.assign(pen, { font: FONT, textBaseline: "middle", lineJoin: "round" });
      this.targets = [];
      this.draw(pen, width, height);
    });
  }

  private tellOf({ offsetX, offsetY, clientX, clientY }: MouseEvent): Subject | undefined {
    let [nearest, found]: [number, Subject | undefined] = [REACH, undefined];
    for (const [{ x, y, width, height }, subject] of this.targets) {
      const away = Math.hypot(
        Math.max(x - offsetX, 0, offsetX - x - width),
        Math.max(y - offsetY, 0, offsetY - y - height),
      );
      if (away <= nearest) [nearest, found] = [away, subject];
    }
    if (found === undefined) hideTooltip();
    else showTooltip(this.describe(found), clientX, clientY);
    return found;
  }
}

function showTooltip({ title, lines }: Details, x: number, y: number): void {
  const pairs = lines.flatMap(([name, value]) => (value ? [element("dt", {}, name), element("dd", {}, value)] : []));
  tooltip.replaceChildren(element("strong", {}, title), element("dl", {}, ...pairs));
  tooltip.hidden = false;
  const { offsetWidth: width, offsetHeight: height } = tooltip;
  const left = Math.max(4, Math.min(x + 14, document.documentElement.clientWidth - width - 4));
  const top = y + height + 20 < innerHeight ? y + 16 : Math.max(4, y - height - 16);
  tooltip.style.translate = `${left}px ${top}px`;
}
