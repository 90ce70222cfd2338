import { formatScore, type Score } from "../core/engine/variables/score.ts";
import type { JobSummary } from "../functions/schemas.ts";

export interface Progress {
  seconds: number;
  steps: number;
  segments: number;
  score?: Score;
}

const REDRAW_MILLISECONDS = 100;

/** One line that is redrawn in place. It shows only on a terminal, so that logs stay short. */
export class ProgressLine {
  private drawnAt = -Infinity;

  show(label: string, progress: Progress): void {
    this.draw(`${label}: ${describeProgress(progress)}`);
  }

  showRoads(share: number): void {
    this.draw(`fetching roads: ${Math.floor(100 * share)} %`);
  }

  private draw(line: string): void {
    if (!process.stderr.isTTY || performance.now() - this.drawnAt < REDRAW_MILLISECONDS) return;
    this.drawnAt = performance.now();
    process.stderr.write(`\r${line.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
  }

  clear(): void {
    if (this.drawnAt > -Infinity) process.stderr.write("\r\x1b[K");
  }
}

export function describeOutcome(job: JobSummary): string {
  const reason = job.status === "finished" ? ` (${job.stopReason})` : "";
  return `${job.status}${reason}: ${describeProgress(job)}`;
}

export function describeScore(score: Score | undefined): string {
  const short = (value: number): number => Number(value.toFixed(3));
  return score ? formatScore({ hard: short(score.hard), soft: short(score.soft) }) : "no plan yet";
}

export function warn(warnings: readonly string[]): void {
  for (const warning of warnings) console.error(`warning: ${warning}`);
}

function describeProgress({ seconds, steps, segments, score }: Progress): string {
  const count = (amount: number, noun: string): string =>
    `${amount.toLocaleString("en-US")} ${noun}${amount === 1 ? "" : "s"}`;
  return `${describeScore(score)}, ${seconds.toFixed(1)} s, ${count(steps, "step")}, ${count(segments, "segment")}`;
}
