import { Calendar, type Period as Level } from "../../engine/precedence/calendar.ts";
import type { ElementRules, ResourceRules, TimetableRules } from "../../engine/precedence/timetable-rules.ts";
import { NONE } from "../../engine/variables/list-variable.ts";
import { sum } from "../../input/numbers.ts";
import type { Need, Operation, Period, ShopProblem } from "../problem/problem.ts";
import { capacitySteps, followsCalendar, fullCapacity, workCalendar } from "../problem/resources.ts";

/** So many units of a resource, over a stretch of time. */
interface Holding extends Period {
  units: number;
}

/** Nothing where the machines' orders alone settle the times, as the searches for that are far quicker. */
export function timetableOf(
  problem: ShopProblem,
  successors: readonly number[][],
): { rules: TimetableRules; startingTimes: number[] } | undefined {
  const { operations, resources = [], earlier = [] } = problem;
  const mayRunShort = shortagesOf(problem);
  const elements = operations.map((_, index) => rulesOf(problem, index, successors[index], mayRunShort));
  if (elements.every((rules) => Object.values(rules).every((rule) => rule === undefined))) return undefined;
  const past = pastHoldings(problem);
  const calendars = new Map<unknown, Calendar>();
  const rules: TimetableRules = {
    elements,
    resources: resources.map((_, resource) => resourceRules(problem, resource, past[resource])),
    calendarOf: (element, owner, ofSetup) => {
      const machine = owner === NONE ? undefined : owner;
      const calendar = workCalendar(problem, machine, elements[element][ofSetup ? "setupNeeds" : "needs"]);
      if (calendar === workCalendar(problem, machine, undefined)) return undefined;
      if (!calendars.has(calendar)) calendars.set(calendar, new Calendar(calendar.periods(0)));
      return calendars.get(calendar);
    },
  };
  const starts = operations.map(
    ({ frozen, pinnedStart }, index) => frozen?.run?.start ?? pinnedStart ?? earlier[index]?.start,
  );
  const setupStarts = elements.some(({ setupNeeds }) => setupNeeds)
    ? operations.map((_, index) => earlier[index]?.setupStart)
    : [];
  return { rules, startingTimes: earlier.length > 0 ? [...starts, ...setupStarts].map((time) => time ?? NONE) : [] };
}

/** Only those that can bear on the schedule. What has run is a fact, and keeps no rule but towards what follows it. */
function rulesOf(
  problem: ShopProblem,
  index: number,
  successors: readonly number[],
  mayRunShort: readonly boolean[],
): ElementRules {
  const { operations, jobs, setups, objective, changeCosts } = problem;
  const { job, frozen, choices, needs, setupNeeds, maxWaits, overlaps, sameMachine, keepsFamily } = operations[index];
  const { due, weight } = jobs[job];
  const scarce = (all: Need[] = []): Need[] | undefined => {
    const some = all.filter(({ resource }) => mayRunShort[resource]);
    return some.length > 0 ? some : undefined;
  };
  const towardsSuccessors = (bySuccessor: Map<number, number> | undefined): Map<number, number> | undefined => {
    const kept = [...(bySuccessor ?? [])].filter(([next]) => !operations[next].frozen?.run);
    return kept.length > 0 ? new Map(kept) : undefined;
  };
  const earlier = !frozen && changeCosts?.time ? problem.earlier?.[index] : undefined;
  const endsJob = successors.every((next) => operations[next].job !== job);
  const earlyWeight = endsJob ? weight * objective.earliness : 0;
  return {
    needs: frozen?.run ? undefined : scarce(needs),
    setupNeeds: frozen ? undefined : scarce(setupNeeds),
    maxWaits: towardsSuccessors(maxWaits),
    overlaps: towardsSuccessors(overlaps),
    ownerGroup: choices.length > 1 ? sameMachine : undefined,
    keepsFamily: (setups && !frozen && keepsFamily) || undefined,
    wantedStart: earlier && Math.max(0, earlier.start),
    wantedEnd:
      earlyWeight > (earlier ? (changeCosts?.time ?? 0) : 0) && due !== undefined ? Math.max(0, due) : undefined,
  };
}

/** For each resource, whether it could ever hold work up. Each machine does one thing at a time. */
function shortagesOf({ resources = [], operations }: ShopProblem): boolean[] {
  const peaks = resources.map(() => new Map<number | Operation, number>());
  for (const operation of operations) {
    const { choices, needs = [], setupNeeds = [] } = operation;
    const users = choices.length > 0 ? choices.map(({ machine }) => machine) : [operation];
    for (const { resource, units } of [...needs, ...setupNeeds])
      for (const user of users) peaks[resource].set(user, Math.max(units, peaks[resource].get(user) ?? 0));
  }
  return resources.map(
    (resource, at) =>
      followsCalendar(resource) || sum([...peaks[at].values()], (units) => units) > fullCapacity(resource),
  );
}

/** For each resource, what frozen work still holds of it after `now`. */
function pastHoldings(problem: ShopProblem): Holding[][] {
  const { resources = [], operations, now = 0 } = problem;
  const holdings = resources.map((): Holding[] => []);
  for (const { frozen, choices, needs, setupNeeds } of operations) {
    if (!frozen || frozen.busyUntil <= now) continue;
    const held = frozen.run ? needs : setupNeeds;
    const calendar = workCalendar(problem, choices[0]?.machine, held);
    for (const { resource, units } of held ?? []) {
      for (const { start, end } of followsCalendar(resources[resource])
        ? calendar.periods(now)
        : [{ start: now, end: Infinity }]) {
        if (start >= frozen.busyUntil) break;
        holdings[resource].push({ start, end: Math.min(end, frozen.busyUntil), units });
        if (end === Infinity) break;
      }
    }
  }
  return holdings;
}

function resourceRules({ resources = [] }: ShopProblem, index: number, past: readonly Holding[]): ResourceRules {
  const resource = resources[index];
  function* levels(): Generator<Level> {
    for (const { start, end, capacity } of capacitySteps(resource, 0)) {
      for (let from = start; from < end; ) {
        const ahead = past.filter((holding) => holding.end > from);
        const to = ahead.reduce(
          (first, holding) => Math.min(first, holding.start > from ? holding.start : holding.end),
          end,
        );
        const held = sum(ahead, (holding) => (holding.start <= from ? holding.units : 0));
        yield { start: from, end: to, capacity: Math.max(0, capacity - held) };
        from = to;
      }
    }
  }
  const isFreedInPauses = followsCalendar(resource);
  return {
    capacity: fullCapacity(resource),
    levels: isFreedInPauses || past.length > 0 ? new Calendar(levels()) : undefined,
    isFreedInPauses,
  };
}
