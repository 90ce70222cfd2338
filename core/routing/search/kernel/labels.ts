// The one algebra of route timing, after the duration segments of Vidal and others (2013). A stretch of a route has a set
// of labels: one for each choice of windows and of legs for breaks that no other beats (Hoogeboom and others, 2020), and
// for each linear piece of the cost of lateness (Ibaraki and others, 2005). A tail is a head with the clock reversed.

import { BreakRun } from "./breaks";
import { NEVER, TOLERANCE } from "./contract";
import { earlier, later, Node } from "./problem";
import { MOST_LABELS, Segment } from "./segment";
import { Vehicle } from "./vehicle";

/** Durations this close are one duration summed in two orders. */
const ROUNDING = 1e-9;

/** One way to get through a stretch. By leaving later, it can be done at any time from `earliest` to `latest`. */
@unmanaged
export class Label {
  earliest: f64;
  latest: f64;
  /** Since the departure, waits included. */
  elapsed: f64;
  /** The cost of lateness at `earliest`, and what each later time unit adds. That is always less than it saves in wages. */
  lateness: f64;
  slope: f64;
  breaksTaken: i32;
  previous: Label;

  /** What it costs to be ready at `time`, which is no earlier than `earliest`. */
  valueAt(time: f64, timeValue: f64): f64 {
    const done = earlier(time, this.latest);
    return this.lateness + this.slope * (done - this.earliest) + timeValue * (this.elapsed + (time - done));
  }
}

/** A label with more lateness than this cannot lead to a route that is wanted. */
export let mostLateness: f64 = Infinity;

export function limitLateness(most: f64): void {
  mostLateness = most;
}

/** The labels of a route that is yet to begin. By leaving after their windows, it lets its first breaks lapse. */
export function startHead(segment: Segment, vehicle: Vehicle, earliest: f64): void {
  const latest = vehicle.lastDeparture;
  segment.labelCount = 0;
  for (let lapsed = 0; earliest <= latest + TOLERANCE && earliest < NEVER; lapsed++) {
    add(segment, 0, earliest, later(earliest, latest), 0, 0, 0, lapsed, changetype<Label>(0));
    if (lapsed === vehicle.breakCount || !vehicle.breaks[lapsed].lapses) return;
    earliest = later(earliest, vehicle.breaks[lapsed].close);
  }
}

/** The mirror of `startHead`. By ending before their windows, a route lets its last breaks lapse. */
export function startTail(segment: Segment, vehicle: Vehicle): void {
  segment.labelCount = 0;
  for (let lapsed = 0; lapsed <= vehicle.breakCount; lapsed++) {
    const end = vehicle.latestEndAfter(vehicle.breakCount - lapsed);
    if (end === -NEVER) return;
    add(segment, 0, -end, NEVER, 0, 0, 0, lapsed, changetype<Label>(0));
  }
}

/** From leaving one stop, no earlier than `release`, to leaving `node`. */
export function extendHead(
  head: Segment,
  into: Segment,
  vehicle: Vehicle,
  node: Node,
  drive: f64,
  setup: f64,
  release: f64,
): void {
  const timeValue = vehicle.timeValue;
  into.labelCount = 0;
  for (let index = 0; index < head.labelCount; index++) {
    const label = head.labelAt(index);
    const slope = label.slope;
    const leaves = later(label.earliest, release);
    for (let run = vehicle.breaksAhead[label.breaksTaken]; run; run = run.next) {
      if (leaves > run.beginsBy + TOLERANCE) continue;
      // Times are first counted as they would be without any wait, and the waits are then made all at once.
      const shift = drive + run.duration + setup;
      const first = label.earliest + shift;
      const last = later(first, earlier(label.latest, run.beginsBy) + shift);
      const ready = later(leaves + drive + run.duration, run.endsFrom) + setup;
      for (let window = 0; window < node.windowCount; window++) {
        const close = node.closeOf(window);
        if (ready > close + TOLERANCE) continue;
        const start = later(ready, node.openOf(window));
        const unhurried = earlier(start, last);
        const lateness = label.lateness + slope * (unhurried - first);
        const elapsed = label.elapsed + shift + (start - unhurried) + node.service;
        const latest = later(start, earlier(last, close));
        if (latest <= node.due)
          add(into, timeValue, start + node.service, latest + node.service, elapsed, lateness, slope, run.taken, label);
        else addLate(into, timeValue, node, start, latest, elapsed, lateness, run, label);
        if (last <= close) break;
      }
    }
  }
}

/** Splits a label at the node's due time. Starts that add more in lateness than they can save in wages are left out. */
function addLate(
  into: Segment,
  timeValue: f64,
  node: Node,
  start: f64,
  latest: f64,
  elapsed: f64,
  lateness: f64,
  run: BreakRun,
  label: Label,
): void {
  const service = node.service;
  const steeper = label.slope + node.latenessRate;
  const isWorthIt = steeper < timeValue;
  if (start < node.due) {
    add(into, timeValue, start + service, node.due + service, elapsed, lateness, label.slope, run.taken, label);
    if (!isWorthIt) return;
    lateness += label.slope * (node.due - start);
    start = node.due;
  }
  lateness += node.latenessRate * (start - node.due);
  if (lateness > mostLateness) return;
  add(
    into,
    timeValue,
    start + service,
    (isWorthIt ? latest : start) + service,
    elapsed,
    lateness,
    isWorthIt ? steeper : 0,
    run.taken,
    label,
  );
}

