// Each stop's earliest and latest time, against which an insertion is tested at once (Savelsbergh, 1992). They are exact
// for windows and setups. Of the breaks they know only that the longest lies behind once its window has closed, so with
// breaks they are bounds, and the labels have the last word.

import { BREAKS, LATENESS, NEVER, RELEASES, RELOAD, TOLERANCE } from "./contract";
import { earlier, later, Node, uses } from "./problem";
import { Route } from "./route";
import { Vehicle } from "./vehicle";

/** Follows a route forward, doing everything as early as it can. */
@unmanaged
class Clock {
  /** When the last stop is left. */
  time: f64;
  /** The same with the break taken, while that is still a choice. */
  private rested: f64;

  /** Within the break's window, it is not known whether the break has cost anything so far. */
  start(time: f64, vehicle: Vehicle): void {
    this.time = time;
    if (uses(BREAKS)) this.rested = time <= vehicle.restOpen ? NEVER : time;
  }

  /** False if the node's windows are missed. */
  serve(node: Node, drive: f64, setup: f64, vehicle: Vehicle): bool {
    const left = this.time;
    const arrival = left + drive + setup;
    const time = node.firstStart(arrival) + node.service;
    this.time = time;
    if (uses(BREAKS) && time > vehicle.restOpen && left <= vehicle.restClose) {
      const rested = earlier(this.rested + drive, later(left + drive, vehicle.restOpen) + vehicle.restDuration) + setup;
      this.rested = rested > node.close + TOLERANCE ? NEVER : node.firstStart(rested) + node.service;
      if (time > vehicle.restClose) this.time = later(time, this.rested);
    }
    return arrival <= node.close + TOLERANCE && this.time < NEVER;
  }
}

export const clock = changetype<Clock>(memory.data(offsetof<Clock>()));

/**
 * Mends the earliest times after the legs that arrive at positions `first` to `last` have changed. A wait soon absorbs a
 * delay, so most of the route is left alone. Returns the first position that is late, or 0.
 */
export function pushForward(route: Route, first: i32, last: i32): i32 {
  const slots = route.slots;
  const vehicle = route.vehicle;
  slots.ready = uses(RELEASES) ? route.releaseAfter(0) : vehicle.firstDeparture;
  while (first > 1 && mayRest(slots.plus(first - 1).ready, vehicle)) first--;
  clock.start(slots.plus(first - 1).ready, vehicle);
  for (let at = first; at <= route.length + 1; at++) {
    const slot = slots.plus(at);
    const node = slot.node;
    if (!clock.serve(node, slot.drive, node.setupAfter(slot.plus(-1).node), vehicle)) return at;
    if (uses(RELEASES) && node.kind === RELOAD) clock.time = later(clock.time, route.releaseAfter(at));
    const time = clock.time;
    if (at >= last && time === slot.ready && !mayRest(time, vehicle)) break;
    slot.ready = time;
  }
  return 0;
}

/** The mirror of `pushForward`, for the latest times of a route that is on time. */
export function pullBack(route: Route, first: i32, last: i32): void {
  const slots = route.slots;
  const vehicle = route.vehicle;
  const duration = vehicle.restDuration;
  slots.plus(route.length + 1).latest = vehicle.end.close;
  while (last <= route.length && mayHaveRested(slots.plus(last).latest, vehicle)) last++;
  let time = slots.plus(last).latest;
  let rested = -NEVER;
  for (let at = last - 1; at > 0; at--) {
    const slot = slots.plus(at);
    const node = slot.node;
    const transit = slot.plus(1).drive + slot.plus(1).node.setupAfter(node);
    const reached = time;
    time = node.lastStart(reached - (transit + node.service));
    if (uses(BREAKS) && time < vehicle.restClose + duration && reached >= vehicle.restOpen + duration - TOLERANCE) {
      rested = node.lastStart(
        later(rested - transit, earlier(reached - transit - duration, vehicle.restClose)) - node.service,
      );
      if (time < vehicle.restOpen + duration - TOLERANCE) time = earlier(time, rested);
    }
    if (at < first && time === slot.latest && !mayHaveRested(time, vehicle)) break;
    slot.latest = time;
  }
  if (uses(LATENESS)) findDues(route);
}

/** For each stop, the latest start that adds no lateness there or further on. */
export function findDues(route: Route): void {
  let slot = route.slots.plus(route.length + 1);
  let time = slot.latest;
  slot.due = time;
  for (let at = route.length; at > 0; at--) {
    const next = slot;
    slot = slot.plus(-1);
    const node = slot.node;
    time -= next.drive + next.node.setupAfter(node) + node.service;
    time = earlier(time, later(node.due, slot.ready - node.service));
    slot.due = time;
  }
}

/** On leaving a stop at this time, the break may or may not have been taken. */
function mayRest(time: f64, vehicle: Vehicle): bool {
  return uses(BREAKS) && time > vehicle.restOpen && time <= vehicle.restClose;
}

/** Likewise on starting a service. */
function mayHaveRested(time: f64, vehicle: Vehicle): bool {
  return (
    uses(BREAKS) &&
    time >= vehicle.restOpen + vehicle.restDuration - TOLERANCE &&
    time < vehicle.restClose + vehicle.restDuration
  );
}
