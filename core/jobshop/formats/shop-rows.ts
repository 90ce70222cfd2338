import { InputError } from "../../input/input-error.ts";
import { checkLimit } from "../../input/limits.ts";
import { isAllNumbers, type Line, linesOf } from "../../input/lines.ts";
import { MachineCalendar } from "../problem/calendar.ts";
import { ShopClock } from "../problem/clock.ts";
import type { ShopInput } from "../problem/input.ts";
import { MAKESPAN_ONLY, type Operation, type ShopProblem } from "../problem/problem.ts";

/** A number of a file, with the line to blame for it. */
export interface Cell {
  value: number;
  line: Line;
}

export type Pair = [machine: Cell, duration: Cell];

export interface Size {
  header: Line;
  jobs: number;
  machines: number;
}

export const SEVERAL = "a second instance begins here; put each in a file of its own";

/** Skips titles. `lines` goes on after the header. */
export function readHeader(text: string, name: string): { size: Size; lines: Iterable<Line> } {
  for (const header of linesOf(text, name)) {
    if (!isAllNumbers(header)) continue;
    const [first, second] = header.numbers();
    if (second === undefined) header.fail("expected the numbers of jobs and machines");
    const jobs = header.whole(first, "the number of jobs");
    const machines = header.whole(second, "the number of machines");
    checkLimit(header.place, jobs, "jobs");
    checkLimit(header.place, machines, "machines");
    return { size: { header, jobs, machines }, lines: linesOf(text.slice(header.end), name, header.number + 1) };
  }
  throw new InputError(`${name}: no line gives the numbers of jobs and machines`);
}

export function cellsOf(line: Line): Cell[] {
  const cells: Cell[] = [];
  line.forEachWord((word) => {
    checkLimit(line.place, Math.floor(cells.length / 2), "operations");
    cells.push({ value: line.toNumber(word), line });
  });
  return cells;
}

/**
 * `jobs` holds the choices of each operation of each job.
 * Machines keep the file's numbers, which begin at `usualFirst` unless the file shows otherwise.
 */
export function createShop(size: Size, jobs: Pair[][][], usualFirst: number): ShopInput {
  const uses = (machine: number): boolean =>
    jobs.some((steps) => steps.some((pairs) => pairs.some(([{ value }]) => value === machine)));
  const first = uses(0) ? 0 : uses(size.machines) ? 1 : usualFirst;
  const operations: Operation[] = [];
  const lastUse = new Int32Array(size.machines).fill(-1);
  for (const [job, steps] of jobs.entries()) {
    for (const [step, pairs] of steps.entries()) {
      const index = operations.length;
      const choices = pairs.map(([{ line, value }, duration]) => {
        const machine = line.whole(value, "a machine", first, first + size.machines - 1) - first;
        if (lastUse[machine] === index) line.fail(`operation ${step} of job ${job} lists machine ${value} twice`);
        lastUse[machine] = index;
        return { machine, duration: duration.line.notNegative(duration.value, "a duration") };
      });
      operations.push({ id: String(step), job, choices, successors: step + 1 < steps.length ? [index + 1] : [] });
    }
  }
  const data: ShopProblem = {
    machines: Array.from({ length: size.machines }, (_, at) => ({
      id: String(first + at),
      calendar: MachineCalendar.always,
    })),
    jobs: jobs.map((_, job) => ({ id: String(job), weight: 1 })),
    operations,
    objective: MAKESPAN_ONLY,
    clock: new ShopClock(),
  };
  return { model: "jobshop", data, warnings: [] };
}

/** A file's numbers one by one, wherever its lines break. */
export class Cells {
  private readonly lines: Iterator<Line>;
  /** The rest of the current line, last first. */
  private left: Cell[] = [];

  constructor(
    lines: Iterable<Line>,
    public line: Line,
  ) {
    this.lines = lines[Symbol.iterator]();
  }

  get isAtLineEnd(): boolean {
    return this.left.length === 0;
  }

  next(wanted: string): Cell {
    for (;;) {
      const cell = this.left.pop();
      if (cell) return cell;
      this.line = this.lines.next().value ?? this.line.fail(`the file ends before ${wanted}`);
      this.left = cellsOf(this.line).reverse();
    }
  }
}
