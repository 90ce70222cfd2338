import type { ScheduleScore } from "../../constraints/list-precedence-makespan.ts";
import type { ShopCalls } from "../../precedence/kernel-calls.ts";
import type { ShopKernel } from "../../precedence/shop-kernel.ts";
import type { Search } from "../../search/search.ts";
import { formatScore, type Score } from "../../variables/score.ts";
import { ANNEALING_EFFORT, ANNEALING_PASSES } from "./parameters.ts";

/** A walk adds its gains up step by step, and may differ from a fresh score by this share of it. */
const DRIFT = 1e-7;

/** Lets the kernel walk from the committed schedule, and takes over what it finds. */
export class ShopWalks {
  readonly kernel: ShopKernel;
  readonly annealingEffort: number;
  /** The hard score that no schedule of the kernel's can mend: that of elements which no owner may hold. */
  private readonly fixedHard: number;

  constructor(
    private readonly search: Search,
    private readonly constraint: ScheduleScore,
  ) {
    const { kernel, graph } = constraint.schedule;
    this.kernel = kernel;
    this.annealingEffort = Math.max(ANNEALING_EFFORT, ANNEALING_PASSES * graph.count);
    this.fixedHard = -graph.candidates.filter((owners, element) => owners.length === 0 && !graph.isOwnerless(element))
      .length;
    kernel.setObjective(constraint.objective);
  }

  /**
   * To follow `ownRules.beginWalk`. Counts the steps that `run` returns. If the walk passed a schedule better than
   * `record`, that is committed and `onRecord` is called. Then the schedule at which it ended is committed.
   */
  walk(record: Score, run: (calls: ShopCalls, seed: number) => number, onRecord?: () => void): number {
    const { search, kernel } = this;
    const { director, variables } = search.model;
    const { schedule } = this.constraint;
    director.score();
    const own = search.ownRules.committed;
    kernel.calls.setRecord(this.fixedHard - record.hard + own.hard, own.soft - record.soft);
    const made = run(kernel.calls, search.random.below(2 ** 31));
    search.steps += Math.max(0, made - 1);
    const claimed = this.claim(false);
    schedule.read("last");
    if (kernel.calls.beatRecord() === 1) {
      // Scoring the best schedule overwrites the kernel's last.
      const last = variables.read();
      schedule.read("best");
      this.commit(this.claim(true));
      onRecord?.();
      variables.assign(last);
    }
    this.commit(claimed);
    return made;
  }

  private claim(isBest: boolean): Score {
    const { calls } = this.kernel;
    return { hard: this.fixedHard - calls.claimedMiss(isBest), soft: -calls.claimedCost(isBest) };
  }

  /** Holds the walk to its claim. */
  private commit(claimed: Score): void {
    const { search } = this;
    const { variables, schedule } = search.model;
    const scored = search.ownRules.kernelScore();
    const drift = DRIFT * (1 + Math.abs(search.current.soft) + Math.abs(scored.soft));
    if (!(Math.abs(scored.soft - claimed.soft) <= drift && Math.abs(scored.hard - claimed.hard) <= drift))
      search.reportMisjudgement(`it expected ${formatScore(claimed)} and got ${formatScore(scored)}`);
    if (schedule?.hasCycle || !search.ownRules.keepWalk()) variables.rollback();
    else search.commit();
  }
}
