import { decimalScale, Kernel, largestOf } from "../kernel/kernel.ts";
import type { ListVariable } from "../variables/list-variable.ts";
import type { PrecedenceGraph } from "./graph.ts";
import { TABU_SLOTS } from "./kernel/contract.ts";
import { code } from "./kernel.built.ts";

/** What kernel/index.ts exports. */
interface ShopCalls {
  create(operationCount: number, machineCount: number, familyCount: number, isPlain: boolean): number;
  addMachine(index: number, mostOperations: number): void;
  describeOperation(index: number, shortestDuration: number, release: number, family: number, isSink: boolean): void;
  addChoice(index: number, machine: number, duration: number): void;
  addArc(from: number, to: number, wait: number): void;
  setSetup(machine: number, from: number, to: number, setup: number): void;
  writeMachine(index: number, length: number): void;
  rebuild(): number;
  walk(seed: number, steps: number, tenure: number, record: number): number;
  beatRecord(): number;
  readMachine(index: number, isBest: boolean): number;
  tabuAddress(): number;
}

/** No schedule is longer than this many ticks, which a double still counts with digits to spare. */
const HORIZON = 2 ** 46;

/** The tabu search's inner loop, run by the shop kernel on a copy of the lists. */
export class TabuKernel {
  private readonly kernel = new Kernel<ShopCalls>(code);
  private readonly ticksPerUnit: number;

  constructor(
    graph: PrecedenceGraph,
    private readonly lists: ListVariable,
  ) {
    this.ticksPerUnit = decimalScale(longestPossible(graph), HORIZON);
    this.describe(graph);
  }

  /** Takes over the lists as they stand. False when they form a cycle. */
  load(): boolean {
    const { kernel, lists } = this;
    for (let owner = 0; owner < lists.ownerCount; owner++) {
      lists.copy(owner, 0, lists.lengths[owner], kernel.exchange);
      kernel.calls.writeMachine(owner, lists.lengths[owner]);
    }
    return kernel.calls.rebuild() === 1;
  }

  /** Returns the number of steps made: fewer than asked where there is no move left. */
  walk(seed: number, steps: number, tenure: number, makespanToBeat: number): number {
    return this.kernel.calls.walk(seed, steps, tenure, this.ticksOf(makespanToBeat));
  }

  /** Whether the last walk passed a schedule that beat the given makespan. */
  get hasImproved(): boolean {
    return this.kernel.calls.beatRecord() === 1;
  }

  /** Puts the last walk's best schedule in the lists, or the one where it ended. */
  unload(which: "best" | "last"): void {
    const { kernel, lists } = this;
    for (let owner = 0; owner < lists.ownerCount; owner++)
      lists.setList(owner, kernel.exchange, kernel.calls.readMachine(owner, which === "best"));
  }

  /** For each live entry: its cell, its key, and the steps that it has left. */
  saveTabu(): number[] {
    const { tabu } = this;
    const live: number[] = [];
    for (let cell = 0; cell < tabu.length; cell += 2)
      if (tabu[cell + 1] > 0) live.push(cell, tabu[cell], tabu[cell + 1]);
    return live;
  }

  restoreTabu(live: readonly number[]): void {
    const tabu = this.tabu.fill(0);
    for (let at = 0; at < live.length; at += 3) tabu.set(live.slice(at + 1, at + 3), live[at]);
  }

  private get tabu(): Int32Array {
    return new Int32Array(this.kernel.buffer, this.kernel.calls.tabuAddress(), 2 * TABU_SLOTS);
  }

  private ticksOf(time: number): number {
    return Math.round(time * this.ticksPerUnit);
  }

  private describe(graph: PrecedenceGraph): void {
    const { count, ownerCount, candidates, durations, successors, timing } = graph;
    const { familyCount, families } = timing;
    const { calls } = this.kernel;
    this.kernel.exchangeAddress = calls.create(count, ownerCount, familyCount, graph.isPlain);
    const capacities = new Int32Array(ownerCount);
    for (const owners of candidates) for (const owner of owners) capacities[owner]++;
    for (let owner = 0; owner < ownerCount; owner++) {
      calls.addMachine(owner, capacities[owner]);
      if (!timing.hasSetups) continue;
      timing.setups[owner].forEach((setup, cell) => {
        calls.setSetup(owner, Math.floor(cell / familyCount), cell % familyCount, this.ticksOf(setup));
      });
    }
    for (let element = 0; element < count; element++) {
      const shortest = this.ticksOf(graph.shortestDurations[element]);
      const release = this.ticksOf(timing.releases[element]);
      calls.describeOperation(element, shortest, release, families[element], successors.degree(element) === 0);
      candidates[element].forEach((owner, choice) => {
        calls.addChoice(element, owner, this.ticksOf(durations[element][choice]));
      });
      for (let arc = successors.first[element]; arc < successors.first[element + 1]; arc++)
        calls.addArc(element, successors.targets[arc], this.ticksOf(successors.waits[arc]));
    }
  }
}

/** The makespan if nothing overlapped and all took its longest. */
function longestPossible({ count, durations, successors, timing }: PrecedenceGraph): number {
  const work = durations.reduce((sum, choices) => sum + largestOf(choices), 0);
  const pause = largestOf(timing.setups.map(largestOf)) + largestOf(successors.waits);
  return largestOf(timing.releases) + work + count * pause;
}
