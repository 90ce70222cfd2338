import { NEVER, TOLERANCE } from "./contract";
import { earlier, later, Node } from "./problem";

/** Some breaks in a row, or none, taken on one leg. Driving goes on around them, so they add only their own duration. */
@unmanaged
export class BreakRun {
  /** The leg must be entered by `beginsBy`, and cannot be left before `endsFrom`. */
  beginsBy: f64;
  endsFrom: f64;
  duration: f64;
  /** How many breaks have been taken after it. */
  taken: i32;
  next: BreakRun;
}

/**
 * For each number of breaks already taken, the runs that can follow. A break is a node with windows and a service.
 * With `isMirrored` the order and the clock are reversed, as a route's tail sees them.
 */
export function listBreakRuns(breaks: StaticArray<Node>, isMirrored: bool): StaticArray<BreakRun> {
  const count = breaks.length;
  const runs = new StaticArray<BreakRun>(count + 1);
  runs[count] = newRun(NEVER, -NEVER, 0, count);
  for (let taken = count - 1; taken >= 0; taken--) {
    const pause = breaks[isMirrored ? count - 1 - taken : taken];
    const duration = pause.service;
    // Taking none is worth following only while the next can still be taken, or lapse.
    const behind = pause.lapses ? earlier(pause.open + duration, pause.close) : pause.open + duration;
    const none = newRun(isMirrored ? -behind : pause.close, -NEVER, 0, taken);
    for (let window = 0; window < pause.windowCount; window++) {
      const open = isMirrored ? -pause.closeOf(window) - duration : pause.openOf(window);
      const close = isMirrored ? -pause.openOf(window) - duration : pause.closeOf(window);
      for (let rest = runs[taken + 1]; rest; rest = rest.next) {
        if (open + duration > rest.beginsBy + TOLERANCE) continue;
        const endsFrom = later(open + duration + rest.duration, rest.endsFrom);
        append(none, earlier(close, rest.beginsBy - duration), endsFrom, duration + rest.duration, rest.taken);
      }
    }
    runs[taken] = none;
  }
  return runs;
}

/** Leaves out a run that another beats, or many breaks with several windows would multiply. */
function append(list: BreakRun, beginsBy: f64, endsFrom: f64, duration: f64, taken: i32): void {
  let last = list;
  for (let run = list; run; run = run.next) {
    last = run;
    if (run.taken !== taken) continue;
    if (run.beginsBy >= beginsBy && run.endsFrom <= endsFrom) return;
    if (run.beginsBy > beginsBy || run.endsFrom < endsFrom) continue;
    run.beginsBy = beginsBy;
    run.endsFrom = endsFrom;
    return;
  }
  last.next = newRun(beginsBy, endsFrom, duration, taken);
}

function newRun(beginsBy: f64, endsFrom: f64, duration: f64, taken: i32): BreakRun {
  const run = changetype<BreakRun>(heap.alloc(offsetof<BreakRun>()));
  run.beginsBy = beginsBy;
  run.endsFrom = endsFrom;
  run.duration = duration;
  run.taken = taken;
  return run;
}
