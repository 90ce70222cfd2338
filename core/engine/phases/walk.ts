import type { Walker } from "../model/walker.ts";
import type { SimulatedAnnealing } from "../search/acceptors/simulated-annealing.ts";
import type { Phase } from "../search/phase.ts";
import type { Search } from "../search/search.ts";
import type { IndexSet } from "../variables/index-set.ts";
import { noiseOf, type Score } from "../variables/score.ts";

/** Where the search works on a few elements, it must cool in fewer steps. */
const STEPS_PER_ELEMENT = 16;
/** A large plan sets a record with every other step as it cools. One by less than this share is not worth a stop. */
const LEAST_RECORD = 1e-5;

/** Annealing by ruin and recreate in which a walker makes most of the steps. The constraint still judges every plan. */
export class WalkPhase implements Phase {
  readonly isConstruction = false;
  private readonly changed: IndexSet;
  /** How many ordinary steps come before the next walk. */
  private owed = 0;

  constructor(
    private readonly search: Search,
    private readonly ordinary: Phase,
    private readonly annealing: SimulatedAnnealing,
    private readonly walker: Walker,
  ) {
    this.changed = search.watchOwners();
  }

  start(): void {
    this.owed = 0;
    this.ordinary.start();
  }

  get stepsPerSecond(): number {
    return this.walker.stepsPerSecond;
  }

  step(scoreToBeat: Score = this.search.bestScore): boolean {
    if (this.owed >= 1) {
      this.owed--;
      return this.ordinary.step();
    }
    const { search, changed } = this;
    const { current, model, progress, focus } = search;
    const steps = this.walker.walk(changed, {
      seed: search.random.below(2 ** 31),
      steps: Math.min(search.longestWalk, STEPS_PER_ELEMENT * (focus?.length ?? Infinity)),
      temperature: this.annealing.temperature,
      noise: noiseOf(current),
      record: scoreToBeat.soft - current.soft + LEAST_RECORD * Math.abs(current.soft),
      progress,
      focus,
    });
    const isSound = model.director.score().hard >= current.hard;
    // Only ordinary steps bring in a required visit that is left out, and only they are sure to keep the rules.
    this.owed += steps * (!isSound ? 1 : Math.max(this.walker.ordinaryShare, current.hard < 0 ? 0.5 : 0));
    search.steps += steps - 1;
    if (isSound) {
      search.commit();
      changed.clear();
    } else {
      const { touched } = model.lists;
      for (let index = 0; index < touched.size; index++) changed.add(touched.members[index]);
      model.variables.rollback();
    }
    this.annealing.endSteps(steps);
    return true;
  }

  save(): unknown {
    return { owed: this.owed, ordinary: this.ordinary.save() };
  }

  restore(state: unknown): void {
    const { owed, ordinary } = state as { owed: number; ordinary: unknown };
    this.owed = owed;
    this.ordinary.restore(ordinary);
  }
}
