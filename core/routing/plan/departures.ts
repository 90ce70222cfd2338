import { exceeds } from "../../input/numbers.ts";
import { drive, type Outcome, type SlopedOutcome } from "./drive.ts";
import { isBreak, type Task } from "./tasks.ts";

/** `first` and, in order, the later departures at which the outcome may bend or jump. In between, it is linear. */
export function breakpoints(tasks: readonly Task[], first: number): Float64Array {
  const departures = [first];
  const add = (departure: number): void => {
    if (departure > first && departure < Infinity) departures.push(departure);
  };
  for (const task of tasks) {
    add(task.release - task.service - task.offset);
    for (const { start, end } of task.windows) {
      add(start - task.offset);
      add(end - task.offset);
      if (isBreak(task)) add(start - task.offset - task.leg);
    }
  }
  return Float64Array.from(departures)
    .sort()
    .filter((departure, at, sorted) => departure !== sorted[at - 1]);
}

/**
 * Gives what `drive` gives, for many departures of one route. A long route may need thousands of them, so it is cut
 * into about √n sections, and a section is driven again only when its start has moved past one of its breakpoints.
 */
export function outcomesOf(tasks: readonly Task[]): (departure: number) => Outcome {
  const sections: Section[] = [];
  for (let from = 0, to = 0; from < tasks.length; from = to) {
    to = Math.min(tasks.length, from + Math.ceil(Math.sqrt(tasks.length)));
    while (isBreak(tasks[to - 1])) to++;
    sections.push(new Section(tasks.slice(from, to)));
  }
  return (departure) => {
    const total: Outcome = {
      departure,
      base: departure,
      end: 0,
      duration: 0,
      lateness: 0,
      latenessCost: 0,
      latenessRate: 0,
      missesHardWindow: false,
    };
    for (const section of sections) section.extend(total);
    total.end = total.base + tasks[tasks.length - 1].offset;
    total.duration = total.end - departure;
    return total;
  };
}

class Section {
  private readonly breakpoints: Float64Array;
  private readonly lastOffset: number;
  /** The last drive, and the breakpoints on either side of it. */
  private known: SlopedOutcome | undefined;
  private below = 0;
  private above = 0;

  constructor(private readonly tasks: readonly Task[]) {
    this.breakpoints = breakpoints(tasks, -Number.MAX_VALUE);
    this.lastOffset = tasks[tasks.length - 1].offset;
  }

  /** Carries the outcome of the sections before this one through it. */
  extend(total: Outcome): void {
    const { base } = total;
    const known = this.outcomeNear(base);
    const delay = base - known.departure;
    total.lateness += known.lateness + delay * known.latenessSlope;
    total.latenessCost += known.latenessCost + delay * known.latenessCostSlope;
    total.latenessRate += known.latenessRate;
    total.missesHardWindow ||= known.missesHardWindow;
    if (known.base > known.departure) total.base = known.base;
  }

  private outcomeNear(base: number): SlopedOutcome {
    const { known, breakpoints } = this;
    if (known && (base === known.departure || (this.isInside(base) && this.isInside(known.departure)))) return known;
    const next = breakpoints.findIndex((breakpoint) => breakpoint >= base);
    this.below = breakpoints[(next < 0 ? breakpoints.length : next) - 1];
    this.above = breakpoints[next] ?? Number.MAX_VALUE;
    this.known = drive(this.tasks, base);
    return this.known;
  }

  /** Times within rounding of a breakpoint count as on it. */
  private isInside(base: number): boolean {
    const { lastOffset } = this;
    return exceeds(base + lastOffset, this.below + lastOffset) && exceeds(this.above + lastOffset, base + lastOffset);
  }
}
