import { listSome, quote } from "../../input/faults.ts";
import { brief } from "../../input/numbers.ts";
import type { Verdict } from "../../input/verdict.ts";
import { HORIZON_YEARS } from "../problem/clock.ts";
import { nameAt } from "../problem/input.ts";
import { compareRows, type ListedOperation, type Row, resolveSchedule } from "../problem/listed-schedule.ts";
import { durationOn, MAKESPAN_ONLY, type Operation, releaseOf, type ShopProblem, TERMS } from "../problem/problem.ts";
import { measure } from "./terms.ts";

interface Turn {
  index: number;
  row: Row;
}

/** Judges a schedule's times against the problem alone. None of this is shared with the search. */
export function checkSchedule(problem: ShopProblem, listed: readonly ListedOperation[], name: string): Verdict {
  const { operations, machines, clock, objective } = problem;
  const { rows, unknown, repeated } = resolveSchedule(problem, listed, name);
  const brokenRules = [
    ...unknown.map((each) => `the problem has no ${each}`),
    ...repeated.map((each) => `${each} is scheduled twice`),
  ];
  const queues = machines.map((): Turn[] => []);

  for (const [index, operation] of operations.entries()) {
    const row = rows[index];
    const report = (fault: string): number => brokenRules.push(`${nameAt(problem, index)} ${fault}`);
    if (!row) {
      report("is not scheduled");
      continue;
    }
    const duration = row.machine === undefined ? undefined : durationOn(operation, row.machine);
    if (row.machine !== undefined && duration !== undefined) {
      queues[row.machine].push({ index, row });
      for (const fault of faultsOfRun(problem, operation, row, row.machine, duration)) report(fault);
    } else {
      const allowed = operation.choices.map(({ machine }) => quote(machines[machine].id));
      report(`is on machine ${quote(row.machineId)}, but needs ${listSome(allowed, " or ")}`);
    }
    for (const next of operation.successors) {
      const [begins, wait] = [rows[next]?.start ?? Infinity, operation.waits?.get(next) ?? 0];
      if (operations[next].frozen?.run || !clock.isBefore(begins, row.end + wait)) continue;
      const waits = wait > 0 ? ` and needs a wait of ${brief(wait)}` : "";
      report(`ends at ${clock.write(row.end)}${waits}, but ${nameAt(problem, next)} starts at ${clock.write(begins)}`);
    }
  }

  let setupTime = 0;
  for (const [machine, queue] of queues.entries()) {
    queue.sort((a, b) => compareRows(a.row, b.row));
    setupTime += checkMachine(problem, machine, queue, (fault) =>
      brokenRules.push(`on machine ${quote(machines[machine].id)}, ${fault}`),
    );
  }
  const ends = rows.map((row) => row?.end ?? 0);
  const { cost } = measure(problem, ends, setupTime);
  const isMakespan = TERMS.every((term) => objective[term] === MAKESPAN_ONLY[term]);
  return { objective: isMakespan ? "makespan" : "cost", value: cost, brokenRules, unassigned: 0, notes: [] };
}

function* faultsOfRun(
  problem: ShopProblem,
  operation: Operation,
  row: Row,
  machine: number,
  duration: number,
): Generator<string> {
  const { clock } = problem;
  const { frozen, pinnedStart, pauses } = operation;
  const { start, end } = row;
  const runs = (): string => `runs from ${clock.write(start)} to ${clock.write(end)}`;
  if (frozen?.run) {
    if (clock.differ(start, frozen.run.start) || clock.differ(end, frozen.run.end)) {
      yield `${runs()}, but is frozen from ${clock.write(frozen.run.start)} to ${clock.write(frozen.run.end)}`;
    }
    return;
  }
  const release = releaseOf(problem, operation);
  if (clock.isBefore(start, release)) yield `starts at ${clock.write(start)}, before ${clock.write(release)}`;
  if (pinnedStart !== undefined && clock.differ(start, pinnedStart)) {
    yield `starts at ${clock.write(start)}, but is pinned to ${clock.write(pinnedStart)}`;
  }
  if (end > clock.horizon || start < -clock.horizon) {
    yield `is more than ${HORIZON_YEARS} years from the start`;
    return;
  }
  const { calendar, id } = problem.machines[machine];
  const work = end < start ? end - start : calendar.workBetween(start, end);
  const meetsGap = clock.isBefore(start + work, end);
  if (meetsGap && !pauses) yield `${runs()}, but machine ${quote(id)} does not work all that time`;
  else if (clock.differ(start + work, start + duration)) {
    yield `${runs()}, ${meetsGap ? `in which its machine works for ${brief(work)}, ` : ""}but takes ${duration}`;
  } else if (duration > 0 && clock.isBefore(start, calendar.earliestRun(start, duration, true).start)) {
    yield `starts at ${clock.write(start)}, when machine ${quote(id)} does not work`;
  }
}

/** Returns the time that the machine's setups take. */
function checkMachine(problem: ShopProblem, machine: number, queue: Turn[], report: (fault: string) => void): number {
  const { operations, clock, setups, now = 0 } = problem;
  const { calendar, initialFamily } = problem.machines[machine];
  const describe = ({ index, row }: Turn): string =>
    `${nameAt(problem, index)} (${clock.write(row.start)} to ${clock.write(row.end)})`;
  let running: Turn | undefined;
  let family = initialFamily;
  let [setupTime, isPastFrozen] = [0, false];
  for (const turn of queue) {
    const { frozen, family: next } = operations[turn.index];
    const { start, end, setupStart, setup: stated } = turn.row;
    const setup = frozen?.setup ?? setups?.between(machine, family, next) ?? 0;
    const free = Math.max(now, running?.row.end ?? 0);
    if (running && clock.isBefore(start, running.row.end)) report(`${describe(running)} overlaps ${describe(turn)}`);
    else if (frozen) {
      if (isPastFrozen) report(`${describe(turn)} or its setup began before now, so nothing new can come before it`);
    } else if (stated !== undefined && clock.differ(stated, setup)) {
      report(`${describe(turn)} has a setup of ${stated}, but needs one of ${setup}`);
    } else if (setup > 0 && setupStart !== undefined && clock.isBefore(setupStart, free)) {
      report(`the setup of ${describe(turn)} starts at ${clock.write(setupStart)}, before ${clock.write(free)}`);
    } else if (setup > 0) {
      const room = calendar.workBetween(setupStart ?? free, start);
      if (clock.isBefore(start + room, start + setup))
        report(`${describe(turn)} needs a setup of ${setup}, but has ${brief(room)} for it`);
    }
    if (!running || end > running.row.end) running = turn;
    family = next;
    setupTime += setup;
    isPastFrozen ||= !frozen;
  }
  return setupTime;
}
