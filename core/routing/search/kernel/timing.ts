// Times a route at its least cost: it chooses the departure, each stop's window and each break's leg.

import { LATENESS, NEVER, RELEASES, TIMELINE, TOLERANCE } from "./contract";
import { edit } from "./edit";
import { extendHead, joinedDuration, Label, limitLateness, startHead } from "./labels";
import { earlier, later, uses } from "./problem";
import { prefixAt, suffixAt } from "./profile";
import { mayKeepRides } from "./rides";
import { Route } from "./route";
import { probe } from "./score";
import { collectSegments, Segment, scratchBesides } from "./segment";
import { timeStopByStop } from "./timeline";
import { Vehicle } from "./vehicle";

/** What the last route that was timed comes to. */
@unmanaged
class Timing {
  /** Wages and lateness. */
  cost: f64;
  duration: f64;
  /** The rest is known only where the route was followed to its end. */
  value: f64;
  end: f64;
  label: Label;
  /** Of timings that cost the same, the one that ends first wins, rather than the shortest. */
  prefersEarlyEnd: bool;
  /** Only the timeline knows the waits. It counts the routes that it is asked to time. */
  waits: f64;
  timelineCount: i32;
  /** The step at hand times only what lies around its edits, and its routes as a whole at its end. */
  isHasty: bool;
}

export const timing = changetype<Timing>(memory.data(offsetof<Timing>(), 16));

/** Times the edited route, whose prefix at position `kept` still holds. False if it cannot be done within `mostLateness`. */
export function timeEdit(kept: i32, mostLateness: f64): bool {
  if (uses(TIMELINE)) return timing.isHasty && edit.route !== probe ? timeHastily() : timeStopByStop();
  const route = edit.route;
  const vehicle = route.vehicle;
  const prefix = prefixAt(route, kept);
  if (uses(LATENESS)) {
    limitLateness(mostLateness);
    const isTimed = timeToEnd(prefix, kept);
    limitLateness(Infinity);
    return isTimed;
  }
  const last = edit.from + edit.count;
  const tail = suffixAt(route, edit.to);
  const setup = edit.nodeAt(last + 1).setupAfter(edit.nodeAt(last));
  const duration = joinedDuration(
    follow(prefix, kept, last),
    tail,
    vehicle,
    edit.driveTo(last + 1),
    setup,
    releaseAt(last),
  );
  timing.duration = duration;
  timing.cost = vehicle.wagesFor(duration);
  return duration < NEVER && duration <= vehicle.maxDuration && leavesInTime(vehicle);
}

function timeHastily(): bool {
  timing.cost = timing.duration = timing.waits = 0;
  return edit.count === 0 || mayKeepRides();
}

/** Times the route as it stands, joining its prefix and suffix on the leg that leaves `position`. */
export function timeRoute(route: Route, position: i32): bool {
  const kept = uses(LATENESS) ? route.length : position;
  collectSegments();
  edit.beginUnchanged(route, kept);
  if (!timeEdit(kept, Infinity)) return false;
  route.timeCost = timing.cost;
  route.duration = timing.duration;
  route.end = timing.end;
  route.waits = timing.waits;
  return true;
}

/** Times the route as it stands by following it to its end, which leaves all of `timing` set. */
export function timeWhole(route: Route): bool {
  edit.beginUnchanged(route, 0);
  return timeToEnd(prefixAt(route, 0), 0);
}

/**
 * Labels leave out the departures that cost more in lateness than they save. Where the cheapest timing lasts too long,
 * one of those may still do, so the route is followed again from the earliest departure that could.
 */
function timeToEnd(prefix: Segment, kept: i32): bool {
  const vehicle = edit.route.vehicle;
  if (!leavesInTime(vehicle)) return false;
  timing.value = Infinity;
  let departure = chooseAmong(follow(prefix, kept, edit.end), vehicle, vehicle.maxDuration);
  for (let tried = vehicle.firstDeparture; departure > tried && departure <= vehicle.lastDeparture; ) {
    const start = scratchBesides(prefix);
    tried = departure;
    startHead(start, vehicle, departure);
    departure = chooseAmong(follow(start, 0, edit.end), vehicle, vehicle.maxDuration);
  }
  return timing.value < Infinity;
}

/** Keeps the best label of a whole route in `timing`. Returns the departure from which a cheaper one might be short enough. */
export function chooseAmong(whole: Segment, vehicle: Vehicle, maxDuration: f64): f64 {
  let departure = Infinity;
  for (let index = 0; index < whole.labelCount; index++) {
    const label = whole.labelAt(index);
    const taken = label.breaksTaken;
    if (taken < vehicle.breakCount && label.earliest > vehicle.latestEndAfter(taken) + TOLERANCE) continue;
    const cost = label.lateness + vehicle.wagesFor(label.elapsed);
    const value = timing.prefersEarlyEnd ? cost : label.lateness + vehicle.timeValue * label.elapsed;
    const isTied = timing.prefersEarlyEnd && abs(value - timing.value) <= 1e-12 * value;
    if (isTied ? label.earliest >= timing.end : value >= timing.value) continue;
    if (label.elapsed > maxDuration) {
      departure = earlier(departure, label.earliest - (maxDuration - TOLERANCE));
      continue;
    }
    timing.value = value;
    timing.cost = cost;
    timing.duration = label.elapsed;
    timing.end = label.earliest;
    timing.label = label;
  }
  return departure;
}

/** Extends a head of the edited route from one position to another. */
function follow(head: Segment, from: i32, to: i32): Segment {
  const vehicle = edit.route.vehicle;
  let previous = edit.nodeAt(from);
  for (let at = from + 1; at <= to && head.labelCount > 0; at++) {
    const node = edit.nodeAt(at);
    const next = scratchBesides(head);
    extendHead(head, next, vehicle, node, edit.driveTo(at), node.setupAfter(previous), releaseAt(at - 1));
    head = next;
    previous = node;
  }
  return head;
}

/** When the edited route may leave a position, by the releases of the trip that begins there. */
function releaseAt(position: i32): f64 {
  let release = -NEVER;
  if (!uses(RELEASES) || !edit.nodeAt(position).endsTrip) return release;
  for (let at = position + 1; !edit.nodeAt(at).endsTrip; at++) release = later(release, edit.nodeAt(at).release);
  return release;
}

/** A vehicle that has left cannot wait at its start for a release. */
function leavesInTime(vehicle: Vehicle): bool {
  return !vehicle.hasLeft || releaseAt(0) <= vehicle.firstDeparture + TOLERANCE;
}