/** The mirror of `extendHead`, in negated times: from the start of one service back to that of `node`. It knows no lateness. */
export function extendTail(
  tail: Segment,
  into: Segment,
  vehicle: Vehicle,
  node: Node,
  drive: f64,
  setup: f64,
  release: f64,
): void {
  into.labelCount = 0;
  for (let index = 0; index < tail.labelCount; index++) {
    const label = tail.labelAt(index);
    for (let run = vehicle.breaksBehind[label.breaksTaken]; run; run = run.next) {
      const limit = run.beginsBy - setup;
      if (label.earliest > limit + TOLERANCE) continue;
      const shift = setup + drive + run.duration;
      const left = later(label.earliest + setup + drive + run.duration, run.endsFrom);
      if (left > TOLERANCE - release) continue;
      const ready = left + node.service;
      const last = earlier(earlier(label.latest, limit) + shift, -release) + node.service;
      for (let window = node.windowCount - 1; window >= 0; window--) {
        const close = -node.openOf(window);
        if (ready > close + TOLERANCE) continue;
        const start = later(ready, -node.closeOf(window));
        const elapsed = label.elapsed + shift + node.service + later(0, start - last);
        add(into, vehicle.timeValue, start, later(start, earlier(last, close)), elapsed, 0, 0, run.taken, label);
        if (last <= close || vehicle.timeValue === 0) break;
      }
    }
  }
}

/** The shortest duration of a head, one leg and a tail; `NEVER` if they do not fit together. */
export function joinedDuration(
  head: Segment,
  tail: Segment,
  vehicle: Vehicle,
  drive: f64,
  setup: f64,
  release: f64,
): f64 {
  let shortest = NEVER;
  for (let index = 0; index < head.labelCount; index++) {
    const label = head.labelAt(index);
    const leaves = later(label.earliest, release);
    for (let run = vehicle.breaksAhead[label.breaksTaken]; run; run = run.next) {
      if (leaves > run.beginsBy + TOLERANCE) continue;
      const shift = drive + run.duration + setup;
      const last = earlier(label.latest, run.beginsBy) + shift;
      const ready = later(leaves + drive + run.duration, run.endsFrom) + setup;
      for (let other = 0; other < tail.labelCount; other++) {
        const rest = tail.labelAt(other);
        if (run.taken + rest.breaksTaken !== vehicle.breakCount || ready > TOLERANCE - rest.earliest) continue;
        const wait = later(0, later(ready, -rest.latest) - last);
        shortest = earlier(shortest, label.elapsed + shift + wait + rest.elapsed);
      }
    }
  }
  return shortest;
}

/** Adds a label unless another is as early and as cheap, and drops those that it beats. */
function add(
  set: Segment,
  timeValue: f64,
  earliest: f64,
  latest: f64,
  elapsed: f64,
  lateness: f64,
  slope: f64,
  breaksTaken: i32,
  previous: Label,
): void {
  const count = set.labelCount;
  const label = set.labelAt(count);
  label.earliest = earliest;
  label.latest = latest;
  label.elapsed = elapsed;
  label.lateness = lateness;
  label.slope = slope;
  label.breaksTaken = breaksTaken;
  label.previous = previous;
  for (let index = 0; index < count; index++) {
    if (set.labelAt(index).breaksTaken === breaksTaken) {
      sift(set, label, index, timeValue);
      return;
    }
  }
  set.labelCount = min(count + 1, MOST_LABELS - 1);
}

/** Compares the label that lies just past the set with those from `first` on. */
function sift(set: Segment, label: Label, first: i32, timeValue: f64): void {
  let count = set.labelCount;
  for (let index = count - 1; index >= first; index--) {
    const other = set.labelAt(index);
    if (other.breaksTaken !== label.breaksTaken) continue;
    if (beats(other, label, timeValue) || absorbs(other, label)) {
      set.labelCount = count;
      return;
    }
    if (beats(label, other, timeValue)) copyLabel(other, set.labelAt(--count));
  }
  copyLabel(set.labelAt(count), label);
  set.labelCount = min(count + 1, MOST_LABELS - 1);
}

/** Its value is convex in time, so it is enough to compare at the other's two ends. */
function beats(label: Label, other: Label, timeValue: f64): bool {
  if (label.earliest > other.earliest + ROUNDING) return false;
  const value = other.lateness + timeValue * (other.elapsed + ROUNDING);
  return (
    label.valueAt(other.earliest, timeValue) <= value &&
    label.valueAt(other.latest, timeValue) <= value + other.slope * (other.latest - other.earliest)
  );
}

/** Joins two that cost the same over times that overlap, as when a break can be taken on one leg or the next. */
function absorbs(label: Label, other: Label): bool {
  const isAlike =
    abs(label.elapsed - other.elapsed) <= ROUNDING &&
    label.lateness === other.lateness &&
    label.slope + other.slope === 0;
  if (!isAlike || other.earliest > label.latest || label.earliest > other.latest) return false;
  label.earliest = earlier(label.earliest, other.earliest);
  label.latest = later(label.latest, other.latest);
  return true;
}

function copyLabel(to: Label, from: Label): void {
  v128.store(changetype<usize>(to), v128.load(changetype<usize>(from)));
  v128.store(changetype<usize>(to), v128.load(changetype<usize>(from), 16), 16);
  v128.store(changetype<usize>(to), v128.load(changetype<usize>(from), 32), 32);
}
