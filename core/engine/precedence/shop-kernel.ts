import { Kernel } from "../kernel/kernel.ts";
import { HookError } from "../variables/hook-error.ts";
import { type ListVariable, NONE } from "../variables/list-variable.ts";
import type { Calendar, Period } from "./calendar.ts";
import type { PrecedenceGraph } from "./graph.ts";
import { code } from "./kernel.built.ts";
import type { ShopCalls } from "./kernel-calls.ts";
import { costScaleOf, type ScheduleObjective } from "./objective.ts";

/** What a small change does to the time by which pins and deadlines are missed, in mean durations. */
const MISS_SCALE = 0.3;

/** A precedence graph in the kernel, with its own copy of the lists. The kernel calls owners machines. */
export class ShopKernel {
  readonly calls: ShopCalls;
  private readonly kernel: Kernel<ShopCalls>;
  /** The owners' calendars, and then any others: how far each is read, and what its capacities are multiplied by. */
  private readonly readers: ({ calendar: Calendar; read: number; scale: number } | undefined)[];
  private hasObjective = false;
  private hasJobs = false;

  constructor(private readonly graph: PrecedenceGraph) {
    this.readers = graph.timing.calendars.map((calendar) => calendar && { calendar, read: 0, scale: 0 });
    const readPeriod = (index: number): void => {
      const reader = this.readers[index];
      if (reader) this.calls.addPeriod(...numbersOf(reader.calendar.period(++reader.read), reader.scale));
    };
    const refuseWork = (work: number): never => {
      throw new HookError("precedenceTiming.calendar", `no period is long enough for work of ${work}`);
    };
    this.kernel = new Kernel<ShopCalls>(code, { calendar: { readPeriod, refuseWork } });
    this.calls = this.kernel.calls;
    this.describeOwners();
    this.describeElements();
  }

  /** Where lists of indices pass in and out. */
  get exchange(): Int32Array {
    return this.kernel.exchange;
  }

  get buffer(): ArrayBuffer {
    return this.kernel.buffer;
  }

  /** Returns the address by which other calls name it. */
  addCalendar(calendar: Calendar, scale: number): number {
    const index = this.readers.push({ calendar, read: 0, scale }) - 1;
    return this.calls.addCalendar(index, ...numbersOf(calendar.period(0), scale));
  }

  /** A search needs it, and the first that is given stays. */
  setObjective(objective: ScheduleObjective): void {
    if (this.hasObjective) return;
    this.hasObjective = true;
    const { calls, graph } = this;
    const all = [...objective.groups, ...objective.unpricedGroups];
    const timePerCost = (MISS_SCALE * graph.meanDuration) / (costScaleOf(objective, graph.meanDuration) || 1);
    calls.setObjective(all.length, objective.makespanWeight, objective.setupWeight, timePerCost);
    all.forEach(
      ({ elements, release, due, tardinessWeight, lateWeight, flowWeight, earlyWeight = 0, weight }, index) => {
        this.exchange.set(elements);
        calls.addGroup(
          index,
          elements.length,
          release,
          due,
          tardinessWeight,
          lateWeight,
          flowWeight,
          earlyWeight,
          weight,
        );
      },
    );
    const { changes } = objective;
    if (changes) calls.priceChanges(changes.owner, changes.time);
    for (const [element, earlier] of changes?.earlier.entries() ?? [])
      if (earlier) calls.addEarlier(element, earlier.owner ?? NONE, earlier.start);
    if (graph.timetableRules) calls.preparePrices();
  }

  /** The decoder needs them, after the objective. The first that are given stay. */
  setJobs(jobs: readonly number[][]): void {
    if (this.hasJobs) return;
    this.hasJobs = true;
    this.calls.prepareJobs(jobs.length);
    jobs.forEach((job, index) => {
      this.exchange.set(job);
      this.calls.addJob(index, job.length);
    });
  }

  /** Takes over an owner's list. A `rebuild` must follow the last. */
  write(lists: ListVariable, owner: number): void {
    const { exchange } = this;
    const { ownerOf, positionOf } = lists;
    const items = lists.items[owner];
    let length = 0;
    for (let position = 0; position < lists.lengths[owner]; position++) {
      const element = items[position];
      // Of an element that is listed twice, only one occurrence counts.
      if (ownerOf[element] === owner && positionOf[element] === position) exchange[length++] = element;
    }
    this.calls.writeMachine(owner, length);
  }

  /** Puts the last walk's best schedule in the lists, or the one where it ended. */
  read(lists: ListVariable, which: "best" | "last"): void {
    for (let owner = 0; owner < lists.ownerCount; owner++)
      lists.setList(owner, this.exchange, this.calls.readMachine(owner, which === "best"));
  }

  private describeOwners(): void {
    const { calls, kernel } = this;
    const { count, ownerCount, candidates, frozenLists, timing } = this.graph;
    const { familyCount } = timing;
    kernel.exchangeAddress = calls.create(count, ownerCount, familyCount);
    const capacities = new Int32Array(ownerCount);
    const hasOwnSetups = new Uint8Array(ownerCount);
    candidates.forEach((owners, element) => {
      for (const owner of owners) {
        capacities[owner]++;
        if (timing.ownSetups[element] > 0) hasOwnSetups[owner] = 1;
      }
    });
    for (let owner = 0; owner < ownerCount; owner++) {
      calls.addMachine(owner, capacities[owner], frozenLists[owner].length);
      const period = timing.calendars[owner]?.period(0);
      if (period) calls.setCalendar(owner, period.start, period.end);
      const setups = timing.setups[owner];
      if (hasOwnSetups[owner] === 0 && !setups.some((setup) => setup > 0)) continue;
      const address = calls.addSetups(owner);
      const table = new Float64Array(kernel.buffer, address, (familyCount + 1) ** 2);
      for (let from = 0; from <= familyCount; from++)
        table.set(setups.subarray(from * familyCount, (from + 1) * familyCount), from * (familyCount + 1));
    }
  }

  private describeElements(): void {
    const { calls } = this;
    const { count, candidates, durations, shortestDurations, successors, timing } = this.graph;
    const { releases, setupReleases, families, ownSetups, pauses, dated, pinned, deadlines } = timing;
    for (let element = 0; element < count; element++) {
      calls.describeOperation(element, releases[element], shortestDurations[element], pauses[element]);
      calls.describeSetup(element, setupReleases[element], families[element], ownSetups[element]);
      candidates[element].forEach((owner, choice) => {
        calls.addChoice(element, owner, durations[element][choice]);
      });
      for (let arc = successors.first[element]; arc < successors.first[element + 1]; arc++)
        calls.addArc(element, successors.targets[arc], successors.waits[arc]);
    }
    for (const [at, element] of dated.entries()) calls.addDates(element, at < pinned.length, deadlines[element]);
    calls.finishShop();
  }
}

function numbersOf({ start, end, capacity = 0 }: Period, scale: number): [number, number, number] {
  return [start, end, Math.ceil(capacity * scale)];
}
