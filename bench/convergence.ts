/** Draws the solvers' mean gaps against time, as an SVG that needs nothing else. */
import { percentAbove } from "./judge.ts";
import { BATON, instancesOf, mean, type Results, runsOn, type SolvedRow, solvedByAll } from "./results.ts";

export type Point = [seconds: number, gap: number];

const [WIDTH, HEIGHT] = [720, 400];
const [LEFT, RIGHT, TOP, BOTTOM] = [56, 550, 44, 350];
const LABEL_HEIGHT = 17;
const SAMPLES = 120;
/** The time axis reaches back to this share of the limit. */
const EARLIEST = 0.01;
const INK = "#222";

/** Okabe and Ito's colours. Each line also has its own dashes, and its name at its end. */
const STYLES = [
  { colour: "#0072b2", dashes: "none" },
  { colour: "#d55e00", dashes: "8 4" },
  { colour: "#009e73", dashes: "2 3" },
  { colour: "#cc79a7", dashes: "10 3 2 3" },
  { colour: "#555555", dashes: "4 4" },
  { colour: "#e69f00", dashes: "14 4" },
];

/** The mean gap from the moment when every run has a plan. Without traces, it is one point, at the mean time taken. */
export function meanCurve(runs: SolvedRow[], from: number): Point[] {
  const finalGap = mean(runs, ({ gap }) => gap);
  if (runs.every(({ trace }) => trace.length === 0)) return [[mean(runs, ({ seconds }) => seconds), finalGap]];
  const start = Math.max(from, ...runs.map(({ trace, seconds }) => trace[0]?.[0] ?? seconds));
  const end = Math.max(start, ...runs.map(({ seconds }) => seconds));
  const gapAt = ({ trace, seconds, value, best }: SolvedRow, time: number): number =>
    percentAbove(time >= seconds ? value : (trace.findLast(([at]) => at <= time)?.[1] ?? value), best);
  const times = Array.from({ length: SAMPLES }, (_, at) => start * (end / start) ** (at / SAMPLES));
  return [...times.map((time): Point => [time, mean(runs, (run) => gapAt(run, time))]), [end, finalGap]];
}

/** Every line is a mean over the same instances: those that all of `solvers` solved. */
export function drawConvergence(results: Results, solvers: string[]): string {
  const instances = solvedByAll(results, solvers);
  if (instances.length === 0) throw new Error(`no instance was solved by all of ${solvers.join(", ")}; choose fewer`);
  const from = EARLIEST * results.seconds;
  const curves = solvers.map((solver) => meanCurve(runsOn(results, solver, instances), from));
  const ends = curves.map((curve) => curve[curve.length - 1]);

  const until = Math.max(results.seconds, ...ends.map(([seconds]) => seconds));
  const gapTicks = ticksOver(
    Math.min(0, ...ends.map(([, gap]) => gap)),
    1.3 * Math.max(0.1, ...ends.map(([, gap]) => gap)),
  );
  const [lowest, highest] = [gapTicks[0], gapTicks[gapTicks.length - 1]];
  const x = (seconds: number): number =>
    tenths(LEFT + ((RIGHT - LEFT) * Math.log(Math.max(seconds, from) / from)) / Math.log(until / from));
  const y = (gap: number): number => tenths(BOTTOM - ((BOTTOM - TOP) * (gap - lowest)) / (highest - lowest));
  const timeTicks = [0.01, 0.1, 1, 10, 100, 1000]
    .flatMap((power) => [power, Number((3 * power).toPrecision(1))])
    .filter((tick) => tick >= 0.999 * from && tick <= until);

  const labelHeights = spreadOut(ends.map(([, gap]) => y(gap)));
  const lines = solvers.map((solver, at) => {
    const { colour, dashes } = STYLES[Object.keys(results.solvers).indexOf(solver) % STYLES.length];
    const [endX, endY, labelY] = [x(ends[at][0]), y(ends[at][1]), labelHeights[at]];
    const points = withoutFlats(curves[at].map(([seconds, gap]) => [x(seconds), y(gap)]));
    const stroke = `stroke="${colour}" stroke-width="${solver === BATON ? 3 : 2}" stroke-dasharray="${dashes}"`;
    return [
      points.length > 1 ? `<polyline points="${points.join(" ")}" fill="none" ${stroke} clip-path="url(#plot)"/>` : "",
      `<path d="M${endX} ${endY}H${RIGHT + 4}L${RIGHT + 20} ${labelY}" fill="none" stroke="#999" stroke-width=".6"/>`,
      `<circle cx="${endX}" cy="${endY}" r="4" fill="${colour}"/>`,
      text(RIGHT + 24, labelY + 4, `${solver} ${ends[at][1].toFixed(2)} %`, "start", solver === BATON),
    ].join("");
  });

  const count = instancesOf(results).length;
  const share =
    instances.length < count ? `the ${instances.length} of ${count} instances that all solved` : `${count} instances`;
  const title = `${results.suite}: mean gap to the best known, over ${share}`;
  return `${[
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${HEIGHT}" width="${WIDTH}" role="img" font-family="sans-serif" font-size="13" fill="${INK}">`,
    `<title>${escaped(title)}</title>`,
    // Its own background keeps it readable on a dark page.
    `<rect width="${WIDTH}" height="${HEIGHT}" rx="6" fill="#fff"/>`,
    `<clipPath id="plot"><rect y="${TOP}" width="${WIDTH}" height="${HEIGHT}"/></clipPath>`,
    text(LEFT, 26, title, "start", true),
    `<path d="${gapTicks.map((tick) => `M${LEFT} ${y(tick)}H${RIGHT}`).join("")}${timeTicks.map((tick) => `M${x(tick)} ${TOP}V${BOTTOM}`).join("")}" stroke="#e2e2e2"/>`,
    ...gapTicks.map((tick) => text(LEFT - 8, y(tick) + 4, `${tick} %`, "end")),
    ...timeTicks.map((tick) => text(x(tick), BOTTOM + 18, String(tick), "middle")),
    text((LEFT + RIGHT) / 2, BOTTOM + 38, "seconds, on a log scale", "middle"),
    ...lines,
    "</svg>",
  ].join("\n")}\n`;
}

/** Up to about seven round numbers that span the range. */
function ticksOver(low: number, high: number): number[] {
  const power = 10 ** Math.floor(Math.log10((high - low) / 7));
  const step = power * ([1, 2, 5].find((factor) => 7 * factor * power >= high - low) ?? 10);
  const first = Math.floor(low / step);
  return Array.from({ length: Math.ceil(high / step) - first + 1 }, (_, at) =>
    Number(((first + at) * step).toPrecision(3)),
  );
}

/** Moves labels up until none covers another. */
function spreadOut(heights: number[]): number[] {
  const placed = [...heights];
  let below = Infinity;
  for (const at of [...heights.keys()].sort((a, b) => heights[b] - heights[a])) {
    below = placed[at] = tenths(Math.min(heights[at], below - LABEL_HEIGHT));
  }
  return placed;
}

function withoutFlats(points: number[][]): number[][] {
  return points.filter(([, y], at) => y !== points[at - 1]?.[1] || y !== points[at + 1]?.[1]);
}

function text(x: number, y: number, content: string, anchor: string, isBold = false): string {
  return `<text x="${x}" y="${tenths(y)}" text-anchor="${anchor}"${isBold ? ' font-weight="bold"' : ""}>${escaped(content)}</text>`;
}

function escaped(content: string): string {
  return content.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
}

function tenths(value: number): number {
  return Math.round(10 * value) / 10;
}
