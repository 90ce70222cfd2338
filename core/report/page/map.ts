import type { Item, Point, RouteMap, Spot } from "../report.ts";
import { Chart, type Details } from "./chart.ts";
import { card } from "./dom.ts";
import type { Focus } from "./focus.ts";
import {
  type Box,
  dashOf,
  drawStop,
  FADED,
  fitted,
  INK,
  legend,
  lineOf,
  mapMarks,
  type Pen,
  ring,
  stroke,
  writeOver,
} from "./marks.ts";

const PADDING = 22;
/** With more routes than this, the legs to and from the depots would hide the rest, and names each other. */
const FEW_ROUTES = 12;
/** With no more stops than this in view, each is named where there is room. */
const FEW_STOPS = 30;
/** The pixels between two arrows along a road. */
const ARROW_SPACING = 140;
/** With more stops than this, a map takes most of the screen, and its routes are plain thin lines until zoomed into. */
const MANY_STOPS = 150;

/** Draws under the routes. `pixelOf` places a point of the map on the canvas. */
export type Backdrop = (pen: Pen, map: RouteMap, pixelOf: (point: Point) => number[], redraw: () => void) => void;

export class MapChart extends Chart<Item> {
  readonly card: HTMLElement;
  /** It has room for many tables beside it. */
  readonly isTall: boolean;
  private readonly spots: Spot[];
  private readonly bounds: Box;
  private written: Box[] = [];
  private isChoosing = false;
  /** So many stops are in view that dashes and arrows would only tangle. */
  private isDense = false;

  constructor(
    private readonly map: RouteMap,
    private readonly focus: Focus,
    private readonly backdrop?: Backdrop,
  ) {
    super("A map of the routes. Pick a vehicle to have its stops as a table.");
    this.spots = [...map.routes.flat(), ...map.unassigned];
    this.bounds = boundsOf([...this.spots, ...(map.roads?.flat() ?? [])]);
    this.canvas.classList.add("map");
    focus.onChange(() => this.follow());
    const used: string[] = [...focus.flags, ...(this.spots.some(([, , , isDepot]) => isDepot) ? ["depot"] : [])];
    const marks = Object.entries(mapMarks).filter(([name]) => used.includes(name));
    const key = legend(marks.map(([name, draw]) => [name, (pen) => draw(pen, 18, 9)]));
    this.card = card("Routes", this.tools, this.canvas, key);
    const isLarge = this.spots.length > MANY_STOPS;
    this.isTall = isLarge && this.bounds.height > 0.7 * this.bounds.width;
    if (isLarge) this.card.classList.add(this.isTall ? "tall" : "wide");
  }

