/** A background map from the user's tile server. Tiles are in Web Mercator, and each is skewed to fit the chart's projection. */
import type { Backdrop } from "../../core/report/page/map.ts";
import { MUTED, type Pen, writeOver } from "../../core/report/page/marks.ts";
import type { Point } from "../../core/report/report.ts";
import { EARTH_RADIUS_METRES, flatten } from "../../core/routing/problem/travel.ts";
import type { PageSettings } from "../page-settings.ts";

const RADIANS = Math.PI / 180;
const TILE_PIXELS = 256;
/** Over a continent the two projections differ too much. Few servers have tiles beyond the last level. */
const LEVELS = { least: 5, most: 19 };
const MOST_IN_VIEW = 120;
const MOST_KEPT = 600;
/** Faint, so that the routes stand out. */
const OPACITY = 0.6;

export function tileBackdrop({ url, credit }: NonNullable<PageSettings["tiles"]>): Backdrop {
  const images = new Map<string, HTMLImageElement>();
  const imageAt = (level: number, x: number, y: number): HTMLImageElement => {
    const across = ((x % 2 ** level) + 2 ** level) % 2 ** level;
    const source = url.replaceAll("{z}", String(level)).replaceAll("{x}", String(across)).replaceAll("{y}", String(y));
    const image = images.get(source) ?? Object.assign(new Image(), { src: source });
    // A map keeps its order of insertion, so the first is the one longest unused.
    images.delete(source);
    images.set(source, image);
    if (images.size > MOST_KEPT) images.delete(images.keys().next().value ?? "");
    return image;
  };

  return (pen, { origin }, pixelOf, redraw) => {
    if (!origin) return;
    const { clientWidth: width, clientHeight: height } = pen.canvas;
    const [[left, top], [right]] = [pixelOf([0, 0]), pixelOf([1, 0])];
    const pixelsPerMetre = right - left;
    const equator = 2 * Math.PI * EARTH_RADIUS_METRES * Math.cos(origin[1] * RADIANS) * pixelsPerMetre;
    const level = Math.min(LEVELS.most, Math.round(Math.log2(equator / TILE_PIXELS)));
    if (level < LEVELS.least) return;
    const corners = [0, width].flatMap((x) =>
      [0, height].map((y) =>
        tileOf(unflatten(origin, [(x - left) / pixelsPerMetre, (top - y) / pixelsPerMetre]), level),
      ),
    );
    const [columns, rows] = [0, 1].map((axis) => spanOf(corners.map((corner) => corner[axis])));
    if (columns.length * rows.length > MOST_IN_VIEW) return;
    const pixelAt = (x: number, y: number): number[] => {
      const [, , east, north] = flatten(Float64Array.from([...origin, ...degreesOf([x, y], level)]));
      return pixelOf([east, north]);
    };
    for (const x of columns) {
      for (const y of rows.filter((row) => row >= 0 && row < 2 ** level)) {
        const image = imageAt(level, x, y);
        image.onload = redraw;
        if (image.naturalWidth > 0) drawTile(pen, image, pixelAt(x, y), pixelAt(x + 1, y), pixelAt(x, y + 1));
      }
    }
    // Fading the tiles together leaves no seams where they overlap.
    pen.fillStyle = `rgb(255 255 255 / ${1 - OPACITY})`;
    pen.fillRect(0, 0, width, height);
    if (credit) writeOver(pen, credit, width - pen.measureText(credit).width - 4, height - 9, MUTED);
  };
}

function drawTile(pen: Pen, image: HTMLImageElement, [x, y]: number[], across: number[], down: number[]): void {
  pen.save();
  pen.transform(across[0] - x, across[1] - y, down[0] - x, down[1] - y, x, y);
  pen.drawImage(image, 0, 0, 1.004, 1.004);
  pen.restore();
}

function spanOf(values: number[]): number[] {
  const first = Math.floor(Math.min(...values));
  return Array.from({ length: Math.floor(Math.max(...values)) - first + 1 }, (_, at) => first + at);
}

/** The inverse of `flatten`. Longitudes run on past the date line. */
function unflatten([lon, lat]: Point, [east, north]: Point): Point {
  const [arc, bearing] = [Math.hypot(east, north) / EARTH_RADIUS_METRES, Math.atan2(east, north)];
  const [sinCentre, cosCentre] = [Math.sin(lat * RADIANS), Math.cos(lat * RADIANS)];
  const sinLat = sinCentre * Math.cos(arc) + cosCentre * Math.sin(arc) * Math.cos(bearing);
  const turn = Math.atan2(Math.sin(bearing) * Math.sin(arc) * cosCentre, Math.cos(arc) - sinCentre * sinLat);
  return [lon + turn / RADIANS, Math.asin(sinLat) / RADIANS];
}

function tileOf([lon, lat]: Point, level: number): Point {
  return [(lon / 360 + 0.5) * 2 ** level, (0.5 - Math.asinh(Math.tan(lat * RADIANS)) / (2 * Math.PI)) * 2 ** level];
}

function degreesOf([x, y]: Point, level: number): Point {
  return [(x / 2 ** level - 0.5) * 360, Math.atan(Math.sinh(Math.PI * (1 - (2 * y) / 2 ** level))) / RADIANS];
}
