import { compareScores, type Score } from "../core/engine/variables/score.ts";
import type { JobRecord } from "../functions/relay/job.ts";
import type { RelayEvent } from "../functions/relay/relay.ts";
import { summarize } from "../functions/relay/views.ts";
import { ProgressLine, warn } from "./progress.ts";

/** Follows a local job's events, to show the progress of all its chains as one. */
export class ProgressTracker {
  private readonly line = new ProgressLine();
  private segments = 0;
  private steps: number[] = [];
  private score?: Score;
  private end?: () => void;
  private onRoads?: () => void;
  private readonly warned = new Set<string>();

  /** Resolves when the job's run ends. */
  follow(job: JobRecord, onRoads: () => void): Promise<void> {
    this.onRoads = onRoads;
    this.segments = summarize(job).segments;
    this.steps = job.chains.map(({ steps }) => steps);
    return new Promise((resolve) => {
      this.end = resolve;
    });
  }

  readonly notify = (event: RelayEvent): void => {
    if (event.type === "jobEnded") this.end?.();
    if (event.type === "segmentCommitted") this.segments++;
    if (event.type === "callFailed" && !this.warned.has(event.error)) {
      this.warned.add(event.error);
      this.line.clear();
      warn([event.error]);
    }
    if (event.type === "roadsProgress" && this.end) {
      this.onRoads?.();
      this.line.showRoads(event.progress);
    }
    if (event.type !== "progress" || !this.end) return;
    this.steps[event.chain] = event.steps;
    if (event.score && (!this.score || compareScores(event.score, this.score) > 0)) this.score = event.score;
    const steps = this.steps.reduce((sum, count) => sum + count);
    this.line.show("solving", { seconds: event.seconds, steps, segments: this.segments, score: this.score });
  };

  /** A chain may search on for a moment after the job's end, and must not draw over what follows. */
  readonly stop = (): void => {
    this.end = undefined;
    this.line.clear();
  };
}
