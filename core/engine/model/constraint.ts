import type { IndexSet } from "../variables/index-set.ts";
import type { Score } from "../variables/score.ts";
import type { Inserter } from "./inserter.ts";
import type { ModelFacts } from "./model.ts";

/** What a model lists among its constraints: a named stream, or a stock constraint. */
export interface ConstraintDefinition {
  readonly name: string;
  /** @internal */
  attach(facts: ModelFacts): Constraint;
}

/** What a user adds to a stock model. */
export type ExtraConstraints<Solution> = (solution: Solution) => readonly ConstraintDefinition[];

/**
 * A share of the score, kept up to date as the variables change. All that it tells must follow from the variables
 * alone, never from how they came about, or a resumed search would take another path.
 */
export interface Constraint {
  readonly name: string;
  /** Forgets all that it has kept. A refresh of every owner follows. */
  reset(): void;
  refresh(changedOwners: IndexSet): void;
  addScore(score: Score): void;
  explain(): ConstraintTotal[];
  /** Set by a constraint that can tell where an element fits best without trying it there. */
  readonly inserter?: Inserter;
  /** A share of the score that no plan can beat. */
  readonly bestPossible?: Score;
  /** Its share is never above 0. */
  readonly onlyPenalizes?: boolean;
}

export interface ConstraintTotal {
  name: string;
  score: Score;
  matches: ConstraintMatch[];
}

export interface ConstraintMatch {
  /** The ids of the things that matched; a thing without one stands as text. */
  items: string[];
  score: Score;
}

export function totalOf(name: string, matches: ConstraintMatch[]): ConstraintTotal {
  const score = { hard: 0, soft: 0 };
  for (const match of matches) {
    score.hard += match.score.hard;
    score.soft += match.score.soft;
  }
  return { name, score, matches };
}
