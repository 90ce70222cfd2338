import { InputError } from "../input-error.ts";
import type { ShopInput } from "../jobshop/input.ts";
import type { Operation } from "../jobshop/problem.ts";
import { checkLimit } from "./limits.ts";
import { isAllNumbers, type Line, linesOf } from "./lines.ts";

/** A number of a file, with the line to blame for it. */
interface Cell {
  value: number;
  line: Line;
}

type Step = [machine: Cell, duration: Cell];

interface Size {
  header: Line;
  jobs: number;
  machines: number;
}

const SEVERAL = "a second instance begins here; put each in a file of its own";

/** A line with the numbers of jobs and machines, then each job as pairs of a machine and a duration. */
export function readOrLibrary(text: string, name: string): ShopInput {
  const { size, lines } = readHeader(text, name);
  if (size.header.numbers().length !== 2) size.header.fail("expected two numbers: the jobs and the machines");
  const rows: Cell[][] = [];
  let cellCount = 0;
  let closing: Line | undefined;
  for (const line of lines) {
    // Text may follow the last row, but no row may follow that text.
    if (closing && isAllNumbers(line)) {
      if (line.numbers().length === 2) line.fail(SEVERAL);
      closing.fail("expected a row of numbers");
    }
    if (closing || !line.isRow) {
      closing ??= line;
      continue;
    }
    const row = cellsOf(line);
    checkLimit(line.place, rows.push(row), "jobs");
    cellCount += row.filter((cell) => !isEndMark(cell)).length;
    checkLimit(line.place, Math.floor(cellCount / 2), "operations");
  }

  const jobs = splitJobs(rows, size);
  const input = createShop(size, jobs, 0);
  const short = jobs.findIndex((steps) => steps.length !== size.machines);
  if (short > 0 && short === jobs.length - 1 && jobs[short].length < size.machines && !rows.at(-1)?.some(isEndMark)) {
    input.warnings.push(
      `${name}: only the last job has fewer than ${size.machines} operations; is the file cut short?`,
    );
  }
  return input;
}

/** One job a line. Failing that, lines are wrapped, and jobs end in `-1 -1` or all visit every machine. */
function splitJobs(rows: Cell[][], { header, jobs, machines }: Size): Step[][] {
  if (rows.length === jobs) return rows.map(toSteps);
  const cells = rows.flat();
  const wrapped: Cell[][] = [];
  const marked = cells.some(isEndMark);
  for (let at = 0, first = 0; at < cells.length; at += 2) {
    if (marked ? !isEndMark(cells[at]) : at + 2 - first < 2 * machines) continue;
    wrapped.push(cells.slice(first, at + 2));
    first = at + 2;
  }
  if (wrapped.length === jobs && wrapped.flat().length === cells.length) return wrapped.map(toSteps);
  if (rows[jobs]?.length === 2 && rows.length > jobs + 1) rows[jobs][0].line.fail(SEVERAL);
  return header.fail(`the header promises ${jobs} jobs, but ${rows.length} rows follow`);
}

function toSteps(row: Cell[]): Step[] {
  const cells = row.length >= 2 && row.slice(-2).every(isEndMark) ? row.slice(0, -2) : row;
  if (cells.length % 2 === 1)
    row[0].line.fail(`expected pairs of a machine and a duration, found ${row.length} numbers`);
  return Array.from({ length: cells.length / 2 }, (_, step) => [cells[2 * step], cells[2 * step + 1]]);
}

function isEndMark({ value }: Cell): boolean {
  return value === -1;
}

/** A line that begins with the numbers of jobs and machines, then a block of `Times` and one of `Machines`. */
export function readTaillard(text: string, name: string): ShopInput {
  const { size, lines } = readHeader(text, name);
  const count = size.jobs * size.machines;
  checkLimit(size.header.place, count, "operations");
  const blocks = new Map<string, Cell[]>();
  let block: Cell[] | undefined;
  for (const line of lines) {
    const title = /^(times|machines)\s*:?$/i.exec(line.text)?.[1].toLowerCase();
    const complete = blocks.size === 2 && block?.length === count;
    if (complete && (title || line.isRow || /jobs/i.test(line.text))) line.fail(SEVERAL);
    if (title && !blocks.has(title)) {
      block = [];
      blocks.set(title, block);
    } else if (block && !complete) {
      for (const cell of cellsOf(line)) block.push(cell);
      if (block.length > count) line.fail(`this block has more than ${size.jobs} x ${size.machines} numbers`);
    } else if (!complete) line.fail('expected "Times"');
  }
  const [times, machines] = ["Times", "Machines"].map((title) => {
    const cells = blocks.get(title.toLowerCase()) ?? [];
    if (cells.length === count) return cells;
    throw new InputError(`${name}: ${title} needs ${size.jobs} x ${size.machines} numbers, found ${cells.length}`);
  });
  const jobs = Array.from({ length: size.jobs }, (_, job) =>
    Array.from({ length: size.machines }, (_, step): Step => {
      const at = job * size.machines + step;
      return [machines[at], times[at]];
    }),
  );
  return createShop(size, jobs, 1);
}

/** Skips titles. `lines` goes on after the header. */
function readHeader(text: string, name: string): { size: Size; lines: Iterable<Line> } {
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

function cellsOf(line: Line): Cell[] {
  const cells: Cell[] = [];
  line.forEachWord((word) => {
    checkLimit(line.place, Math.floor(cells.length / 2), "operations");
    cells.push({ value: line.toNumber(word), line });
  });
  return cells;
}

/** Machines keep the file's numbers, which begin at `usualFirst` unless the file shows otherwise. */
function createShop(size: Size, jobs: Step[][], usualFirst: number): ShopInput {
  const uses = (machine: number): boolean => jobs.some((steps) => steps.some(([{ value }]) => value === machine));
  const first = uses(0) ? 0 : uses(size.machines) ? 1 : usualFirst;
  const operations: Operation[] = [];
  for (const [job, steps] of jobs.entries()) {
    for (const [step, [machine, duration]] of steps.entries()) {
      operations.push({
        id: String(step),
        job,
        machine: machine.line.whole(machine.value, "a machine", first, first + size.machines - 1) - first,
        duration: duration.line.notNegative(duration.value, "a duration"),
        successors: step + 1 < steps.length ? [operations.length + 1] : [],
      });
    }
  }
  const numbered = (length: number, from: number) => Array.from({ length }, (_, at) => ({ id: String(from + at) }));
  const data = { machines: numbered(size.machines, first), jobs: numbered(size.jobs, 0), operations };
  return { model: "jobshop", data, warnings: [] };
}
