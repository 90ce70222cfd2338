// Chooses when the itinerary begins, with its breaks on given legs. The rule is the one given at `Vehicle` in the problem.

import { BALANCE, MOST_ROUNDS, NEVER, TOLERANCE } from "./contract";
import { finish } from "./finish";
import { itinerary } from "./itinerary";
import { breakLegs, isTaken, journey } from "./journey";
import { earlier, later, Node, uses } from "./problem";

// What comes of a departure.
const LEGAL = 0;
/** A ride, the duration or the driving is over its limit. Leaving later may mend that. */
const TOO_LONG = 1;
const LATE = 2;
/** Departures this close are one. */
const SAME_TIME = 1e-5;

/** One legal way to time the itinerary. */
@unmanaged
export class Outcome {
  /** The cost with a price on the end, as if this route were the last to finish. Infinite while there is none. */
  value: f64;
  /** Wages, driving, lateness and promises. */
  cost: f64;
  departure: f64;
  end: f64;
  driving: f64;
  waited: f64;
  /** What waits and lateness cost, which other legs for the breaks might save. */
  waste: f64;

  get duration(): f64 {
    return this.end - this.departure;
  }

  copy(other: Outcome): void {
    memory.copy(changetype<usize>(this), changetype<usize>(other), offsetof<Outcome>());
  }

  beats(other: Outcome): bool {
    const noise = noiseOf(this.value);
    if (this.value < other.value - noise) return true;
    return uses(BALANCE) && this.value <= other.value + noise && this.duration < other.duration - SAME_TIME;
  }

  readJourney(): void {
    const vehicle = itinerary.vehicle;
    const penalties = journey.lateCost + journey.earlyCost;
    this.departure = journey.departure;
    this.end = journey.end;
    this.driving = journey.driving;
    this.waited = journey.waited;
    this.cost = vehicle.wagesFor(this.duration) + vehicle.drivingRate * journey.driving + penalties;
    this.value = this.cost + finish.weight * (journey.end - vehicle.firstDeparture);
    this.waste = penalties + (vehicle.mindsTime ? journey.waited : 0);
  }
}

export const chosen = changetype<Outcome>(memory.data(offsetof<Outcome>(), 16));
const trial = changetype<Outcome>(memory.data(offsetof<Outcome>(), 16));
const shifted = changetype<Outcome>(memory.data(offsetof<Outcome>(), 16));
/** The last choice failed on the duration, with no wait to blame. */
export let isOverlong = false;

export function earliestDeparture(): f64 {
  return later(itinerary.vehicle.firstDeparture, itinerary.stepAt(0).release);
}

/** Leaves the best timing in `chosen`, and returns whether there is one. */
export function chooseDeparture(): bool {
  chosen.value = Infinity;
  isOverlong = false;
  if (itinerary.hasPromises) tryDepartures(true);
  tryDepartures(false);
  return chosen.value < Infinity;
}

function noiseOf(value: f64): f64 {
  return 1e-7 + 1e-9 * value;
}

function tryDepartures(awaitsPromises: bool): void {
  const vehicle = itinerary.vehicle;
  const busy = itinerary.driving + itinerary.work;
  const leastCost = vehicle.wagesFor(busy) + vehicle.drivingRate * itinerary.driving;
  for (let departure = earliestDeparture(); departure + busy <= vehicle.end.close + TOLERANCE; ) {
    const verdict = settle(departure, awaitsPromises);
    if (verdict === LATE) return;
    // Leaving later only adds to this.
    const least = leastCost + journey.lateCost + finish.weight * (journey.end - vehicle.firstDeparture);
    trial.readJourney();
    if (verdict === LEGAL) {
      if (!vehicle.hasLeft && (vehicle.mindsTime || journey.earlyCost > 0) && journey.waited > SAME_TIME)
        putOff(awaitsPromises);
      if (trial.beats(chosen)) chosen.copy(trial);
    }
    if (vehicle.hasLeft) return;
    if (chosen.value < Infinity && least > chosen.value + (uses(BALANCE) ? 1 : -1) * noiseOf(chosen.value)) return;
    departure = nextDeparture((verdict === LEGAL ? trial.departure : departure) + SAME_TIME);
  }
}

