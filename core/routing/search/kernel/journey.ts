// Drives the itinerary once, from one departure and with its breaks on given legs. Everything happens as early as it can.

import { MOST_BREAKS, MOST_RESTS, NEVER, TOLERANCE } from "./contract";
import { itinerary, Step, startFrom, windowAt } from "./itinerary";
import { earlier, later, Node } from "./problem";
import { Period } from "./traffic";

/** For each break, the position that its leg leads to. One that is not taken has 0, or a position past the end. */
export const breakLegs = changetype<StaticArray<i32>>(memory.data(4 * MOST_BREAKS));

export function isTaken(index: i32): bool {
  return breakLegs[index] > 0 && breakLegs[index] <= itinerary.last;
}

/** A break or a rest, as it was taken. */
@unmanaged
class Pause {
  position: i32;
  /** The amount of its leg that was still to drive. */
  left: f64;
  duration: f64;
  latest: f64;
}

const pauses = memory.data(32 * (MOST_BREAKS + MOST_RESTS + 1), 8);

function pauseAt(index: i32): Pause {
  return changetype<Pause>(pauses + 32 * index);
}

@unmanaged
class Journey {
  departure: f64;
  end: f64;
  driving: f64;
  waited: f64;
  /** What it costs to start after windows and promises, and before promises. */
  lateCost: f64;
  earlyCost: f64;
  private time: f64;
  /** The amount of the leg that is still to drive. */
  private left: f64;
  /** How much more driving and work there may be before a rest. */
  private drivingLeft: f64;
  private workLeft: f64;
  private period: Period;
  private nextBreak: i32;
  private pauseCount: i32;
  private restCount: i32;

  /** False if a hard window or the end of the shift is missed. */
  drive(departure: f64): bool {
    const vehicle = itinerary.vehicle;
    const last = itinerary.last;
    const hasPromises = itinerary.hasPromises;
    const shortestRest = earlier(vehicle.drivingRest, vehicle.workRest);
    this.departure = departure;
    this.driving = this.waited = this.lateCost = this.earlyCost = 0;
    this.drivingLeft = vehicle.drivingSpell;
    this.workLeft = vehicle.workSpell;
    this.period = vehicle.traffic.at(departure);
    this.nextBreak = this.pauseCount = this.restCount = 0;
    let breakLeg = this.findBreakLeg();
    let time = departure;
    for (let at = 1; at <= last; at++) {
      const step = itinerary.stepAt(at);
      const node = step.node;
      const span = step.drive * this.period.factor;
      const isPlain =
        at !== breakLeg &&
        time + span <= this.period.end &&
        span <= earlier(this.drivingLeft, this.workLeft) &&
        span + step.setup + step.service <= this.workLeft;
      if (isPlain) {
        time += span;
        this.spend(span);
      } else {
        this.time = time;
        if (!this.driveLeg(at)) return false;
        time = this.time;
        breakLeg = this.findBreakLeg();
      }
      this.workLeft -= step.setup;
      time += step.setup;
      // Most stops have no wait, and a branch keeps the clock's chain of sums short.
      if (time < step.floor || time < node.open + step.lead || node.windowCount > 1) {
        const start = startFrom(node, later(time, step.floor) - step.lead) + step.lead;
        this.waited += start - time;
        if (start - time >= shortestRest - TOLERANCE) this.recover(start - time);
        time = start;
      }
      const begun = time - step.lead;
      if (begun > node.close + TOLERANCE) return false;
      if (begun > node.due) this.lateCost += node.latenessRate * (begun - node.due);
      if (hasPromises && node.promiseRate > 0) {
        this.lateCost += node.promiseRate * later(0, time - node.promiseTo);
        this.earlyCost += node.promiseRate * later(0, node.promiseFrom - time);
      }
      step.start = time;
      step.waited = this.waited;
      this.workLeft -= step.service;
      time += step.service;
      // A vehicle's true position can set the clock back.
      if (step.service < 0) {
        this.period = this.period.at(time);
        this.workLeft = earlier(this.workLeft, vehicle.workSpell);
      }
      if (time >= step.release) continue;
      this.waited += step.release - time;
      this.recover(step.release - time);
      time = step.release;
    }
    this.end = time;
    return true;
  }

