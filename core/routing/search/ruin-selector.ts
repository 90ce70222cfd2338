import type { Move } from "../../engine/moves/move.ts";
import type { Search } from "../../engine/search/search.ts";
import type { MoveSelector } from "../../engine/selectors/selector.ts";
import type { Score } from "../../engine/variables/score.ts";
import type { RouteKernel } from "./route-kernel.ts";
import { Steering } from "./steering.ts";

/** Single steps of the kernel as moves, for any acceptor and beside any other selector or constraint. */
export class KernelRuinSelector implements MoveSelector, Move {
  readonly draws = 1;
  bonus = 0;
  private readonly steering: Steering;
  private readonly share: Score = { hard: 0, soft: 0 };

  constructor(
    private readonly search: Search,
    private readonly kernel: RouteKernel,
    meanRemoved?: number,
  ) {
    this.steering = new Steering(search, kernel, meanRemoved);
  }

  next(): Move {
    return this;
  }

  apply(floor: number): boolean {
    const { search, kernel, share } = this;
    const { model, current, budget, costScale, territory } = search;
    this.steering.apply({ progress: budget.progress, temperature: 0, costScale }, territory);
    share.hard = share.soft = 0;
    model.director.constraints[0].addScore(share);
    // A user's constraints may give back all that they now charge, so only the routes' own share is held to the floor.
    const allowance = current.hard < share.hard ? Infinity : Math.max(share.soft, current.soft) - floor;
    kernel.calls.walk(search.random.below(2 ** 31), 1, 0, allowance, Infinity);
    this.bonus = kernel.calls.claimedSteering();
    return kernel.readChanges(model.lists);
  }

  save(): unknown {
    return this.kernel.saveAbsences();
  }

  restore(state: unknown): void {
    this.kernel.restoreAbsences(state as number[]);
  }
}
