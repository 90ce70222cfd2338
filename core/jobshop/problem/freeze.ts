import { TIME_TOLERANCE } from "../../engine/precedence/kernel/contract.ts";
import { type Faults, quote } from "../../input/faults.ts";
import { nameAt } from "./input.ts";
import { compareRows, durationIn, type Row } from "./listed-schedule.ts";
import type { ShopProblem } from "./problem.ts";
import { workCalendar } from "./resources.ts";
import { familyAfter, setupBefore } from "./setups.ts";

type Rows = readonly (Row | undefined)[];
export type Warn = (cause: string, names: string[]) => void;

/** A pinned start overrules the earlier schedule. The row that it makes has no end yet. */
export function rowsWithPins({ operations, machines, clock }: ShopProblem, rows: Rows): Rows {
  return operations.map(({ pinnedStart: start, choices }, index) => {
    const row = rows[index];
    if (start === undefined) return row;
    if (row && !clock.differ(row.start, start)) return { ...row, start };
    if (choices.length === 0) return { start, end: Infinity };
    const machine = choices.length === 1 ? choices[0].machine : row?.machine;
    return machine === undefined ? undefined : { machine, machineId: machines[machine].id, start, end: Infinity };
  });
}

/**
 * Takes the rows that start before `now` as what happened. What has ended stays as it is. What still runs takes as long
 * as the problem now says, and pauses over any gap, for a breakdown does not ask whether it may.
 */
export function freezeRuns(problem: ShopProblem, rows: Rows, faults: Faults, warn: Warn): void {
  const { operations, clock, now } = problem;
  if (now === undefined) return;
  const [interrupted, atOdds]: string[][] = [[], []];
  const begun: { index: number; row: Row }[] = [];
  for (const [index, operation] of operations.entries()) {
    const row = rows[index];
    if ((row?.start ?? operation.pinnedStart ?? now) >= now) continue;
    const name = nameAt(problem, index);
    const duration = row && durationIn(operation, row);
    if (!row) faults.add("", `${name} is pinned to a start before now, so it needs a pinnedMachine`);
    else if (duration === undefined) {
      const where =
        row.machineId === undefined
          ? "on no machine, so its row must name one"
          : `on machine ${quote(row.machineId)}, so that must stay one of its machines`;
      faults.add("", `${name} began before now ${where}`);
    } else if (row.end < row.start) faults.add("", `${name} ends before it starts`);
    else {
      const calendar = workCalendar(problem, row.machine, operation.needs);
      const { start, setup = 0, setupStart } = row;
      const end = row.end <= now ? row.end : calendar.earliestRun(start, duration, true).end;
      if (clock.differ(start + calendar.workBetween(start, end), start + duration)) atOdds.push(name);
      else if (end > now && !operation.pauses && clock.differ(end, start + duration)) interrupted.push(name);
      if (end > clock.horizon) faults.add("", `${name} began before now, but its calendars do not let it end`);
      if (row.machine !== undefined) operation.choices = [{ machine: row.machine, duration }];
      operation.frozen = { setup, setupStart, run: { start, end }, busyUntil: end };
      begun.push({ index, row: { ...row, end } });
    }
  }
  faults.throwIfAny();
  warn("interrupted by a gap in the machine's calendar, and resumed after it", interrupted);
  warn("taken as done before now, though the durations or calendars say otherwise", atOdds);

  const lastOn = new Map<string, { index: number; row: Row }>();
  for (const next of begun.sort((a, b) => compareRows(a.row, b.row))) {
    const { machineId, start } = next.row;
    if (machineId === undefined) continue;
    const last = lastOn.get(machineId);
    lastOn.set(machineId, next);
    if (!last || last.row.end - start < TIME_TOLERANCE) continue;
    const names = [last, next].map(({ index }) => nameAt(problem, index)).join(" and ");
    faults.add("", `${names} both began before now on machine ${quote(machineId)}, and overlap`);
  }
  for (const [index, { frozen, successors }] of operations.entries()) {
    for (const next of frozen ? [] : successors.filter((each) => operations[each].frozen)) {
      faults.add(
        "",
        `${nameAt(problem, next)} began before now, but waits for ${nameAt(problem, index)}, which did not`,
      );
    }
  }
}

/** A setup that has begun keeps its operation next on its machine. The start stays free, as the job may be held up. */
export function freezeSetups(problem: ShopProblem, rows: Rows, sequences: readonly number[][], warn: Warn): void {
  const { operations, clock, now } = problem;
  if (now === undefined) return;
  const abandoned: string[] = [];
  for (const [machine, sequence] of sequences.entries()) {
    for (const [at, index] of sequence.entries()) {
      const operation = operations[index];
      const previous = at === 0 ? undefined : operations[sequence[at - 1]];
      const row = rows[index];
      if (operation.frozen || row?.setupStart === undefined || row.setupStart >= now) continue;
      const calendar = workCalendar(problem, machine, operation.setupNeeds);
      const { setupStart } = row;
      const setup =
        row.setup ?? setupBefore(problem, operation, machine, familyAfter(problem, machine, sequence.slice(0, at)));
      const busyUntil = calendar.earliestRun(setupStart, setup, true).end;
      const isNext = !previous || !clock.isBefore(setupStart, previous.frozen?.run?.end ?? Infinity);
      if (row.machine === machine && isNext && !clock.isBefore(operation.pinnedStart ?? busyUntil, busyUntil)) {
        operation.choices = operation.choices.filter((choice) => choice.machine === machine);
        operation.frozen = { setup, setupStart, busyUntil };
      } else abandoned.push(nameAt(problem, index));
    }
  }
  warn("the setup began before now, but cannot be used and is given up", abandoned);
}
