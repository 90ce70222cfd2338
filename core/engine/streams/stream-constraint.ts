import type { Constraint, ConstraintMatch, ConstraintTotal } from "../model/constraint.ts";
import type { ShadowWriter } from "../model/shadow-writer.ts";
import { ExactSum } from "../variables/exact-sum.ts";
import { blame } from "../variables/hook-error.ts";
import type { Score } from "../variables/score.ts";
import { call, type Lambda, type Pipeline, type Pump, type Row, type Sink } from "./row.ts";

/** What each row of a stream does to the score. */
export interface Impact {
  level: keyof Score;
  sign: 1 | -1;
  weigh: Lambda<number>;
}

/** The end of a stream: the sum of its rows' weights. */
export class StreamConstraint implements Constraint, Sink {
  private readonly total = new ExactSum();
  private pump: Pump | undefined = undefined;

  constructor(
    readonly name: string,
    private readonly pipeline: Pipeline,
    private readonly impact: Impact,
    private readonly shadowWriter: ShadowWriter,
  ) {
    shadowWriter.isWatched = true;
  }

  get onlyPenalizes(): boolean {
    return this.impact.sign < 0;
  }

  reset(): void {
    this.total.clear();
    this.pump = undefined;
  }

  refresh(): void {
    this.pump ??= this.pipeline(this.shadowWriter, this);
    this.run(this.pump);
  }

  addScore(score: Score): void {
    const share = this.impact.sign * this.total.value;
    if (this.impact.level === "hard") score.hard += share;
    else score.soft += share;
  }

  /** Runs the stream afresh, so that the search need keep no list of matches. */
  explain(): ConstraintTotal[] {
    const { level, sign } = this.impact;
    const matches: ConstraintMatch[] = [];
    const put = (row: Row): void => {
      const weight = this.weightOf(row);
      if (weight > 0)
        matches.push({ items: row.items.map(labelOf), score: { hard: 0, soft: 0, [level]: sign * weight } });
    };
    this.run(this.pipeline(this.shadowWriter, { put, drop: () => {} }));
    const score = { hard: 0, soft: 0 };
    this.addScore(score);
    return [{ name: this.name, score, matches }];
  }

  put(row: Row): void {
    const weight = this.weightOf(row);
    if (weight === row.weight) return;
    this.total.remove(row.weight);
    this.total.add(weight);
    row.weight = weight;
  }

  drop(row: Row): void {
    if (row.weight === 0) return;
    this.total.remove(row.weight);
    row.weight = 0;
  }

  private weightOf({ items }: Row): number {
    const weight = call(this.impact.weigh, items);
    if (Number.isFinite(weight) && weight >= 0) return weight;
    throw new Error(`the weight of ${items.map(labelOf).join(", ")} is ${weight}, not a finite number from 0`);
  }

  private run(pump: Pump): void {
    try {
      pump();
      if (this.total.value > Number.MAX_SAFE_INTEGER) throw new Error("its weights add up to more than 2^53");
    } catch (error) {
      throw blame(`constraint "${this.name}"`, error);
    }
  }
}

/** A thing's id, or else its plain fields: those that hold objects may lead round in a circle. */
export function labelOf(item: unknown): string {
  if (typeof item !== "object" || item === null) return String(item);
  if ("id" in item) return String(item.id);
  if (Array.isArray(item)) return `[${item.map(labelOf).join(", ")}]`;
  return JSON.stringify(item, (key, value) => (key !== "" && typeof value === "object" ? value?.id : value));
}
