import { tidy } from "../../input/numbers.ts";
import { type Holding, holdingsOf, type Task } from "../problem/loads.ts";
import { durationOn, type Need, type ShopProblem } from "../problem/problem.ts";
import { timedNeeds, workCalendar } from "../problem/resources.ts";
import { Occupancy } from "./occupancy.ts";

/** What held a late job up longest. */
export interface HoldUp {
  /** `work` is the job's own work and waits, where nothing else held it up. */
  by: "machine" | "resource" | "shift" | "release" | "job" | "pin" | "now" | "work";
  /** What it waited for, or whose shifts. */
  machine?: string;
  resource?: string;
  job?: string;
  /** Where it was held up longest by that. */
  operation: string;
  /** Over all of its operations. */
  duration: number;
}

type Cause = Omit<HoldUp, "operation" | "duration">;

/**
 * Explains lateness from a schedule's times alone. It follows the chain of operations that ends a job, and asks of each
 * wait in it for how long the machine, and each resource, had no room for that operation.
 */
export class HoldUps {
  private readonly predecessors: number[][];
  private readonly lastOfJobs: number[] = [];
  private readonly setups: Map<number, Task>;
  private readonly machines: Occupancy[];
  private readonly resources: Occupancy[];

  /** `runs` has one for each operation. */
  constructor(
    private readonly problem: ShopProblem,
    private readonly runs: readonly Task[],
    setups: readonly Task[],
  ) {
    const { operations, machines, resources = [] } = problem;
    this.setups = new Map(setups.map((task) => [task.index, task]));
    this.predecessors = operations.map(() => []);
    for (const [index, { job, successors }] of operations.entries()) {
      for (const next of successors) this.predecessors[next].push(index);
      if (runs[index].end >= (runs[this.lastOfJobs[job]]?.end ?? 0)) this.lastOfJobs[job] = index;
    }
    const tasks = [...runs, ...setups].filter(({ start, end }) => end > start);
    const queues = machines.map((): Holding[] => []);
    for (const task of tasks)
      if (task.machine !== undefined) queues[task.machine].push({ task, units: 1, start: task.start, end: task.end });
    this.machines = machines.map(
      ({ id, calendar }, at) => new Occupancy({ id, crews: [{ capacity: 1, calendar }] }, queues[at]),
    );
    this.resources = holdingsOf(problem, tasks).map((holdings, at) => new Occupancy(resources[at], holdings));
  }

  of(job: number): HoldUp {
    const { problem, runs } = this;
    const { operations, jobs, clock, now = 0 } = problem;
    const { release = 0, due = 0 } = jobs[job];
    const totals = new Map<string, HoldUp & { longest: number }>();
    const last = this.lastOfJobs[job];
    let ownTime = 0;
    for (let index: number | undefined = last; index !== undefined; ) {
      const { id, frozen, pinnedStart, release: ownRelease = 0 } = operations[index];
      const { start, machine } = runs[index];
      const charge = (cause: Cause, duration: number): void => {
        if (!clock.isBefore(start, start + duration)) return;
        const total = totals.get(JSON.stringify(cause)) ?? { ...cause, operation: id, duration: 0, longest: 0 };
        if (duration > total.longest) Object.assign(total, { operation: id, longest: duration });
        totals.set(JSON.stringify(cause), { ...total, duration: total.duration + duration });
      };
      const [inside, outside]: (Handover | undefined)[] = [true, false].map((isInside) =>
        this.lastHandover(index as number, isInside),
      );
      let time = inside?.time ?? 0;
      const waitUntil = (until: number, cause: Cause, most = Infinity): void => {
        charge(cause, Math.min(Math.min(until, start) - time, most));
        time = Math.max(time, Math.min(until, start));
      };
      ownTime += durationOn(operations[index], machine) ?? 0;
      // Time before the job could begin counts only as far as it leaves too little for the job's own work.
      waitUntil(release, { by: "release" }, release + ownTime - due);
      if (!frozen) waitUntil(now, { by: "now" }, now + ownTime - due);
      waitUntil(ownRelease, { by: "release" });
      if (outside) waitUntil(outside.time, { by: "job", job: jobs[operations[outside.index].job].id });
      waitUntil(pinnedStart ?? 0, { by: "pin" });
      this.chargeWait(index, Math.min(time, start), charge);
      if (inside) ownTime += inside.time - runs[inside.index].end;
      index = inside?.index;
    }
    const [worst] = [...totals.values()].sort((a, b) => b.duration - a.duration);
    if (!worst) return { by: "work", operation: operations[last].id, duration: tidy(ownTime) };
    const { longest: _, ...holdUp } = worst;
    return { ...holdUp, duration: tidy(holdUp.duration) };
  }

