import { listSome, quote } from "../../input/faults.ts";
import { brief } from "../../input/numbers.ts";
import { nameAt } from "./input.ts";
import type { Need, Period, Resource, ShopProblem } from "./problem.ts";
import { type CapacityStep, capacitySteps, followsCalendar, isWithin, workCalendar } from "./resources.ts";

/** An operation's run, or its setup. */
export interface Task extends Period {
  index: number;
  machine?: number;
  isSetup?: boolean;
}

export interface Holding extends Period {
  task: Task;
  units: number;
}

export interface LoadStep extends CapacityStep {
  load: number;
  /** Only valid until the next step is asked for. */
  holders: ReadonlySet<Holding>;
}

/** For each resource, what these tasks hold of it. One that follows a calendar is let go while a task pauses. */
export function holdingsOf(problem: ShopProblem, tasks: Iterable<Task>): Holding[][] {
  const { operations, resources = [] } = problem;
  const holdings = resources.map((): Holding[] => []);
  const isTimed = resources.map(followsCalendar);
  for (const task of tasks) {
    const needs: Need[] = operations[task.index][task.isSetup ? "setupNeeds" : "needs"] ?? [];
    for (const { resource, units } of task.end > task.start ? needs : []) {
      const periods = isTimed[resource] ? workCalendar(problem, task.machine, needs).periods(task.start) : [task];
      for (const { start, end } of periods) {
        if (start >= task.end) break;
        holdings[resource].push({ task, units, start, end: Math.min(end, task.end) });
        if (end >= task.end) break;
      }
    }
  }
  return holdings;
}

/** A resource's load and capacity, from the start of its first holding to the end of its last. */
export function* loadSteps(resource: Resource, holdings: readonly Holding[]): Generator<LoadStep> {
  const starts = holdings.toSorted((a, b) => a.start - b.start);
  const ends = holdings.toSorted((a, b) => a.end - b.end);
  const holders = new Set<Holding>();
  let [begun, ended, load] = [0, 0, 0];
  for (const step of starts.length > 0 ? capacitySteps(resource, starts[0].start) : []) {
    for (let time = step.start; time < step.end; ) {
      for (; starts[begun]?.start <= time; begun++) {
        holders.add(starts[begun]);
        load += starts[begun].units;
      }
      for (; ends[ended]?.end <= time; ended++) {
        holders.delete(ends[ended]);
        load = holders.size > 0 ? load - ends[ended].units : 0;
      }
      if (ended === ends.length) return;
      const end = Math.min(step.end, starts[begun]?.start ?? Infinity, ends[ended].end);
      yield { start: time, end, capacity: step.capacity, load, holders };
      time = end;
    }
  }
}

/** A sentence for each stretch in which a resource is asked for more than it has, unless by frozen work alone. */
export function* overloads(problem: ShopProblem, tasks: Iterable<Task>): Generator<string> {
  const { operations, resources = [], clock } = problem;
  const isOpen = ({ task }: Holding): boolean => {
    const { frozen } = operations[task.index];
    return !(task.isSetup ? frozen : frozen?.run);
  };
  for (const [at, holdings] of holdingsOf(problem, tasks).entries()) {
    let isReported = false;
    for (const { start, end, capacity, load, holders } of loadSteps(resources[at], holdings)) {
      if (isWithin(load, capacity)) isReported = false;
      else if (!isReported && clock.isBefore(start, end) && [...holders].some(isOpen)) {
        isReported = true;
        const names = [...holders].map(
          ({ task }) => `${task.isSetup ? "the setup of " : ""}${nameAt(problem, task.index)}`,
        );
        const has = `the resource ${quote(resources[at].id)} has a capacity of ${brief(capacity)}`;
        yield `at ${clock.write(start)}, ${has}, but ${brief(load)} is needed by ${listSome(names)}`;
      }
    }
  }
}

/** What frozen work still does after `now`, or did before. */
export function frozenTasks({ operations }: ShopProblem): Task[] {
  return operations.flatMap(({ frozen, choices }, index): Task[] => {
    if (!frozen) return [];
    const { run, setupStart = frozen.busyUntil, busyUntil } = frozen;
    return [
      { index, machine: choices.at(0)?.machine, ...(run ?? { start: setupStart, end: busyUntil, isSetup: true }) },
    ];
  });
}
