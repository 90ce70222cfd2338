import { listSome, quote } from "../../input/faults.ts";
import { brief } from "../../input/numbers.ts";
import { nameAt } from "../problem/input.ts";
import { durationIn, type Row } from "../problem/listed-schedule.ts";
import { machineGroups } from "../problem/machine-groups.ts";
import type { ShopProblem } from "../problem/problem.ts";
import { workCalendar } from "../problem/resources.ts";

type Rows = readonly (Row | undefined)[];

/** What is wrong between an operation and one that follows it, to be put after the first one's name. */
export function* faultsOfLink(problem: ShopProblem, rows: Rows, index: number, next: number): Generator<string> {
  const { operations, clock } = problem;
  const [row, nextRow] = [rows[index], rows[next]];
  if (!row || !nextRow || operations[next].frozen?.run) return;
  const { waits, maxWaits, overlaps } = operations[index];
  const [wait, most, share] = [waits?.get(next) ?? 0, maxWaits?.get(next) ?? Infinity, overlaps?.get(next)];
  const ends = (): string => `ends at ${clock.write(row.end)}${wait > 0 ? ` and needs a wait of ${brief(wait)}` : ""}`;
  const follower = (): string => nameAt(problem, next);
  const starts = (): string => `${follower()} starts at ${clock.write(nextRow.start)}`;
  if (most < Infinity && clock.isBefore(row.end + most, nextRow.start))
    yield `ends at ${clock.write(row.end)} and may wait at most ${brief(most)}, but ${starts()}`;
  if (!clock.isBefore(nextRow.start, row.end + wait)) return;
  if (share === undefined) {
    yield `${ends()}, but ${starts()}`;
    return;
  }

  const fallsShort = (which: number, its: Row, from: number, to: number): boolean => {
    const work =
      to < from ? to - from : workCalendar(problem, its.machine, operations[which].needs).workBetween(from, to);
    return clock.isBefore(to + work, to + share * (durationIn(operations[which], its) ?? 0));
  };
  // Such times are reported with the run, and no calendar is laid out so far.
  if ([row, nextRow].some(({ start, end }) => end > clock.horizon || start < -clock.horizon)) return;
  if (fallsShort(index, row, row.start, nextRow.start - wait))
    yield `has not handed over its first transfer batch when ${starts()}`;
  if (fallsShort(next, nextRow, row.end + wait, nextRow.end))
    yield `${ends()}, which leaves ${follower()} too little time for the last transfer batch by ${clock.write(nextRow.end)}`;
}

export function* faultsOfGroups(problem: ShopProblem, rows: Rows): Generator<string> {
  for (const group of machineGroups(problem)) {
    const placed = group.flatMap((index) => (rows[index]?.machineId ? { index, on: rows[index].machineId } : []));
    if (placed.every(({ on }) => on === placed[0].on)) continue;
    const places = placed.map(({ index, on }) => `${nameAt(problem, index)} on ${quote(on)}`);
    yield `these must run on one machine: ${listSome(places)}`;
  }
}
