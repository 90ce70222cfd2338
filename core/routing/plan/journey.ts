import { exceeds } from "../../input/numbers.ts";
import type { Rest, TrafficPeriod, Vehicle } from "../problem/problem.ts";
import type { TimedTask } from "./drive.ts";
import { createTask, firstStart, isBreak, latenessAt, type Task } from "./tasks.ts";
import { arrivalAfter, coveredBetween, NO_TRAFFIC } from "./traffic.ts";

/** More than this many are taken for a mistake in the problem. */
export const MOST_RESTS = 1000;

export interface Passage extends TimedTask {
  /** The profile's duration of the road driven since the previous task. */
  covered: number;
  /** All waiting up to its start. */
  waited: number;
}

/** One drive through a route's tasks, with traffic and rests. Everything happens as early as it can, and as `floors` let it. */
export class Journey {
  /** With the rests among them. */
  readonly passages: Passage[] = [];
  /** One for each task. */
  readonly own: Passage[] = [];
  /** Once it is driven, the route's end. */
  time: number;
  waited = 0;
  driving = 0;
  private readonly traffic: readonly TrafficPeriod[];
  /** For each rest, the driving and the work since it was last due. */
  private readonly spells: { rest: Rest; driving: number; work: number }[];
  /** Of the leg at hand, in the profile's duration. */
  private left = 0;
  private stretch = { driving: 0, covered: 0 };

  constructor(
    private readonly vehicle: Vehicle,
    tasks: readonly Task[],
    readonly departure: number,
    readonly floors: ReadonlyMap<Task, number>,
  ) {
    this.time = departure;
    this.traffic = vehicle.traffic ?? NO_TRAFFIC;
    this.spells = vehicle.rests.map((rest) => ({ rest, driving: 0, work: 0 }));
    for (const [at, task] of tasks.entries()) {
      if (!isBreak(tasks[at - 1])) this.left = task.leg;
      this.own.push(isBreak(task) ? this.takeBreak(task) : this.serve(task));
    }
  }

  get duration(): number {
    return this.time - this.departure;
  }

  private get mayRest(): boolean {
    return this.passages.length - this.own.length <= MOST_RESTS;
  }

  private takeBreak(task: Task): Passage {
    const opens = firstStart(task.windows, this.time);
    this.driveUntil(opens);
    const passage = this.pass(task, firstStart(task.windows, Math.max(opens, this.time)));
    this.recover(passage.departure - passage.arrival);
    return passage;
  }

  private serve(task: Task): Passage {
    const { setup, service, windows } = task;
    this.driveUntil(Infinity);
    const due = this.spells.find(
      ({ rest, work }) => exceeds(work, 0) && exceeds(work + setup + service, rest.afterWork),
    );
    if (due && setup + service > 0) this.rest(due.rest);
    const ready = this.time + setup;
    const passage = this.pass(task, firstStart(windows, Math.max(ready, this.floors.get(task) ?? ready)));
    this.spend(0, setup);
    this.recover(passage.start - ready);
    this.spend(0, service);
    this.recover(passage.departure - passage.start - service);
    return passage;
  }

  private driveUntil(deadline: number): void {
    while (this.left > 0 && this.time < deadline) {
      const arrival = arrivalAfter(this.traffic, this.time, this.left);
      const { rest, allowed } = this.nextRest();
      const mustRest = rest && this.mayRest && exceeds(Math.min(arrival, deadline) - this.time, allowed);
      const halt = mustRest ? this.time + allowed : Math.min(arrival, deadline);
      const covered = halt === arrival ? this.left : coveredBetween(this.traffic, this.time, halt);
      const driving = halt - this.time;
      this.stretch = { driving: this.stretch.driving + driving, covered: this.stretch.covered + covered };
      this.driving += driving;
      this.left -= covered;
      this.time = halt;
      this.spend(driving, driving);
      if (mustRest) this.rest(rest);
    }
  }

  /** The rest that falls due first on the road, and after how much more driving. One for driving wins a tie. */
  private nextRest(): { rest?: Rest; allowed: number } {
    const forDriving = this.spells.find(({ rest }) => rest.afterDriving < Infinity);
    const forWork = this.spells.find(({ rest }) => rest.afterWork < Infinity);
    const driving = forDriving ? forDriving.rest.afterDriving - forDriving.driving : Infinity;
    const work = forWork ? forWork.rest.afterWork - forWork.work : Infinity;
    const first = !forDriving || work < driving - 1e-7 ? forWork : forDriving;
    return { rest: first?.rest, allowed: Math.max(0, Math.min(driving, work)) };
  }

  private rest(rest: Rest): void {
    const { breaks, rests } = this.vehicle;
    this.pass(
      createTask({ kind: "break", index: breaks.length + rests.indexOf(rest) }, undefined, rest.duration),
      this.time,
    );
    this.recover(rest.duration);
  }

  private spend(driving: number, work: number): void {
    for (const spell of this.spells) {
      spell.driving += driving;
      // A true position can take time back, but earns no credit for the next spell.
      spell.work = Math.max(0, spell.work + work);
    }
  }

  private recover(pause: number): void {
    for (const spell of this.spells) if (!exceeds(spell.rest.duration, pause)) spell.driving = spell.work = 0;
  }

  private pass(task: Task, start: number): Passage {
    const { time: arrival, stretch } = this;
    const done = start + task.service;
    const departure = Math.max(done, task.release);
    const waited = this.waited + (start - arrival - task.setup);
    const wait = waited - this.waited + (departure - done);
    const lateness = latenessAt(task.windows, start);
    const { driving, covered } = stretch;
    const passage = { task, driving, covered, arrival, wait, waited, start, departure, lateness };
    this.passages.push(passage);
    this.waited += wait;
    this.time = departure;
    this.stretch = { driving: 0, covered: 0 };
    return passage;
  }
}
