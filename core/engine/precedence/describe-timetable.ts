import { decimalScale } from "../kernel/kernel.ts";
import { NONE } from "../variables/list-variable.ts";
import type { Calendar } from "./calendar.ts";
import type { PrecedenceGraph } from "./graph.ts";
import { tiedSets } from "./jobs.ts";
import type { ShopKernel } from "./shop-kernel.ts";
import type { TimetableRules } from "./timetable-rules.ts";

/** A profile follows this many resources at once. */
const LANES = 4;
/** The kernel counts a resource in whole numbers, up to this. */
const MOST_UNITS = 1e9;

interface Slot {
  profile: number;
  lane: number;
  /** The kernel's units in each of the resource's. */
  scale: number;
}

/** Tells the kernel the rules. Returns the address at which times pass in and out. */
export function describeTimetable(kernel: ShopKernel, graph: PrecedenceGraph, rules: TimetableRules): number {
  const { calls } = kernel;
  const { resources, elements } = rules;
  const slots = slotsOf(rules);
  const calendars = new Map<Calendar, number>();
  const addressOf = (calendar: Calendar | undefined, scale = 0): number => {
    if (calendar && !calendars.has(calendar)) calendars.set(calendar, kernel.addCalendar(calendar, scale));
    return (calendar && calendars.get(calendar)) ?? 0;
  };
  const profileCount = slots.reduce((count, { profile }) => Math.max(count, profile + 1), 0);
  const address = calls.createTimetable(profileCount, graph.meanDuration);
  resources.forEach(({ capacity, levels, isFreedInPauses }, resource) => {
    const { profile, lane, scale } = slots[resource];
    calls.addResource(profile, lane, Math.ceil(capacity * scale));
    if (levels) calls.varyCapacity(profile, addressOf(levels, scale), isFreedInPauses);
  });
  elements.forEach(
    ({ needs = [], setupNeeds = [], wantedStart = NONE, wantedEnd = NONE, keepsFamily = false }, element) => {
      calls.describeTask(element, wantedStart, wantedEnd, keepsFamily);
      [needs, setupNeeds].forEach((each, ofSetup) => {
        for (const { resource, units } of each) {
          const { profile, lane, scale } = slots[resource];
          const most = Math.min(units, resources[resource].capacity);
          // Rounded down, so that three thirds fit in one. The hair keeps a decimal from falling just short.
          calls.addNeed(element, ofSetup === 1, profile, lane, Math.floor(most * scale * (1 + 1e-12)));
        }
      });
      const owners = graph.candidates[element];
      for (const owner of owners.length > 0 ? owners : [NONE]) {
        const [calendar, setupCalendar] = [false, true].map((ofSetup) =>
          addressOf(rules.calendarOf(element, owner, ofSetup)),
        );
        calls.addMode(element, owner, graph.durationWith(element, owner), calendar, setupCalendar);
      }
    },
  );
  describeTies(kernel, graph, rules);
  calls.finishTimetable();
  return address;
}

/** A resource whose capacity varies has a profile to itself. */
function slotsOf({ resources }: TimetableRules): Slot[] {
  let steady = LANES * resources.filter(({ levels }) => levels).length;
  let varying = 0;
  return resources.map(({ capacity, levels }) => {
    const at = levels ? LANES * varying++ : steady++;
    return { profile: Math.floor(at / LANES), lane: at % LANES, scale: decimalScale(capacity, MOST_UNITS) };
  });
}

function describeTies({ calls }: ShopKernel, graph: PrecedenceGraph, { elements }: TimetableRules): void {
  const { count, successors, frozenLists, meanDuration } = graph;
  frozenLists.forEach((list, owner) => {
    list.forEach((element, at) => {
      calls.addFrozen(element, owner);
      if (at > 0) calls.addLink(list[at - 1], element, 0, Infinity, 1, false);
    });
  });
  const tight: number[][] = [];
  const groups = new Map<number, number[]>();
  elements.forEach(({ maxWaits, overlaps, ownerGroup }, element) => {
    for (let arc = successors.first[element]; arc < successors.first[element + 1]; arc++) {
      const [next, wait] = [successors.targets[arc], successors.waits[arc]];
      const maxWait = maxWaits?.get(next) ?? Infinity;
      // With less leeway than one element takes, neither can move without the other.
      const isTight = maxWait - wait < meanDuration;
      if (isTight) tight.push([element, next]);
      calls.addLink(element, next, wait, maxWait, overlaps?.get(next) ?? 1, isTight);
    }
    if (ownerGroup !== undefined) groups.get(ownerGroup)?.push(element) ?? groups.set(ownerGroup, [element]);
  });
  const [inBlock, onSameOwner] = [tiedSets([...elements.keys()], tight), [...groups.values()]].map((sets) => {
    const next = Int32Array.from({ length: count }, (_, element) => element);
    for (const set of sets) for (const [at, element] of set.entries()) next[element] = set[(at + 1) % set.length];
    return next;
  });
  for (let element = 0; element < count; element++) calls.setRings(element, inBlock[element], onSameOwner[element]);
}
