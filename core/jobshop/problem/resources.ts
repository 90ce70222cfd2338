import { quote } from "../../input/faults.ts";
import { sum } from "../../input/numbers.ts";
import { Calendar, firstEndingAfter, MachineCalendar, REPEATS_AFTER } from "./calendar.ts";
import type { Need, Period, Resource, ShopProblem } from "./problem.ts";

/** Fractions of a unit need not add up exactly. */
const UNIT_TOLERANCE = 1e-6;
const MOST_LEVELS = 256;

export interface CapacityStep extends Period {
  capacity: number;
}

export function isWithin(units: number, capacity: number): boolean {
  return units <= capacity * (1 + UNIT_TOLERANCE);
}

/** With all of its crews at work. */
export function fullCapacity({ crews }: Resource): number {
  return sum(crews, ({ capacity }) => capacity);
}

export function followsCalendar({ crews }: Resource): boolean {
  return crews.some(({ calendar }) => calendar.hasGaps);
}

/** Each step starts where the one before ends, and may have the same capacity. */
export function* capacitySteps(resource: Resource, from: number): Generator<CapacityStep> {
  for (let time = from; time < Infinity; ) {
    const step = stepAt(resource, time);
    yield step;
    time = step.end;
  }
}

function stepAt({ crews }: Resource, time: number): CapacityStep {
  const step = { start: time, end: Infinity, capacity: 0 };
  for (const { capacity, calendar } of crews) {
    const { start, end } = calendar.openAfter(time);
    if (start <= time) step.capacity += capacity;
    step.end = Math.min(step.end, start <= time ? end : start);
  }
  return step;
}

/** Those that bear on when the work can be done. */
export function timedNeeds({ resources = [] }: ShopProblem, needs: readonly Need[] = []): Need[] {
  return needs.filter(({ resource }) => followsCalendar(resources[resource]));
}

/** For a message: the machine and the resources whose calendars the work follows. */
export function describeMeans(problem: ShopProblem, machine: number | undefined, needs?: readonly Need[]): string {
  const { machines, resources = [] } = problem;
  const names = timedNeeds(problem, needs).map(
    ({ resource, units }) => `${units} of the resource ${quote(resources[resource].id)}`,
  );
  return [...(machine === undefined ? [] : [`machine ${quote(machines[machine].id)}`]), ...names].join(" and ");
}

const knownLevels = new WeakMap<Resource, number[]>();

/** What a resource's crews can add up to, in order. None, if they are too many to list. */
function levelsOf(resource: Resource): number[] {
  const known = knownLevels.get(resource);
  if (known) return known;
  let sums = [0];
  for (const { capacity } of resource.crews) {
    sums = [...new Set([...sums, ...sums.map((total) => total + capacity)])];
    if (sums.length > MOST_LEVELS) sums = [];
  }
  knownLevels.set(
    resource,
    sums.sort((a, b) => a - b),
  );
  return sums;
}

const workCalendars = new WeakMap<ShopProblem, Map<MachineCalendar, Map<string, Calendar>>>();

/** Open where the machine works and each resource has the capacity that is needed. Equal arguments give one object. */
export function workCalendar(
  problem: ShopProblem,
  machine: number | undefined,
  needs: readonly Need[] | undefined,
): Calendar {
  const { machines, resources = [], clock } = problem;
  const own = machine === undefined ? MachineCalendar.always : machines[machine].calendar;
  const timed = needs && timedNeeds(problem, needs);
  if (!timed?.length) return own;
  // Needs of many sizes share a calendar, if the same crews are enough for them.
  const wanted = timed.map(({ resource, units }) => {
    const level = levelsOf(resources[resource]).find((capacity) => isWithin(units, capacity));
    return `${resource}:${level ?? units}`;
  });
  // Re-planning moves the origin, and with it every period.
  const key = `${clock.origin} ${wanted.sort()}`;
  const base = own.hasGaps ? own : MachineCalendar.always;
  const all = workCalendars.get(problem) ?? new Map<MachineCalendar, Map<string, Calendar>>();
  const known = all.get(base) ?? new Map<string, Calendar>();
  const calendar = known.get(key) ?? new CommonCalendar(base, timed, resources, clock.horizon);
  workCalendars.set(problem, all.set(base, known.set(key, calendar)));
  return calendar;
}

/** The periods are laid out from the shop's start, as far as they are asked for. */
class CommonCalendar extends Calendar {
  readonly hasGaps = true;
  readonly regularFrom: number;
  readonly longest: number;
  private readonly laidOut: Period[] = [];

  constructor(
    private readonly machine: MachineCalendar,
    private readonly needs: readonly Need[],
    private readonly resources: readonly Resource[],
    protected readonly horizon: number,
  ) {
    super();
    this.regularFrom = needs
      .flatMap(({ resource }) => resources[resource].crews)
      .reduce((latest, { calendar }) => Math.max(latest, calendar.regularFrom), machine.regularFrom);
    this.longest = machine.longest;
  }

  openAfter(time: number): Period {
    const { laidOut } = this;
    for (let end = laidOut.at(-1)?.end ?? 0; end < Infinity && end <= Math.max(0, time); ) {
      const start = this.firstMoment(end, true);
      end = this.firstMoment(start, false);
      laidOut.push({ start, end });
    }
    const { start, end } = firstEndingAfter(laidOut, time, 0) ?? { start: time, end: Infinity };
    return { start: Math.max(start, time), end };
  }

  /** From `from` on, when it is first open, or first closed. */
  private firstMoment(from: number, open: boolean): number {
    const givesUp = Math.max(from, this.regularFrom) + REPEATS_AFTER;
    for (let time = from; time < Infinity && time <= givesUp; ) {
      const { start, end } = this.machine.openAfter(time);
      let [isOpen, until] = start <= time ? [true, end] : [false, start];
      for (const { resource, units } of this.needs) {
        const step = stepAt(this.resources[resource], time);
        isOpen &&= isWithin(units, step.capacity);
        until = Math.min(until, step.end);
      }
      if (isOpen === open) return time;
      time = until;
    }
    return open ? Math.max(from, this.horizon) : Infinity;
  }
}