  /** The latest departure that leaves the end, each stop's window and all lateness as they are. Pauses keep their places. */
  harmlessDeparture(): f64 {
    const period = itinerary.vehicle.traffic.at(this.end);
    let time = this.end;
    for (let at = itinerary.last, index = this.pauseCount - 1; at > 0; at--) {
      const step = itinerary.stepAt(at);
      time = earlier(time - step.service, harmlessStart(step)) - step.setup;
      let undone: f64 = 0;
      for (; index >= 0 && pauseAt(index).position === at; index--) {
        const pause = pauseAt(index);
        time = earlier(period.departure(time, pause.left - undone) - pause.duration, pause.latest);
        undone = pause.left;
      }
      time = period.departure(time, step.drive - undone);
    }
    return time;
  }

  private findBreakLeg(): i32 {
    const count = itinerary.vehicle.breakCount;
    while (this.nextBreak < count && !isTaken(this.nextBreak)) this.nextBreak++;
    return this.nextBreak < count ? breakLegs[this.nextBreak] : 0;
  }

  /** A leg with a pause on it, or a change of speed. A rest that would fall due during the stop's work comes before it. */
  private driveLeg(position: i32): bool {
    const vehicle = itinerary.vehicle;
    const step = itinerary.stepAt(position);
    this.left = step.drive;
    while (this.findBreakLeg() === position)
      if (!this.takeBreak(vehicle.breaks[this.nextBreak++], position)) return false;
    this.driveUntil(Infinity, position);
    const work = step.setup + step.service;
    if (work > 0 && work > this.workLeft + TOLERANCE && this.workLeft < vehicle.workSpell - TOLERANCE)
      this.rest(vehicle.workRest, position);
    this.period = this.period.at(this.time);
    return this.restCount <= MOST_RESTS;
  }

  private takeBreak(pause: Node, position: i32): bool {
    const opens = startFrom(pause, this.time);
    this.driveUntil(opens, position);
    const start = startFrom(pause, later(opens, this.time));
    if (start > pause.close + TOLERANCE || this.restCount > MOST_RESTS) return false;
    this.note(position, pause.service, pause.closeOf(windowAt(pause, start)));
    this.waited += start - this.time;
    this.recover(start - this.time + pause.service);
    this.time = start + pause.service;
    return true;
  }

  private driveUntil(deadline: f64, position: i32): void {
    const vehicle = itinerary.vehicle;
    while (this.left > 0 && this.time < deadline && this.restCount <= MOST_RESTS) {
      const arrival = this.period.arrival(this.time, this.left);
      const allowed = later(0, earlier(this.drivingLeft, this.workLeft));
      const mustRest = earlier(arrival, deadline) - this.time > allowed + TOLERANCE;
      const halt = mustRest ? this.time + allowed : earlier(arrival, deadline);
      this.left = halt === arrival ? 0 : this.left - this.period.amountBetween(this.time, halt);
      this.spend(halt - this.time);
      this.time = halt;
      if (mustRest)
        this.rest(this.drivingLeft <= this.workLeft + TOLERANCE ? vehicle.drivingRest : vehicle.workRest, position);
    }
  }

  private spend(driving: f64): void {
    this.driving += driving;
    this.drivingLeft -= driving;
    this.workLeft -= driving;
  }

  private rest(duration: f64, position: i32): void {
    if (this.restCount++ >= MOST_RESTS) return;
    this.note(position, duration, NEVER);
    this.time += duration;
    this.recover(duration);
  }

  /** Any pause that is long enough counts as a rest. */
  private recover(pause: f64): void {
    const vehicle = itinerary.vehicle;
    if (pause >= vehicle.drivingRest - TOLERANCE) this.drivingLeft = vehicle.drivingSpell;
    if (pause >= vehicle.workRest - TOLERANCE) this.workLeft = vehicle.workSpell;
  }

  private note(position: i32, duration: f64, latest: f64): void {
    const pause = pauseAt(this.pauseCount++);
    pause.position = position;
    pause.left = this.left;
    pause.duration = duration;
    pause.latest = latest;
  }
}

export const journey = changetype<Journey>(memory.data(offsetof<Journey>(), 16));

function harmlessStart(step: Step): f64 {
  const node = step.node;
  const latest = earlier(node.closeOf(windowAt(node, step.start - step.lead)), node.due) + step.lead;
  return later(step.start, node.promiseRate > 0 ? earlier(latest, node.promiseTo) : latest);
}