  /** Of the predecessors within the job, or of those in others, the one that let the operation start last. */
  private lastHandover(next: number, isInside: boolean): Handover | undefined {
    const { operations } = this.problem;
    let last: Handover | undefined;
    for (const index of this.predecessors[next]) {
      const { job, waits, overlaps } = operations[index];
      if (isInside !== (job === operations[next].job)) continue;
      const ready = this.runs[index].end + (waits?.get(next) ?? 0);
      const time = overlaps?.has(next) ? Math.min(ready, this.runs[next].start) : ready;
      if (!last || time > last.time) last = { index, time };
    }
    return last;
  }

  /** Shares out the time from `ready` to the operation's end in which it did not work. */
  private chargeWait(index: number, ready: number, charge: (cause: Cause, duration: number) => void): void {
    const { machines, resources = [], operations } = this.problem;
    const { needs = [], setupNeeds = [] } = operations[index];
    const [run, setup] = [this.runs[index], this.setups.get(index)];
    const { machine } = run;
    const wanted = new Map<number, number>();
    for (const { resource, units } of [...needs, ...setupNeeds])
      wanted.set(resource, Math.max(units, wanted.get(resource) ?? 0));
    const queues = [...wanted].map(([resource, units]) => ({
      taken: this.resources[resource].takenFor(units),
      cause: { by: "resource", resource: resources[resource].id } as Cause,
    }));
    if (machine !== undefined)
      queues.unshift({
        taken: this.machines[machine].takenFor(1),
        cause: { by: "machine", machine: machines[machine].id },
      });
    for (const { taken, cause } of queues) charge(cause, taken.between(ready, run.start));

    for (const task of setup && setup.start >= ready ? [setup, run] : [run]) {
      const free = Math.max(ready, ...queues.map(({ taken }) => taken.lastEndBy(task.start)));
      const lost = this.lostToShifts(task, task.isSetup ? setupNeeds : needs, free);
      if (lost) charge(...lost);
    }
  }

  /** A task's pauses, and its wait from `free` on if a gap came in between, with whose calendar is closed the longest. */
  private lostToShifts({ machine, start, end }: Task, needs: Need[], free: number): [Cause, number] | undefined {
    const { problem } = this;
    const { machines, resources = [], clock } = problem;
    const calendar = workCalendar(problem, machine, needs);
    if (!calendar.hasGaps || end === start) return undefined;
    const open = calendar.openAfter(free);
    const from = clock.isBefore(free, open.start) || !clock.isBefore(start, open.end) ? free : start;
    const lost = end - from - calendar.workBetween(start, end);
    if (!clock.isBefore(end, end + lost)) return undefined;
    const owners = timedNeeds(problem, needs).map((need) => ({
      cause: { by: "shift", resource: resources[need.resource].id } as Cause,
      worked: workCalendar(problem, undefined, [need]).workBetween(from, end),
    }));
    if (machine !== undefined) {
      const { id, calendar: own } = machines[machine];
      owners.unshift({ cause: { by: "shift", machine: id }, worked: own.workBetween(from, end) });
    }
    return [owners.reduce((a, b) => (b.worked < a.worked ? b : a)).cause, lost];
  }
}

interface Handover {
  index: number;
  time: number;
}

/** For a planner. */
export function describeHoldUp({ by, machine, resource, job }: HoldUp): string {
  return {
    machine: `waiting for ${machine}`,
    resource: `waiting for ${resource}`,
    shift: `the calendar of ${machine ?? resource}`,
    release: "its release",
    job: `waiting for job ${job}`,
    pin: "its pinned start",
    now: "not having begun by now",
    work: "its own work",
  }[by];
}
