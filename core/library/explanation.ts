import type { ConstraintTotal } from "../engine/model/constraint.ts";
import type { Model } from "../engine/model/model.ts";
import type { Assignment } from "../engine/variables/assignment.ts";
import { compareScores, type Score } from "../engine/variables/score.ts";
import type { Problem } from "./problem.ts";

const MATCHES_IN_A_PLAN = 20;

export interface Explanation {
  score: Score;
  constraints: ExplainedConstraint[];
}

/** Its matches come worst first. A plan lists only the first few. */
export interface ExplainedConstraint extends ConstraintTotal {
  matchCount: number;
}

/** Scores the plan that a problem came with, constraint by constraint, with every match. */
export function explain(problem: Problem): Explanation {
  const model = problem.createModel();
  return explainAssignment(model, model.start, Infinity);
}

export function explainAssignment(model: Model, assignment: Assignment, mostMatches = MATCHES_IN_A_PLAN): Explanation {
  model.variables.assign(assignment);
  model.director.reset();
  const constraints = model.director.explain().map(({ name, score, matches }) => ({
    name,
    score,
    matchCount: matches.length,
    matches: matches.sort((a, b) => compareScores(a.score, b.score)).slice(0, mostMatches),
  }));
  return { score: { ...model.director.score() }, constraints };
}

export function describeBreach({ name, matches, matchCount }: ExplainedConstraint): string {
  const more = matchCount > 1 ? `, and by ${matchCount - 1} more` : "";
  return `the constraint ${JSON.stringify(name)} is broken by (${matches[0].items.join(", ")})${more}`;
}
