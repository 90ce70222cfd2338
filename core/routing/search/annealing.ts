import type { Inserter } from "../../engine/model/inserter.ts";
import { Cooling, type SavedCooling, type Temperatures } from "../../engine/search/cooling.ts";
import type { Search } from "../../engine/search/search.ts";
import { formatScore, noiseOf, type Score } from "../../engine/variables/score.ts";
import type { Hearing, SavedHearing } from "./hearing.ts";
import { DIAL_A_RIDE } from "./kernel/contract.ts";
import { COOLING, LEAST_RECORD, RIDES, STEPS_PER_VISIT } from "./parameters.ts";
import type { RouteKernel } from "./route-kernel.ts";
import { Steering } from "./steering.ts";

/** A walk adds its gains up step by step, and may differ from a fresh score by this share of it. */
const DRIFT = 1e-7;
/** A standard deviation near 0 is the root of a difference of large numbers, and good only to so many time units. */
const DEVIATION_DRIFT = 0.01;

/** One cooling, which may be the whole search or one of a population's many. */
export interface Run {
  /** From 0 to 1. */
  progress: number;
  /** The stops around which to ruin, where that is not all. */
  focus: ArrayLike<number> | undefined;
  /** A walk ends rather than leave a plan that beats this. */
  record: Score;
}

export interface SavedAnnealing {
  cooling: SavedCooling;
  absences: number[];
  hearing?: SavedHearing;
}

/** Simulated annealing by ruin and recreate. The kernel makes many steps in one walk, and the constraint scores its end. */
export class RouteAnnealing {
  private readonly cooling: Cooling;
  private readonly steering: Steering;

  constructor(
    private readonly search: Search,
    private readonly kernel: RouteKernel,
    inserter: Inserter,
    private readonly hearing: Hearing | undefined,
    temperatures: Temperatures,
    meanRemoved?: number,
  ) {
    this.cooling = new Cooling(
      search,
      () => inserter.costScale(),
      temperatures,
      kernel.uses(DIAL_A_RIDE) ? RIDES.cooling : COOLING,
    );
    this.steering = new Steering(search, kernel, meanRemoved);
  }

  start(): void {
    this.cooling.start();
    this.kernel.restoreAbsences([]);
    this.hearing?.restore();
  }

  walk({ progress, focus, record }: Run): void {
    const { search, kernel, cooling, hearing } = this;
    const { current, model, costScale } = search;
    const { temperature } = cooling;
    const size = focus?.length ?? kernel.fleet.problem.visits.length;
    const planned = search.ownRules.beginWalk(Math.min(search.longestWalk, STEPS_PER_VISIT * size), temperature);
    this.steering.apply({ progress, temperature, costScale }, focus);
    hearing?.beginWalk();
    const steps = kernel.calls.walk(
      search.random.below(2 ** 31),
      planned,
      temperature,
      noiseOf(current),
      current.hard !== record.hard ? Infinity : record.soft - current.soft + LEAST_RECORD * costScale,
    );
    search.steps += steps - 1;
    kernel.readChanges(model.lists);
    const foreseen = hearing?.endWalk();
    if (this.audit(foreseen) && search.ownRules.keepWalk(foreseen)) search.commit();
    else model.variables.rollback();
    cooling.advance(steps, progress, size);
  }

  save(): SavedAnnealing {
    return { cooling: this.cooling.save(), absences: this.kernel.saveAbsences(), hearing: this.hearing?.save() };
  }

  restore({ cooling, absences, hearing }: SavedAnnealing): void {
    this.cooling.restore(cooling);
    this.kernel.restoreAbsences(absences);
    this.hearing?.restore(hearing);
  }

  /** Holds the walk to its claim, less what it has `foreseen` of a user's rules. False if it has broken a rule, and must be undone. */
  private audit(foreseen: Score = { hard: 0, soft: 0 }): boolean {
    const { search } = this;
    const { calls, fleet } = this.kernel;
    const { committed } = search.ownRules;
    const current = { hard: search.current.hard - committed.hard, soft: search.current.soft - committed.soft };
    const scored = search.ownRules.kernelScore();
    const claimed = {
      hard: current.hard + calls.claimedHardGain() - foreseen.hard,
      soft: current.soft + calls.claimedGain() - foreseen.soft,
    };
    const drift =
      DRIFT * (1 + Math.abs(search.current.soft) + Math.abs(current.soft) + Math.abs(scored.soft)) +
      DEVIATION_DRIFT * fleet.problem.balanceWeight;
    // A user's hard penalties may be fractions, which do not subtract exactly.
    if (Math.abs(scored.hard - claimed.hard) > 0.5 || !(Math.abs(scored.soft - claimed.soft) <= drift))
      search.reportMisjudgement(`it expected ${formatScore(claimed)} and got ${formatScore(scored)}`);
    return scored.hard > Math.min(current.hard, claimed.hard) - 0.5;
  }
}
