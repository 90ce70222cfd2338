// The required visits that are in no route. Many steps are aimed at them.

import { below, chance } from "../../../engine/kernel/random";
import { PICKUP } from "./contract";
import { draft, outside } from "./draft";
import { ABSENTEE_RATE, HOPELESS_RATE, KINDS_TRIED } from "./parameters";
import { Node, problem } from "./problem";
import { isServed } from "./relations";
import { fillProbe, scoreRoute } from "./score";
import { vehicles } from "./vehicle";

const UNEXAMINED = 0;
const SERVABLE = 1;
const HOPELESS = 2;
const NOBODY = changetype<Node>(0);

let absentees = changetype<StaticArray<Node>>(0);
let count = 0;
const stops = changetype<StaticArray<Node>>(memory.data(8));

export function listAbsentees(hasAny: bool): void {
  if (!absentees) absentees = new StaticArray<Node>(problem.visitCount);
  for (; count > 0; count--) absentees[count - 1].isListedAbsent = false;
  for (let index = 0; hasAny && index < problem.visitCount; index++) note(problem.nodes[index]);
}

/** To be called before a step is kept. */
export function noteAbsentees(): void {
  for (let at = 0; at < draft.looseCount; at++) note(draft.loose[at]);
}

/** The one at which the next step is aimed, if it is at any. */
export function drawAbsentee(): Node {
  if (count === 0 || !chance(ABSENTEE_RATE)) return NOBODY;
  const index = below(count);
  const visit = absentees[index];
  if (!isServed(visit)) return isServable(visit) || chance(HOPELESS_RATE) ? visit : NOBODY;
  visit.isListedAbsent = false;
  absentees[index] = absentees[--count];
  return NOBODY;
}

function note(visit: Node): void {
  if (visit.route !== outside || visit.weight === 0 || visit.isListedAbsent || isServed(visit)) return;
  visit.isListedAbsent = true;
  absentees[count++] = visit;
}

/** Whether some vehicle could serve it with nothing else to do. Among very many kinds, one is taken to. */
function isServable(visit: Node): bool {
  if (visit.prospect === UNEXAMINED) {
    const length = visit.kind === PICKUP ? 2 : 1;
    stops[0] = visit;
    stops[1] = visit.partner;
    visit.prospect = vehicles.length > 4 * KINDS_TRIED ? SERVABLE : HOPELESS;
    for (let kind = 0; kind < vehicles.length && visit.prospect === HOPELESS; kind++) {
      const route = vehicles[kind].firstOfKind;
      // Whether it could then unload is left to the search.
      const isOpen = visit.collects && route.vehicle.endsEmpty;
      if (route.isAllowed(visit) && (isOpen || scoreRoute(fillProbe(route, stops, length)) < Infinity))
        visit.prospect = SERVABLE;
    }
  }
  return visit.prospect === SERVABLE;
}
