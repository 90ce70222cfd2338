import { InputError } from "../../input/input-error.ts";
import { checkLimit } from "../../input/limits.ts";
import { isAllNumbers, type Line } from "../../input/lines.ts";
import type { ShopInput } from "../problem/input.ts";
import { type Cell, cellsOf, createShop, type Pair, readHeader, SEVERAL, type Size } from "./shop-rows.ts";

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
  const input = createShop(size, withoutChoice(jobs), 0);
  const short = jobs.findIndex((steps) => steps.length !== size.machines);
  if (short > 0 && short === jobs.length - 1 && jobs[short].length < size.machines && !rows.at(-1)?.some(isEndMark)) {
    input.warnings.push(
      `${name}: only the last job has fewer than ${size.machines} operations; is the file cut short?`,
    );
  }
  return input;
}

/** One job a line. Failing that, lines are wrapped, and jobs end in `-1 -1` or all visit every machine. */
function splitJobs(rows: Cell[][], { header, jobs, machines }: Size): Pair[][] {
  if (rows.length === jobs) return rows.map(toPairs);
  const cells = rows.flat();
  const wrapped: Cell[][] = [];
  const marked = cells.some(isEndMark);
  for (let at = 0, first = 0; at < cells.length; at += 2) {
    if (marked ? !isEndMark(cells[at]) : at + 2 - first < 2 * machines) continue;
    wrapped.push(cells.slice(first, at + 2));
    first = at + 2;
  }
  if (wrapped.length === jobs && wrapped.flat().length === cells.length) return wrapped.map(toPairs);
  if (rows[jobs]?.length === 2 && rows.length > jobs + 1) rows[jobs][0].line.fail(SEVERAL);
  return header.fail(`the header promises ${jobs} jobs, but ${rows.length} rows follow`);
}

function toPairs(row: Cell[]): Pair[] {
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
    Array.from({ length: size.machines }, (_, step): Pair => {
      const at = job * size.machines + step;
      return [machines[at], times[at]];
    }),
  );
  return createShop(size, withoutChoice(jobs), 1);
}

function withoutChoice(jobs: Pair[][]): Pair[][][] {
  return jobs.map((steps) => steps.map((pair) => [pair]));
}
