import { listSome, quote } from "../../input/faults.ts";
import { wordsOf } from "../../input/tables/columns.ts";
import type { Row } from "../../input/tables/row.ts";
import { narrow } from "../../input/tables/sheet.ts";
import type { Table } from "../../input/tables/table.ts";

export type Step = [step: string, rows: Row[]];

const NUMBERED = /^(\D*)(\d+(?:[.,]\d+)?)(?:[ -]?([a-z]))?$/i;
/** The first reader knew no letters or wide digits, and left a job with such steps in the order of its rows. */
const NUMBERED_AT_FIRST = /^(\D*)(\d+(?:[.,]\d+)?)$/;
const PART = /^(?:part|item|product|article|sku|line|drawing)\b/;

/** Puts each job's steps in order, and gathers the jobs in which that order, or what is one step, is in doubt. */
export class StepOrder {
  private readonly unordered: string[] = [];
  private readonly merged: string[] = [];

  /** `column` is absent where each row is a step. */
  constructor(
    private readonly column?: string,
    private readonly readerVersion?: number,
  ) {}

  /** Steps such as 10, 15A, 20 or OP10, OP20 go by their numbers, so that the rows may be sorted in any way. */
  of(id: string, job: Row[], steps: Step[]): Step[] {
    const isPlain = ([step]: Step, at: number): boolean =>
      /^\d+$/.test(step) && (at === 0 || Number(step) > Number(steps[at - 1][0]));
    // Most jobs have one row for each of 10, 20, 30, and the checks below cost a tenth of reading a large table.
    if (!this.column || (steps.length === job.length && steps.every(isPlain))) return steps;
    const parts = new Map(
      steps.map(([step]) => [
        step,
        this.readerVersion === 1 ? NUMBERED_AT_FIRST.exec(step) : NUMBERED.exec(narrow(step)),
      ]),
    );
    const prefixes = new Set([...parts.values()].map((match) => match?.[1].toLowerCase()));
    const stray = steps.flatMap(([, rows]) => rows).find((row, at) => row !== job[at]);
    const isNumbered = prefixes.size === 1 && !prefixes.has(undefined);
    // A name that comes again after another step may be a second drilling as well as a second drill.
    if (!isNumbered)
      stray?.fault(this.column, "repeats an earlier step; number the steps, or put an operation's rows together");
    this.noteMerged(id, steps, stray !== undefined);

    const digitsOf = (step: string): string => /\d+(?:[.,]\d+)?/.exec(narrow(step))?.[0].replace(",", ".") ?? "";
    const letterOf = (step: string): string => parts.get(step)?.[3]?.toLowerCase() ?? "";
    const compare = ([a]: Step, [b]: Step): number =>
      Number(digitsOf(a)) - Number(digitsOf(b)) || letterOf(a).localeCompare(letterOf(b));
    const ordered = isNumbered ? steps.toSorted(compare) : steps;
    // 1.10 is less than 1.2 as a number, and follows it in an outline. 10 and 010 are equal.
    const numbered = ordered.filter(([step]) => digitsOf(step));
    const isInDoubt = numbered.slice(1).some((step, at) => {
      const [before, after] = [numbered[at], step].map(([text]) => digitsOf(text).split(".").map(Number));
      const isOutlineReversed = before[0] === after[0] && before[1] > after[1];
      return isOutlineReversed || compare(numbered[at], step) > (isNumbered ? -1e-9 : 0);
    });
    if (isInDoubt && !job.some((row) => row.has("after"))) {
      this.unordered.push(`${quote(id)} as ${listSome(ordered.map(([step]) => quote(step)))}`);
    }
    return ordered;
  }

  warn(table: Table): void {
    if (this.unordered.length > 0) {
      table.warn(
        `the order of these jobs' steps is in doubt; to settle it, number them 10, 20, 30. They run: ${listSome(this.unordered, "; ")}`,
      );
    }
    if (this.merged.length > 0) {
      const cure = 'if they are separate parts, give each part a job of its own, as "SO-7 A" and "SO-7 B"';
      table.warn(
        `rows with the same job and step are one operation, on any one of their machines; ${cure}: ${listSome(this.merged, "; ")}`,
      );
    }
  }

  /** A choice of machines stands in neighbouring rows. Steps that begin again, or are of another part, are more work. */
  private noteMerged(id: string, steps: Step[], beginAgain: boolean): void {
    const choices = steps.map(([, rows]) => rows).filter((rows) => rows.length > 1);
    const differsInPart = ([first, ...others]: Row[]): boolean =>
      first.sheet.columns.some(
        (column) =>
          !column.name &&
          PART.test(wordsOf(column.header).join(" ")) &&
          others.some((row) => row.sheet === first.sheet && row.cell(column) !== first.cell(column)),
      );
    if (choices.length === 0 || !(beginAgain || choices.some(differsInPart))) return;
    const places = choices.map(
      (rows) =>
        `rows ${listSome(
          rows.map(({ position }) => String(position)),
          " and ",
        )}`,
    );
    this.merged.push(`${quote(id)} in ${listSome(places)}`);
  }
}
