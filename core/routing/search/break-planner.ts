import type { Nodes } from "./nodes.ts";
import type { Timetable } from "./timetable.ts";
import { TOLERANCE } from "./windows.ts";

/** Chooses the leg for each break of a timetable's route, by dynamic programming over (leg, breaks taken). */
export class BreakPlanner {
  private times = new Float64Array(0);
  private lateness = new Float64Array(0);
  /** For each state, the number of breaks taken in the state that it was reached from. */
  private sources = new Int32Array(0);

  constructor(
    private readonly timetable: Timetable,
    private readonly nodes: Nodes,
  ) {}

  /** False when there is no way to take them all. Of ways that are equally quick, the one with least lateness wins. */
  placeForEarliestEnd(departure: number): boolean {
    const { timetable, nodes } = this;
    const { legCount, breaksBefore } = timetable;
    const width = this.prepare(Infinity);
    const { times, lateness, sources } = this;
    times[0] = departure;
    lateness[0] = 0;
    for (let leg = 0; leg < legCount; leg++) {
      const target = timetable.targets[leg];
      for (let taken = 0; taken < width; taken++) {
        const time = Math.max(times[leg * width + taken], timetable.releases[leg]);
        for (let next = taken; next < width && time < Infinity; next++) {
          const start = timetable.startAfter(leg, time, taken, next);
          if (start === Infinity) break;
          const done = start + nodes.services[target];
          const late =
            lateness[leg * width + taken] + nodes.latenessCosts[target] * Math.max(0, start - nodes.dues[target]);
          const state = (leg + 1) * width + next;
          if (done > times[state] + TOLERANCE || (done > times[state] - TOLERANCE && late >= lateness[state])) continue;
          times[state] = done;
          lateness[state] = late;
          sources[state] = taken;
        }
      }
    }
    if (times[legCount * width + width - 1] === Infinity) return false;
    breaksBefore[legCount] = width - 1;
    for (let leg = legCount; leg > 0; leg--) breaksBefore[leg - 1] = sources[leg * width + breaksBefore[leg]];
    return true;
  }

  /** Of the ways that end by `end` and add no lateness, takes the one that can leave last. */
  placeForLatestDeparture(end: number): void {
    const { timetable } = this;
    const { legCount, breaksBefore } = timetable;
    const width = this.prepare(-Infinity);
    const { times, sources } = this;
    times[legCount * width + width - 1] = end;
    for (let leg = legCount - 1; leg >= 0; leg--) {
      for (let next = 0; next < width; next++) {
        const time = times[(leg + 1) * width + next];
        for (let taken = next; taken >= 0 && time > -Infinity; taken--) {
          const departure = timetable.departureFor(leg, time, taken, next);
          if (departure <= times[leg * width + taken] || departure < timetable.releases[leg] - TOLERANCE) continue;
          times[leg * width + taken] = departure;
          sources[leg * width + taken] = next;
        }
      }
    }
    // Only rounding could lose the way that is already there.
    if (times[0] === -Infinity) return;
    for (let leg = 0; leg < legCount; leg++) breaksBefore[leg + 1] = sources[leg * width + breaksBefore[leg]];
  }

  /** Returns the number of states on each leg. */
  private prepare(unreached: number): number {
    const width = this.timetable.breaks.length + 1;
    const size = (this.timetable.legCount + 1) * width;
    if (size > this.times.length) {
      this.times = new Float64Array(2 * size);
      this.lateness = new Float64Array(2 * size);
      this.sources = new Int32Array(2 * size);
    }
    for (let state = 0; state < size; state++) this.times[state] = unreached;
    return width;
  }
}