  protected draw(pen: Pen, width: number, height: number): void {
    const { map, focus, zoom } = this;
    const { items, groups } = focus.work;
    zoom.plot = { x: PADDING, y: PADDING, width: width - 2 * PADDING, height: height - 2 * PADDING };
    // Zoomed in, one finger moves the map. Otherwise it scrolls the page.
    this.canvas.classList.toggle("holds", zoom.scale > 1);
    const isInView = ([x, y]: number[]): boolean => x > -9 && y > -9 && x < width + 9 && y < height + 9;
    const inView = this.spots.map((spot) => ({ spot, at: this.pixelOf(spot) })).filter(({ at }) => isInView(at));
    const radius = Math.max(1.2, Math.min(4, spacingOf(inView.map(({ at }) => at)) / 4));
    this.isDense = inView.length > MANY_STOPS;
    this.backdrop?.(
      pen,
      map,
      (point) => this.pixelOf(point),
      () => this.redraw(),
    );

    for (const group of map.routes.keys()) {
      pen.globalAlpha = focus.picked === undefined ? 1 : FADED;
      if (group !== focus.group)
        this.drawRoute(pen, group, Math.max(radius / 2, map.routes.length > FEW_ROUTES ? 0 : 1.2));
    }
    pen.globalAlpha = 1;
    if (focus.group !== undefined) this.drawRoute(pen, focus.group, 2.5);

    const rank = ({ spot }: { spot: Spot }): number =>
      (spot[3] || items[spot[2]].unassigned ? 2 : 0) + Number(focus.includes(items[spot[2]]));
    for (const { spot, at } of inView.sort((a, b) => rank(a) - rank(b))) {
      const [[x, y], item] = [at, items[spot[2]]];
      const size = focus.picked !== undefined && focus.includes(item) ? 4 : radius;
      pen.globalAlpha = focus.includes(item) || spot[3] ? 1 : FADED;
      if (spot[3]) mapMarks.depot(pen, x, y);
      else if (item.group === undefined) mapMarks.unassigned(pen, x, y, Math.max(3.5, size + 1.5));
      else drawStop(pen, x, y, size, item.group);
      if (item.late) mapMarks.late(pen, x, y);
      this.targets.push([{ x, y, width: 0, height: 0 }, item]);
    }

    pen.globalAlpha = 1;
    this.written = [];
    for (const { spot, at } of inView.filter(({ spot }) => items[spot[2]].name === focus.sought)) {
      ring(pen, at[0], at[1], 10, INK);
      this.label(pen, items[spot[2]].name, [at[0] + 4, at[1]]);
    }
    if (focus.picked !== undefined || inView.length <= FEW_STOPS) {
      for (const { spot, at } of inView) {
        if (focus.includes(items[spot[2]])) this.label(pen, items[spot[2]].name, at);
      }
    } else if (map.routes.length <= FEW_ROUTES) {
      pen.font = `bold ${pen.font}`;
      for (const [group, route] of map.routes.entries()) {
        const reach = ([x, y]: Spot): number => Math.hypot(x - route[0][0], y - route[0][1]);
        const farthestFirst = [...route].sort((a, b) => reach(b) - reach(a));
        farthestFirst.some((spot) => this.label(pen, groups[group].name, this.pixelOf(spot)));
      }
    }
  }

  protected describe(item: Item): Details {
    const [here] = this.targets.find(([, subject]) => subject === item) ?? [];
    const beside = this.targets.filter(
      ([{ x, y }, other]) => x === here?.x && y === here.y && other.name !== item.name,
    );
    const names = [...new Set(beside.map(([, { name }]) => name))];
    const { title, lines } = this.focus.detailsOf(item);
    return { title, lines: [...lines, ["Also here", names.slice(0, 5).join(", ") + (names.length > 5 ? ", …" : "")]] };
  }

  protected override choose(item: Item | undefined): void {
    this.isChoosing = true;
    this.focus.choose(item);
    this.isChoosing = false;
  }

  private drawRoute(pen: Pen, group: number, thickness: number): void {
    const route = this.map.routes[group];
    const points = route.map((spot) => this.pixelOf(spot));
    const isPicked = group === this.focus.group;
    const isCrowded = this.map.routes.length > FEW_ROUTES && !isPicked;
    const hasArrows = isPicked || !(isCrowded || this.isDense);
    // A dash on a line that runs far off the canvas is slow, and on a hairline it cannot be seen.
    const dash = isPicked || this.isDense || thickness < 1.5 || this.zoom.scale > 30 ? [] : dashOf(group);
    const road = this.map.roads?.[group].map((point) => this.pixelOf(point)) ?? [];
    if (road.length > 0) {
      stroke(pen, road, lineOf(group), thickness, dash);
      if (hasArrows) drawArrowsAlong(pen, road, lineOf(group));
      return;
    }
    if (isCrowded && this.map.routes.length <= 8 * FEW_ROUTES) stroke(pen, points, `${lineOf(group)}28`, thickness);
    const drawn = isCrowded ? points.filter((_, at) => !route[at][3]) : points;
    stroke(pen, drawn, lineOf(group), thickness, dash);
    if (!hasArrows) return;
    for (let at = 1; at < points.length; at++) {
      if (apart(points[at - 1], points[at]) >= 44) drawArrow(pen, points[at - 1], points[at], lineOf(group));
    }
  }

