import { compareScores, copyScore, type Score, worstScore } from "../variables/score.ts";
import type { Variables } from "../variables/variables.ts";

/** Keeps the best of a step's accepted moves. It keeps what the move changed, so a random move need not repeat. */
export class Forager {
  accepted = 0;
  private readonly score = worstScore();
  /** For each changed owner: the owner, its length, its elements. Then for each entity: the entity, its value. */
  private readonly record: Int32Array;
  private readonly times: Float64Array;
  private listsEnd = 0;
  private end = 0;

  /** A step ends once `limit` moves are accepted or one beats `toBeat`, and draws for `patience` of them at most. */
  constructor(
    private readonly variables: Variables,
    readonly limit: number,
    readonly patience: number,
    private readonly toBeat?: Score,
  ) {
    const { lists, scalars } = variables;
    this.record = new Int32Array(2 * lists.ownerCount + lists.elementCount + 2 * scalars.values.length);
    this.times = variables.times.values.slice();
  }

  get isContent(): boolean {
    return this.toBeat !== undefined && compareScores(this.score, this.toBeat) > 0;
  }

  /** To be called while an accepted move stands applied. */
  add(score: Score): void {
    if (this.accepted++ > 0 && compareScores(score, this.score) <= 0) return;
    copyScore(score, this.score);
    const { lists, scalars } = this.variables;
    const { record } = this;
    let end = 0;
    for (let index = 0; index < lists.touched.size; index++) {
      const owner = lists.touched.members[index];
      record[end++] = owner;
      record[end++] = lists.lengths[owner];
      lists.copy(owner, 0, lists.lengths[owner], record, end);
      end += lists.lengths[owner];
    }
    this.listsEnd = end;
    for (let index = 0; index < scalars.touched.size; index++) {
      record[end++] = scalars.touched.members[index];
      record[end++] = scalars.values[scalars.touched.members[index]];
    }
    this.end = end;
    if (this.times.length > 0) this.times.set(this.variables.times.values);
  }

  /** Applies the best move again, and is ready for the next step. */
  applyBest(): void {
    const { lists, scalars } = this.variables;
    const { record } = this;
    let at = 0;
    for (; at < this.listsEnd; at += 2 + record[at + 1])
      lists.setList(record[at], record.subarray(at + 2), record[at + 1]);
    for (; at < this.end; at += 2) scalars.set(record[at], record[at + 1]);
    this.variables.times.set(this.times);
    this.accepted = 0;
  }
}
