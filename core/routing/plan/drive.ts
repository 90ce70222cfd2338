import { firstStart, isBreak, latenessAt, type Task } from "./tasks.ts";

export interface TimedTask {
  task: Task;
  /** Since the previous task. */
  driving: number;
  arrival: number;
  /** For a window before the service, or for a release after it. */
  wait: number;
  start: number;
  departure: number;
  /** How long after its last window it starts. */
  lateness: number;
}

/** What comes of one departure. No field but `duration` ever falls when the departure is put off. */
export interface Outcome {
  departure: number;
  /** The departure plus the waits that put the end off. */
  base: number;
  end: number;
  duration: number;
  lateness: number;
  latenessCost: number;
  /** The sum of the late visits' prices for each time unit. */
  latenessRate: number;
  missesHardWindow: boolean;
}

/** Also how fast lateness and its cost grow with the departure, which moves only the stops before the first wait. */
export interface SlopedOutcome extends Outcome {
  latenessSlope: number;
  latenessCostSlope: number;
}

/**
 * Does everything as early as the departure allows, and lists each task's times in `timed` if that is given.
 * A time is always one addition to a task's offset, so rounding errors do not pile up along a route.
 */
export function drive(tasks: readonly Task[], departure: number, timed?: TimedTask[]): SlopedOutcome {
  // Driving goes on while a break's window is shut, so such a wait delays the next break more than the next stop.
  let base = departure;
  let breakBase = departure;
  let driven = 0;
  let [lateness, latenessCost, latenessRate, missesHardWindow] = [0, 0, 0, false];
  let [latenessSlope, latenessCostSlope] = [0, 0];
  for (const task of tasks) {
    const { offset, service, leg, windows } = task;
    const ready = (isBreak(task) ? breakBase : base) + offset;
    const start = firstStart(windows, ready);
    const done = start + service;
    const leaves = Math.max(done, task.release);
    let driving = leg - driven;
    let arrival = ready - task.setup;
    let wait = start - ready + (leaves - done);
    if (isBreak(task)) {
      driving = Math.min(driving, wait);
      arrival += driving;
      wait -= driving;
      driven += driving;
      if (start > ready) breakBase = start - offset;
      base = Math.max(base, breakBase - leg);
    } else {
      driven = 0;
      if (wait > 0) base = leaves - service - offset;
      breakBase = base;
    }
    const late = latenessAt(windows, start);
    if (late > 0) {
      lateness += late;
      latenessCost += late * (task.latenessCost ?? 0);
      latenessRate += task.latenessCost ?? 0;
      missesHardWindow ||= task.latenessCost === undefined;
      if (base === departure) [latenessSlope, latenessCostSlope] = [latenessSlope + 1, latenessRate];
    }
    timed?.push({ task, driving, arrival, wait, start, departure: leaves, lateness: late });
  }
  const end = base + tasks[tasks.length - 1].offset;
  return {
    departure,
    base,
    end,
    duration: end - departure,
    lateness,
    latenessCost,
    latenessRate,
    missesHardWindow,
    latenessSlope,
    latenessCostSlope,
  };
}