  /** Beside a point, unless that is out of view or another label is there. Tells whether it was written. */
  private label(pen: Pen, name: string, [x, y]: number[]): boolean {
    const { clientWidth, clientHeight } = this.canvas;
    if (x < 0 || y < 0 || x > clientWidth || y > clientHeight) return false;
    const text = fitted(pen, name, 140);
    const { width } = pen.measureText(text);
    const left = x + width + 10 > clientWidth ? x - width - 9 : x + 9;
    const isTaken = (other: Box): boolean =>
      Math.abs(other.y - y) < other.height && left < other.x + other.width && other.x < left + width + 4;
    if (this.written.some(isTaken)) return false;
    this.written.push({ x: left, y, width: width + 4, height: 13 });
    writeOver(pen, text, left, y - 6);
    return true;
  }

  /** Where a spot lies in the whole chart, at one scale across and down. */
  private shareOf([x, y]: Spot | Point): number[] {
    const {
      bounds,
      zoom: { plot },
    } = this;
    const unit = Math.max(bounds.width / plot.width, bounds.height / plot.height) || 1;
    return [
      0.5 + (x - bounds.x - bounds.width / 2) / unit / plot.width,
      0.5 - (y - bounds.y - bounds.height / 2) / unit / plot.height,
    ];
  }

  private pixelOf(spot: Spot | Point): number[] {
    const [across, down] = this.shareOf(spot);
    return [this.zoom.x(across), this.zoom.y(down)];
  }

  /** Among many routes or stops, goes to the visits of the one that is picked, unless it was picked here. */
  private follow(): void {
    const { group } = this.focus;
    this.redraw();
    if (this.focus.isRestoring) return;
    if (this.focus.picked === "unassigned") this.zoom.show(1, 0, 0);
    const isSmall = this.map.routes.length <= FEW_ROUTES && this.spots.length <= MANY_STOPS;
    if (group === undefined || this.isChoosing || isSmall) return;
    const visits = this.map.routes[group].filter(([, , , isDepot]) => !isDepot);
    const { x, y, width, height } = boundsOf(visits.map((spot) => this.shareOf(spot)));
    const side = Math.min(1, Math.max(1.3 * width, 1.3 * height, 0.02));
    this.zoom.show(1 / side, x + (width - side) / 2, y + (height - side) / 2);
  }
}

/** The usual pixels between stops where there are any: those of a town lie close, however empty the land around it. */
function spacingOf(points: number[][]): number {
  const side = 24;
  const squares = new Set(points.map(([x, y]) => `${Math.floor(x / side)} ${Math.floor(y / side)}`));
  return side * Math.sqrt(squares.size / points.length);
}

function apart([fromX, fromY]: number[], [toX, toY]: number[]): number {
  return Math.hypot(toX - fromX, toY - fromY);
}

function drawArrowsAlong(pen: Pen, points: number[][], colour: string): void {
  let driven = ARROW_SPACING / 2;
  for (let at = 1; at < points.length; at++) {
    driven += apart(points[at - 1], points[at]);
    if (driven < ARROW_SPACING) continue;
    drawArrow(pen, points[at - 1], points[at], colour);
    driven = 0;
  }
}

function drawArrow(pen: Pen, [fromX, fromY]: number[], [toX, toY]: number[], colour: string): void {
  const [x, y, heading] = [(fromX + toX) / 2, (fromY + toY) / 2, Math.atan2(toY - fromY, toX - fromX)];
  const barb = (turn: number): number[] => [x - 8 * Math.cos(heading + turn), y - 8 * Math.sin(heading + turn)];
  stroke(pen, [barb(-0.5), [x, y], barb(0.5)], colour, 1.8);
}

function boundsOf(points: (Spot | number[])[]): Box {
  let [left, right, top, bottom] = [Infinity, -Infinity, Infinity, -Infinity];
  for (const [x, y] of points) {
    [left, right, top, bottom] = [Math.min(left, x), Math.max(right, x), Math.min(top, y), Math.max(bottom, y)];
  }
  return { x: left, y: top, width: right - left, height: bottom - top };
}
