// Tells on which legs a route takes its breaks. The search needs only its cost, and lets labels that are alike merge, so
// the route is followed again from its best departure, or back from its end. It changes the vehicle for the while.

import { BALANCE, LATENESS, NEVER, TIMELINE, TOLERANCE } from "./contract";
import { earlier, later, problem, uses } from "./problem";
import { prefixAt, suffixAt } from "./profile";
import { Route } from "./route";
import { writeBreakLegs } from "./timeline";
import { chooseAmong, timeRoute, timeWhole, timing } from "./timing";

/** For each position, how many breaks lie behind on reaching it. */
let taken = changetype<StaticArray<i32>>(0);

/** Writes the position that each break's leg leads to, or 0 if it lapses. Returns whether the route can be timed. */
export function placeBreaks(route: Route, legs: StaticArray<i32>): bool {
  const vehicle = route.vehicle;
  if (uses(TIMELINE)) {
    const isLegal = timeRoute(route, 0);
    writeBreakLegs(legs);
    return isLegal;
  }
  if (!taken) taken = new StaticArray<i32>(problem.stopCount + 2);
  timing.prefersEarlyEnd = !uses(BALANCE);
  const isTimed =
    timeWhole(route) && (uses(LATENESS) || vehicle.hasLeft || vehicle.hasLapses ? retrace(route) : leaveLate(route));
  timing.prefersEarlyEnd = false;
  for (let index = 0; index < vehicle.breakCount; index++) legs[index] = 0;
  for (let at = 1; isTimed && at <= route.length + 1; at++)
    for (let index = taken[at - 1]; index < taken[at]; index++) legs[index] = at;
  return isTimed;
}

function retrace(route: Route): bool {
  const vehicle = route.vehicle;
  const first = vehicle.firstDeparture;
  const last = vehicle.lastDeparture;
  vehicle.firstDeparture = vehicle.lastDeparture = later(first, timing.end - timing.duration);
  route.forgetSegments();
  timing.value = Infinity;
  chooseAmong(prefixAt(route, route.length + 1), vehicle, vehicle.maxDuration + 10 * TOLERANCE);
  vehicle.firstDeparture = first;
  vehicle.lastDeparture = last;
  if (timing.value === Infinity) return false;
  for (let at = route.length + 1, label = timing.label; at >= 0; at--, label = label.previous)
    taken[at] = label.breaksTaken;
  return true;
}

/**
 * Without lateness, only the end and the departure count. So each leg takes the breaks that let it be entered latest.
 * Rounding settles ties, so the order of these sums and the labels' must stay, or stored plans would show other breaks.
 */
function leaveLate(route: Route): bool {
  const vehicle = route.vehicle;
  const close = vehicle.end.close;
  vehicle.end.close = timing.end;
  route.forgetSegments();
  suffixAt(route, 1);
  vehicle.end.close = close;
  taken[0] = 0;
  for (let at = 1; at <= route.length + 1; at++) {
    const tail = suffixAt(route, at);
    const setup = route.nodeAt(at).setupAfter(route.nodeAt(at - 1));
    const drive = route.slots.plus(at).drive;
    let latest = -NEVER;
    for (let run = vehicle.breaksAhead[taken[at - 1]]; run; run = run.next) {
      for (let index = 0; index < tail.labelCount; index++) {
        const rest = tail.labelAt(index);
        const entry = earlier(run.beginsBy, -rest.earliest - setup - drive - run.duration);
        const fits =
          run.taken + rest.breaksTaken === vehicle.breakCount && run.endsFrom + setup <= TOLERANCE - rest.earliest;
        if (!fits || entry <= latest) continue;
        latest = entry;
        taken[at] = run.taken;
      }
    }
    if (latest === -NEVER) return false;
  }
  return true;
}
