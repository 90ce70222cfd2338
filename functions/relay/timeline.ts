/** What a job remembers of its course. Points repeat and come late, and there may be a million of them. */
import { compareScores, type Score } from "../../core/engine/variables/score.ts";

const MAX_POINTS = 200;

export interface SegmentEnd {
  seconds: number;
  segment: number;
}

export interface Improvement extends SegmentEnd {
  score: Score;
}

export function withImprovements(history: Improvement[], points: Improvement[]): Improvement[] {
  return extend(history, points, (point, last) => compareScores(point.score, last.score) > 0);
}

/** Of several chains, the first to end a segment of this number stands for all. */
export function withSegmentEnd(ends: SegmentEnd[], end: SegmentEnd | undefined): SegmentEnd[] {
  return extend(ends, end ? [end] : [], (point, last) => point.segment > last.segment);
}

/** Keeps the first and the last point, and thins out where the others lie closest in time. */
function extend<Point extends SegmentEnd>(
  earlier: Point[],
  points: Point[],
  isNews: (point: Point, last: Point) => boolean,
): Point[] {
  const kept = [...earlier];
  for (const point of points) {
    const last = kept.at(-1);
    if (last && !isNews(point, last)) continue;
    kept.push({ ...point, seconds: Math.max(point.seconds, last?.seconds ?? 0) });
    if (kept.length <= MAX_POINTS) continue;
    const spans = kept.slice(2).map(({ seconds }, at) => seconds - kept[at].seconds);
    kept.splice(spans.indexOf(Math.min(...spans)) + 1, 1);
  }
  return kept;
}
