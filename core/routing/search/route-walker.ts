import { MOST_SPARES } from "../../engine/kernel/contract.ts";
import { Kernel } from "../../engine/kernel/kernel.ts";
import type { Walker, WalkTerms } from "../../engine/model/walker.ts";
import type { IndexSet } from "../../engine/variables/index-set.ts";
import { NONE } from "../../engine/variables/list-variable.ts";
import type { Neighbours } from "../../engine/variables/neighbours.ts";
import { describe, type Guidance, suitsKernel } from "./describe.ts";
import { premiumAt } from "./guidance.ts";
import { code } from "./kernel.built.ts";
import type { RoutingKernel } from "./kernel-calls.ts";
import type { Routes } from "./routes.ts";

const SPARES_PER_CLASS = 3;
/** The bonus for an empty route, in temperatures for each stop of a mean route. It is gone by this progress. */
const PACKING = 2.5;
const PACKING_PROGRESS = 0.85;

/** Keeps the kernel's copy of the routes and the lists in step. */
export class RouteWalker implements Walker {
  readonly ordinaryShare: number;
  readonly stepsPerSecond: number;
  private readonly kernel: RoutingKernel;
  private focus: Int32Array | undefined;

  private constructor(
    private readonly routes: Routes,
    neighbours: Neighbours,
  ) {
    const { fleet, lists, empties } = routes;
    // Only ordinary steps trade a route's vehicle for another kind.
    this.ordinaryShare = empties.classCount > 1 ? 1 / 32 : 1 / 512;
    this.stepsPerSecond = fleet.features.times ? 300_000 : 600_000;
    const findNeighbours = (visit: number, address: number): void => {
      const row = neighbours.rowOf(visit);
      new Int32Array(this.kernel.buffer, address).set(neighbours.elements.subarray(row, row + neighbours.count));
    };
    this.kernel = new Kernel(code, { problem: { findNeighbours } });
    this.kernel.exchangeAddress = this.kernel.calls.create(
      lists.elementCount,
      lists.ownerCount,
      neighbours.count,
      fleet.features.times,
    );
  }

  static create(routes: Routes, neighbours: Neighbours, guidance: Guidance): RouteWalker | undefined {
    if (!suitsKernel(routes)) return undefined;
    const walker = new RouteWalker(routes, neighbours);
    if (walker.kernel.exchangeAddress === 0) return undefined;
    describe(walker.kernel, routes, guidance);
    return walker;
  }

  walk(changed: IndexSet, { seed, steps, temperature, noise, record, progress, focus }: WalkTerms): number {
    const { kernel } = this;
    const { calls } = kernel;
    const { lists, ownership, fleet } = this.routes;
    for (let index = 0; index < changed.size; index++) {
      const owner = changed.members[index];
      lists.copy(owner, 0, lists.lengths[owner], kernel.exchange);
      calls.writeRoute(owner, lists.lengths[owner], ownership.locked[owner] === 1);
    }
    changed.clear();
    while (calls.nextChanged() !== NONE);
    this.offerSpares(seed);
    if (focus !== this.focus) {
      this.focus = focus;
      kernel.exchange.set(focus ?? []);
      calls.focusOn(focus?.length ?? 0);
    }
    const premium = fleet.features.prizes ? premiumAt(progress) : 0;
    const packing = fleet.features.prizes ? 0 : this.packingAt(progress) * temperature;
    // A gain that counts those in says nothing of the score.
    const made = calls.walk(
      seed,
      steps,
      temperature,
      noise,
      premium + packing > 0 ? Infinity : record,
      packing,
      1 + premium,
    );
    for (let owner = calls.nextChanged(); owner !== NONE; owner = calls.nextChanged())
      lists.setList(owner, kernel.exchange, calls.readRoute(owner));
    return made;
  }

  private packingAt(progress: number): number {
    const { lengths, assignedCount } = this.routes.lists;
    let used = 0;
    for (let owner = 0; owner < lengths.length; owner++) if (lengths[owner] > 0) used++;
    return (PACKING * assignedCount * Math.sqrt(Math.max(0, 1 - progress / PACKING_PROGRESS))) / Math.max(1, used);
  }

  /** A few unused vehicles of each class, or of as many classes as fit, from a random one on. */
  private offerSpares(firstClass: number): void {
    const { empties, lists, ownership } = this.routes;
    const { exchange } = this.kernel;
    const share = empties.classCount * SPARES_PER_CLASS <= MOST_SPARES ? SPARES_PER_CLASS : 1;
    let count = 0;
    for (let turn = 0; turn < empties.classCount && count < MOST_SPARES; turn++) {
      const members = empties.members[(firstClass + turn) % empties.classCount];
      for (let rank = 0, end = count + share; rank < members.length && count < end; rank++)
        if (lists.lengths[members[rank]] + ownership.locked[members[rank]] === 0) exchange[count++] = members[rank];
    }
    this.kernel.calls.offerSpares(count);
  }
}