/** Turns the trial's waits into a later departure, unless traffic or a rest makes that worse. */
function putOff(awaitsPromises: bool): void {
  const departure = journey.harmlessDeparture();
  if (departure <= trial.departure + SAME_TIME || settle(departure, awaitsPromises) !== LEGAL) return;
  shifted.readJourney();
  if (shifted.value <= trial.value + noiseOf(trial.value)) trial.copy(shifted);
}

/**
 * Drives from `departure`, and again with pickups and the departure put off, until no wait makes a ride or the route too
 * long. Each is put off only as far as it must be, so this finds the earliest legal times.
 */
function settle(departure: f64, awaitsPromises: bool): i32 {
  const vehicle = itinerary.vehicle;
  for (let at = 1; at <= itinerary.last; at++) {
    const step = itinerary.stepAt(at);
    step.floor = awaitsPromises && step.node.promiseRate > 0 ? step.node.promiseFrom : -NEVER;
  }
  // This spares a round. With traffic or rests the rounds' order counts, and has to be the checker's.
  for (let ride = itinerary.lastRide; ride && vehicle.isSteady; ride = ride.previousRide)
    ride.pickup.floor = later(ride.pickup.floor, ride.node.open - ride.node.maxRide - ride.pickup.service);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    if (!journey.drive(departure)) return LATE;
    let isSettled = true;
    for (let ride = itinerary.lastRide; ride; ride = ride.previousRide) {
      const pickup = ride.pickup;
      const excess = ride.start - (pickup.start + pickup.service) - ride.node.maxRide;
      if (excess <= TOLERANCE) continue;
      if (excess > ride.waited - pickup.waited + TOLERANCE) return vehicle.isSteady ? LATE : TOO_LONG;
      pickup.floor = pickup.start + excess;
      isSettled = false;
    }
    const duration = journey.end - departure;
    if (duration - journey.waited > vehicle.maxDuration) {
      isOverlong = true;
      return TOO_LONG;
    }
    let needed = duration > vehicle.maxDuration ? journey.end - (vehicle.maxDuration - TOLERANCE) : departure;
    for (let index = 0; index < vehicle.breakCount; index++) {
      const pause = vehicle.breaks[index];
      if (!isTaken(index) && journey.end > pause.open + TOLERANCE) needed = later(needed, pause.close);
    }
    if (needed > departure + TOLERANCE / 2) {
      if (vehicle.hasLeft || needed >= NEVER) return LATE;
      departure = needed;
    } else if (isSettled) return journey.driving > vehicle.maxDriving ? TOO_LONG : LEGAL;
  }
  return LATE;
}

/**
 * The next departure worth trying: where a lull in the traffic begins or, while the trial waits, where the cost may bend.
 * That is where a stop would be reached at a bound of a window if nothing waited.
 */
function nextDeparture(after: f64): f64 {
  const vehicle = itinerary.vehicle;
  let next = vehicle.traffic.nextLull(after);
  if (trial.waited <= SAME_TIME) return next;
  let offset: f64 = 0;
  for (let at = 1; at <= itinerary.last; at++) {
    const step = itinerary.stepAt(at);
    const drive = step.drive * vehicle.usualFactor;
    for (let index = 0; index < vehicle.breakCount; index++) {
      if (breakLegs[index] !== at) continue;
      const pause = vehicle.breaks[index];
      next = earlier(next, earlier(nextBound(pause, offset, after), nextBound(pause, offset + drive, after)));
      offset += pause.service;
    }
    offset += drive + step.setup;
    if (at < itinerary.last) next = earlier(next, nextBound(step.node, offset - step.lead, after));
    offset += step.service;
  }
  const withoutOvertime = trial.end - vehicle.regularTime;
  return withoutOvertime > after ? earlier(next, withoutOvertime) : next;
}

function nextBound(node: Node, offset: f64, after: f64): f64 {
  for (let window = 0; window < node.windowCount; window++) {
    if (node.openOf(window) - offset > after) return node.openOf(window) - offset;
    const close = earlier(node.closeOf(window), node.due);
    if (close < NEVER && close - offset > after) return close - offset;
  }
  return Infinity;
}
