// The stops of the route that is being timed stop by stop, with the rules that its nodes only bound.

import { NEVER, PICKUP, RELEASES, TOLERANCE } from "./contract";
import { edit } from "./edit";
import { later, Node, problem, uses } from "./problem";
import { Route } from "./route";
import { Vehicle } from "./vehicle";

/** A stop, or the route's start or end, with the leg that leads to it. */
@unmanaged
export class Step {
  node: Node;
  /** Of a delivery with a longest ride: its pickup, and the delivery before it that has one. */
  pickup: Step;
  previousRide: Step;
  /** In the quickest traffic. */
  drive: f64;
  setup: f64;
  service: f64;
  /** Its windows lie this much later, where they bound the start of the setup. */
  lead: f64;
  /** Of the trip that begins here. */
  release: f64;
  /** Service is put off until then, for a ride or a promise. */
  floor: f64;
  /** As last driven: when service starts, and all waiting up to then. */
  start: f64;
  waited: f64;
}

@unmanaged
class Itinerary {
  vehicle: Vehicle;
  /** The position of the route's end. */
  last: i32;
  lastRide: Step;
  hasPromises: bool;
  driving: f64;
  /** Service and setups, and the part of them that the route's own sum lacks. */
  work: f64;
  extraWork: f64;
  private steps: usize;

  prepare(): void {
    this.steps = heap.alloc((problem.stopCount + 2) * offsetof<Step>());
  }

  stepAt(position: i32): Step {
    return changetype<Step>(this.steps + position * offsetof<Step>());
  }

  /** Takes the stops of the edited route. */
  read(): void {
    const route = edit.route;
    this.vehicle = route.vehicle;
    this.last = 0;
    this.lastRide = changetype<Step>(0);
    this.hasPromises = false;
    this.driving = this.work = this.extraWork = 0;
    this.stepAt(0).node = route.vehicle.start;
    this.stepAt(0).release = -NEVER;
    this.addOwn(route, 1, edit.from);
    for (let at = edit.from + 1; at <= edit.from + edit.count + 1; at++) this.add(edit.nodeAt(at), edit.driveTo(at));
    this.addOwn(route, edit.to + 1, route.length + 1);
    if (uses(RELEASES)) this.findReleases();
  }

  private addOwn(route: Route, first: i32, last: i32): void {
    for (let at = first; at <= last; at++) this.add(route.nodeAt(at), route.slots.plus(at).drive);
  }

  private add(bounded: Node, drive: f64): void {
    const previous = this.stepAt(this.last).node;
    const step = this.stepAt(++this.last);
    const node = bounded.exact;
    step.node = node;
    step.drive = drive;
    step.setup = node.setupAfter(previous);
    step.service = node.service;
    step.lead = 0;
    step.release = -NEVER;
    this.driving += drive;
    if (node !== bounded) this.refine(step, bounded, previous);
    this.work += step.setup + step.service;
  }

  private refine(step: Step, bounded: Node, previous: Node): void {
    const node = step.node;
    if (node.timesByType !== 0) {
      const times = node.timesByType + (this.vehicle.type << 4);
      step.service = load<f64>(times);
      step.setup = previous.place === node.place ? 0 : load<f64>(times, 8);
      this.extraWork += step.service + step.setup - bounded.service - bounded.setupAfter(previous);
    }
    if (node.hasSetupInWindow) step.lead = step.setup;
    if (node.promiseRate > 0) this.hasPromises = true;
    node.position = this.last;
    if (node.maxRide === NEVER || node.kind === PICKUP) return;
    step.pickup = this.stepAt(bounded.partner.exact.position);
    step.previousRide = this.lastRide;
    this.lastRide = step;
  }

  private findReleases(): void {
    let trip = this.stepAt(0);
    for (let at = 1; at < this.last; at++) {
      const step = this.stepAt(at);
      if (step.node.endsTrip) trip = step;
      else trip.release = later(trip.release, step.node.release);
    }
  }
}

export const itinerary = changetype<Itinerary>(memory.data(offsetof<Itinerary>(), 16));

/** The first of the node's windows that has not closed by `time`, or else its last. */
export function windowAt(node: Node, time: f64): i32 {
  let window = 0;
  while (window + 1 < node.windowCount && time > node.closeOf(window) + TOLERANCE) window++;
  return window;
}

export function startFrom(node: Node, time: f64): f64 {
  return later(time, node.windowCount === 1 ? node.open : node.openOf(windowAt(node, time)));
}
