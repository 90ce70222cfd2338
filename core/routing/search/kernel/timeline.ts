// Times a route stop by stop, for the rules that labels cannot hold. This part chooses the legs for the breaks: first the
// earliest that suit, and then others near those, for as long as its effort lasts. On a short route that is all of them.

import { BREAK_LOADS, MOST_BREAKS, TOLERANCE } from "./contract";
import { chooseDeparture, chosen, earliestDeparture, isOverlong, Outcome } from "./departure";
import { edit } from "./edit";
import { itinerary, startFrom } from "./itinerary";
import { breakLegs, isTaken } from "./journey";
import { findLadenLegs, isTooLaden } from "./laden-legs";
import { BREAK_EFFORT, RESCUE_EFFORT } from "./parameters";
import { later, uses } from "./problem";
import { timing } from "./timing";

/** The length of a leg whose profile prices something else. */
declare function askLength(profile: i32, from: i32, to: i32): f64;

const best = changetype<Outcome>(memory.data(offsetof<Outcome>(), 16));
const bestLegs = changetype<StaticArray<i32>>(memory.data(4 * MOST_BREAKS));
const firstLegs = changetype<StaticArray<i32>>(memory.data(4 * MOST_BREAKS));
/** The stops that have been driven for the route at hand. */
let effort = 0;

/** Times the edited route, and leaves `timing` set. False if no way to time it was found. */
export function timeStopByStop(): bool {
  const vehicle = edit.route.vehicle;
  timing.timelineCount++;
  itinerary.read();
  if (vehicle.hasLeft && earliestDeparture() > vehicle.firstDeparture + TOLERANCE) return false;
  if (vehicle.maxLength < Infinity && lengthOfRoute() > vehicle.maxLength) return false;
  best.value = Infinity;
  effort = 0;
  if (vehicle.breakCount === 0) tryLegs();
  else chooseLegs();
  if (best.value === Infinity) return false;
  // The route's own sums hold the least driving and work, and their cost.
  timing.cost = best.cost - vehicle.drivingRate * itinerary.driving + vehicle.workRate * itinerary.extraWork;
  timing.duration = best.duration;
  timing.end = best.end;
  timing.waits = best.waited;
  return true;
}

/** After `timeStopByStop`: the position that each break's leg leads to, or 0. */
export function writeBreakLegs(into: StaticArray<i32>): void {
  for (let index = 0; index < itinerary.vehicle.breakCount; index++) into[index] = bestLegs[index];
}

function lengthOfRoute(): f64 {
  let length: f64 = 0;
  for (let at = 1; at <= itinerary.last; at++)
    length += askLength(
      itinerary.vehicle.travel.index,
      itinerary.stepAt(at - 1).node.place,
      itinerary.stepAt(at).node.place,
    );
  return length;
}

function chooseLegs(): void {
  const vehicle = itinerary.vehicle;
  if (uses(BREAK_LOADS)) findLadenLegs();
  // A later departure brings each break's window to an earlier leg.
  for (let departure = earliestDeparture(); ; departure = best.departure) {
    guessLegs(departure);
    if (!tryLegs() || best.waste <= TOLERANCE || best.departure <= departure + TOLERANCE) break;
  }
  if (best.value === Infinity && isOverlong && itinerary.last * RESCUE_EFFORT > BREAK_EFFORT) return;
  for (let index = 0; index < vehicle.breakCount; index++) firstLegs[index] = breakLegs[index];
  for (let shifts = 1; shifts <= vehicle.breakCount * itinerary.last && isWorthMore(); shifts++)
    shiftLegs(0, shifts, 1);
}

function isWorthMore(): bool {
  const vehicle = itinerary.vehicle;
  if (best.value === Infinity) return effort < RESCUE_EFFORT * BREAK_EFFORT;
  // With traffic, rests or breaks that lapse, other legs can be cheaper even where nothing waits.
  const mayGain = best.waste > TOLERANCE || (vehicle.mindsTime && (vehicle.hasLapses || !vehicle.isSteady));
  return mayGain && effort + itinerary.last * itinerary.last < BREAK_EFFORT;
}

/** Tries each way to move the breaks from `index` on by `shifts` legs in all. Letting one lapse counts as one. */
function shiftLegs(index: i32, shifts: i32, lowest: i32): void {
  const vehicle = itinerary.vehicle;
  effort++;
  if (index === vehicle.breakCount) {
    if (shifts === 0) tryLegs();
    return;
  }
  const first = firstLegs[index];
  const wasTaken = first > 0 && first <= itinerary.last;
  if (vehicle.breaks[index].lapses && shifts >= i32(wasTaken)) {
    breakLegs[index] = 0;
    shiftLegs(index + 1, shifts - i32(wasTaken), lowest);
  }
  const stride = index + 1 === vehicle.breakCount ? max(1, 2 * shifts) : 1;
  for (let shift = shifts; shift >= -shifts && isWorthMore(); shift -= stride) {
    const leg = first + shift;
    if (leg < lowest || leg > itinerary.last) continue;
    breakLegs[index] = leg;
    shiftLegs(index + 1, shifts - abs(shift), leg);
  }
}

/** True if `breakLegs` are the best so far. */
function tryLegs(): bool {
  const count = itinerary.vehicle.breakCount;
  for (let index = 0; uses(BREAK_LOADS) && index < count; index++)
    if (isTaken(index) && isTooLaden(breakLegs[index], index)) return false;
  effort += itinerary.last;
  if (!chooseDeparture() || !chosen.beats(best)) return false;
  best.copy(chosen);
  for (let index = 0; index < count; index++) bestLegs[index] = isTaken(index) ? breakLegs[index] : 0;
  return true;
}

/** Puts each break on the first leg during which it can start, or on the last before it would be missed. */
function guessLegs(departure: f64): void {
  const vehicle = itinerary.vehicle;
  const last = itinerary.last;
  let period = vehicle.traffic;
  let time = departure;
  for (let at = 1, index = 0; index < vehicle.breakCount; ) {
    const step = itinerary.stepAt(at);
    const pause = vehicle.breaks[index];
    period = period.at(time);
    const start = startFrom(step.node, time + step.drive * period.factor + step.setup - step.lead) + step.lead;
    const leaves = later(start + step.service, step.release);
    const begins = startFrom(pause, time);
    const suits = (begins <= start || leaves > pause.close) && !(uses(BREAK_LOADS) && isTooLaden(at, index));
    if (pause.lapses && departure >= pause.close) breakLegs[index++] = 0;
    else if (pause.lapses && at === last && start <= pause.open + TOLERANCE) breakLegs[index++] = last + 1;
    else if (suits || at === last) {
      breakLegs[index++] = at;
      time = later(time, begins - step.drive) + pause.service;
    } else {
      time = leaves;
      at++;
    }
  }
}
