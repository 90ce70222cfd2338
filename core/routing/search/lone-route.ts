import type { ConstraintDefinition } from "../../engine/model/constraint.ts";
import { buildModel, type Model } from "../../engine/model/model.ts";
import { ScoreDirector } from "../../engine/model/score-director.ts";
import type { Score } from "../../engine/variables/score.ts";
import type { RoutingProblem } from "../problem/problem.ts";
import { createSolution, ROUTE_LISTS, type RoutingSolution } from "./solution.ts";

/** Stops are alike if the rules' functions give the same results for them, if their own fields agree too, or never. */
export type Likeness = "results" | "fields" | "none";

/** A user's rules on a second solution, which never has more than one route. So what they say follows from that route alone. */
export class LoneRoute {
  /** The chosen rules' score when there is no route at all. */
  base: Score = { hard: 0, soft: 0 };
  private readonly model: Model;
  private director: ScoreDirector;
  private owner = 0;

  constructor(problem: RoutingProblem, rulesOn: (solution: RoutingSolution) => ConstraintDefinition[]) {
    const solution = createSolution({ ...problem, startingRoutes: undefined });
    this.model = buildModel({ name: "routing", ...ROUTE_LISTS, constraints: rulesOn }, solution);
    this.director = this.model.director;
  }

  /** The rules that count from now on, by their indices. */
  choose(rules: readonly number[]): void {
    const { variables, shadowWriter, director, lists } = this.model;
    const chosen = rules.map((rule) => director.constraints[rule]);
    lists.setList(this.owner, []);
    this.director = new ScoreDirector(variables, shadowWriter, undefined, chosen);
    this.base = { ...this.director.score() };
  }

  /** How far the route lowers their score. */
  chargeFor(owner: number, stops: ArrayLike<number>): Score {
    const { lists } = this.model;
    if (owner !== this.owner) lists.setList(this.owner, []);
    this.owner = owner;
    lists.setList(owner, stops);
    const { hard, soft } = this.director.score();
    return { hard: this.base.hard - hard, soft: this.base.soft - soft };
  }

  /** The same number for stops that are alike. Results are those of the chosen rules for each stop alone in a route. */
  kindsOfStops(likeness: Likeness): Int32Array {
    const { shadowWriter, elements } = this.model;
    if (likeness === "none") return Int32Array.from(elements.keys());
    const [valueNumber, kindNumber] = [numbering(), numbering()];
    const trace: number[] = [];
    shadowWriter.witness = (lambda, result) => trace.push(valueNumber(lambda), valueNumber(result));
    this.director.reset();
    const kinds = Int32Array.from(elements, ({ own }, stop) => {
      this.chargeFor(0, []);
      trace.length = 0;
      const charge = this.chargeFor(0, [stop]);
      return kindNumber(JSON.stringify([trace, charge, likeness === "fields" && own]));
    });
    shadowWriter.witness = undefined;
    this.director.reset();
    return kinds;
  }
}

/** Gives each new value the next number. */
function numbering(): (value: unknown) => number {
  const numbers = new Map<unknown, number>();
  return (value) => {
    if (!numbers.has(value)) numbers.set(value, numbers.size);
    return numbers.get(value) as number;
  };
}
