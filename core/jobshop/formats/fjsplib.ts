import { InputError } from "../../input/input-error.ts";
import { checkLimit } from "../../input/limits.ts";
import type { ShopInput } from "../problem/input.ts";
import { Cells, createShop, type Pair, readHeader, SEVERAL } from "./shop-rows.ts";
import { readOrLibrary } from "./shop-text.ts";

/**
 * A line with the numbers of jobs and machines, and perhaps a mean that says nothing new. Then each job: a count of
 * operations and, for each, a count of choices followed by that many pairs of a machine and a duration.
 */
export function readFjsplib(text: string, name: string, jobs: Pair[][][] = []): ShopInput {
  const { size, lines } = readHeader(text, name);
  const cells = new Cells(lines, size.header);
  let [operationCount, choiceCount] = [0, 0];
  while (jobs.length < size.jobs) {
    const job = `job ${jobs.length}`;
    const first = cells.next(`${job}, though the header promises ${size.jobs} jobs`);
    const length = first.line.whole(first.value, `the number of operations of ${job}`, 1);
    operationCount += length;
    checkLimit(first.line.place, operationCount, "operations");
    const rest = `the end of ${job}`;
    const steps = Array.from({ length }, () => {
      const { line, value } = cells.next(rest);
      choiceCount += line.whole(value, `the number of machines for an operation of ${job}`, 1, size.machines);
      checkLimit(line.place, value, "machines for one operation");
      checkLimit(line.place, choiceCount, "choices of a machine");
      return Array.from({ length: value }, (): Pair => [cells.next(rest), cells.next(rest)]);
    });
    // Without this, one wrong count would shift all that follows into other jobs.
    if (!cells.isAtLineEnd) cells.line.fail(`numbers are left over after the ${length} operations of ${job}`);
    jobs.push(steps);
  }
  for (const line of lines) {
    if (line.isRow) line.fail(line.numbers().length <= 3 ? SEVERAL : `the header promises only ${size.jobs} jobs`);
  }
  return createShop(size, jobs, 1);
}

/** Under a header of two numbers, only the rows tell FJSPLIB from OR-Library. A tiny file can be sound as both. */
export function readEitherShop(text: string, name: string): ShopInput {
  if (/\.fjs$/i.test(name)) return readFjsplib(text, name);
  const flexibleJobs: Pair[][][] = [];
  const flexible = attempt(() => readFjsplib(text, name, flexibleJobs));
  const fixed = attempt(() => readOrLibrary(text, name));
  if (fixed instanceof InputError) {
    if (flexible instanceof InputError) throw flexibleJobs.length > 0 ? flexible : fixed;
    return flexible;
  }
  if (!(flexible instanceof InputError) && fixed.data.operations.length > 0) {
    fixed.warnings.push(`${name}: read as OR-Library; if it is FJSPLIB, add a third number to its header`);
  }
  return fixed;
}

/** Whether most of a file's first rows of numbers could be jobs in either format, with a slip or two. */
export function looksLikeShop([header, ...rows]: string[][]): boolean {
  const isMachine = (word: string): boolean => /^(?:\d+|-1)$/.test(word) && Number(word) <= Number(header[1]);
  const isFixed = (row: string[]): boolean =>
    header.length === 2 && row.length % 2 === 0 && row.every((word, at) => at % 2 || isMachine(word));
  const isFlexible = (row: string[]): boolean => {
    let at = 1;
    for (let left = Number(row[0]); left > 0 && at < row.length; left--) {
      const end = at + 1 + 2 * Number(row[at]);
      if (!isMachine(row[at]) || !row.slice(at + 1, end).every((word, k) => k % 2 || isMachine(word))) return false;
      at = Math.max(end, at + 1);
    }
    return row.length > 1 && Math.abs(at - row.length) <= 1;
  };
  const fitting = Math.max(rows.filter(isFixed).length, rows.filter(isFlexible).length);
  return header.slice(0, 2).every((word) => /^\d+$/.test(word)) && 2 * fitting >= rows.length;
}

function attempt(read: () => ShopInput): ShopInput | InputError {
  try {
    return read();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}
