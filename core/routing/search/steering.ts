import type { Search } from "../../engine/search/search.ts";
import { narrowShare, visitsPerLoad } from "./features.ts";
import { DIAL_A_RIDE, PRIZES } from "./kernel/contract.ts";
import * as tuned from "./parameters.ts";
import type { RouteKernel } from "./route-kernel.ts";

/** Where a cooling stands. */
export interface Heat {
  /** From 0 to 1. */
  progress: number;
  temperature: number;
  costScale: number;
}

/** Sets the terms of the kernel's steps: how much they ruin, and the bonuses that lead where the score alone would not. */
export class Steering {
  private readonly longestString: number;
  /** In temperatures. */
  private readonly packing: number;
  private readonly routeBonus: number;
  private focus: ArrayLike<number> | undefined;

  /** A ruin removes about as many stops on average as its longest string has. */
  constructor(
    private readonly search: Search,
    private readonly kernel: RouteKernel,
    meanRemoved?: number,
  ) {
    const { problem } = kernel.fleet;
    const narrow = narrowShare(problem);
    const isTimed = narrow > tuned.FEW_WINDOWS;
    const usual = isTimed ? tuned.LONGEST_STRING_WITH_WINDOWS : tuned.LONGEST_STRING;
    this.longestString = meanRemoved ?? (kernel.uses(DIAL_A_RIDE) ? tuned.RIDES.longestString : usual);
    const isRoomy = visitsPerLoad(problem) > tuned.ROOMY_VEHICLE;
    const isBoundByTime = isRoomy && narrow > tuned.MOSTLY_WINDOWS;
    this.packing = isBoundByTime ? 0 : isTimed ? tuned.PACKING_WITH_WINDOWS : tuned.PACKING;
    this.routeBonus = isBoundByTime ? tuned.ROUTE_BONUS : 0;
    kernel.focusOn(undefined);
    kernel.restoreAbsences([]);
  }

  apply({ progress, temperature, costScale }: Heat, focus: ArrayLike<number> | undefined): void {
    const { kernel } = this;
    const { model, current } = this.search;
    // This also brings the kernel's routes up to date.
    model.director.score();
    if (focus !== this.focus) kernel.focusOn(focus);
    this.focus = focus;
    const fading = (until: number): number => Math.max(0, 1 - progress / until);
    const packing = temperature > 0 && !kernel.uses(PRIZES) ? Math.sqrt(fading(tuned.PACKING_PROGRESS)) : 0;
    const meanLength = packing > 0 ? this.meanLength : 0;
    kernel.calls.steer(
      this.longestString,
      this.packing * packing * temperature * meanLength,
      tuned.FIXED_PACKING * packing,
      tuned.MOST_FIXED_COST * costScale * meanLength,
      this.routeBonus * temperature * fading(tuned.ROUTE_BONUS_PROGRESS),
      tuned.PRIZE_PREMIUM * fading(tuned.PREMIUM_PROGRESS),
      progress < tuned.ABSENCE_PROGRESS ? tuned.ABSENCE_VALUE * costScale : 0,
      current.hard < 0,
    );
  }

  private get meanLength(): number {
    const { lengths, assignedCount } = this.search.model.lists;
    let used = 0;
    for (let owner = 0; owner < lengths.length; owner++) if (lengths[owner] > 0) used++;
    return assignedCount / Math.max(1, used);
  }
}
