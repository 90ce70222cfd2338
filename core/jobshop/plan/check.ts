import { listSome, quote } from "../../input/faults.ts";
import { brief } from "../../input/numbers.ts";
import type { Verdict } from "../../input/verdict.ts";
import { HORIZON_YEARS } from "../problem/clock.ts";
import { nameAt, operationName } from "../problem/input.ts";
import {
  compareRows,
  durationIn,
  type ListedOperation,
  type Row,
  resolveSchedule,
} from "../problem/listed-schedule.ts";
import { overloads, type Task } from "../problem/loads.ts";
import { MAKESPAN_ONLY, type Operation, releaseOf, type ShopProblem, TERMS } from "../problem/problem.ts";
import { describeMeans, timedNeeds, workCalendar } from "../problem/resources.ts";
import { setupBefore } from "../problem/setups.ts";
import { priceChanges } from "./changes.ts";
import { faultsOfGroups, faultsOfLink } from "./check-links.ts";
import { measure } from "./terms.ts";

interface Turn {
  index: number;
  row: Row;
}

/** Judges a schedule's times against the problem alone. None of this is shared with the search. */
export function checkSchedule(problem: ShopProblem, listed: readonly ListedOperation[], name: string): Verdict {
  const { operations, machines, clock, objective, changeCosts } = problem;
  const { rows, unknown, repeated } = resolveSchedule(problem, listed, name);
  const brokenRules = [
    ...unknown.map(({ job, operation }) => `the problem has no ${operationName(job, operation)}`),
    ...repeated.map((each) => `${each} is scheduled twice`),
  ];
  const queues = machines.map((): Turn[] => []);
  const tasks: Task[] = [];

  for (const [index, operation] of operations.entries()) {
    const row = rows[index];
    const report = (fault: string): number => brokenRules.push(`${nameAt(problem, index)} ${fault}`);
    if (!row) {
      report("is not scheduled");
      continue;
    }
    const duration = durationIn(operation, row);
    if (duration !== undefined) {
      const { machine, start, end } = row;
      if (machine !== undefined) queues[machine].push({ index, row });
      if (operation.needs && duration > 0) tasks.push({ index, machine, start, end });
      for (const fault of faultsOfRun(problem, operation, row, duration)) report(fault);
    } else {
      const allowed = operation.choices.map(({ machine }) => quote(machines[machine].id));
      const where = row.machineId === undefined ? "no machine" : `machine ${quote(row.machineId)}`;
      report(`is on ${where}, but needs ${listSome(allowed, " or ") || "none"}`);
    }
    for (const next of operation.successors)
      for (const fault of faultsOfLink(problem, rows, index, next)) report(fault);
  }

  let setupTime = 0;
  for (const [machine, queue] of queues.entries()) {
    queue.sort((a, b) => compareRows(a.row, b.row));
    setupTime += checkMachine(problem, machine, queue, tasks, (fault) =>
      brokenRules.push(`on machine ${quote(machines[machine].id)}, ${fault}`),
    );
  }
  const inRange = tasks.filter(({ start, end }) => start >= -clock.horizon && end <= clock.horizon);
  for (const fault of [...overloads(problem, inRange), ...faultsOfGroups(problem, rows)]) brokenRules.push(fault);
  const ends = rows.map((row) => row?.end ?? 0);
  const { cost } = measure(problem, ends, setupTime, priceChanges(problem, rows));
  const isMakespan = !changeCosts && TERMS.every((term) => objective[term] === MAKESPAN_ONLY[term]);
  return { objective: isMakespan ? "makespan" : "cost", value: cost, brokenRules, unassigned: 0, notes: [] };
}

function* faultsOfRun(problem: ShopProblem, operation: Operation, row: Row, duration: number): Generator<string> {
  const { clock } = problem;
  const { frozen, pinnedStart, pauses, needs, job } = operation;
  const { machine, start, end } = row;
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
  const { deadline } = problem.jobs[job];
  if (deadline !== undefined && clock.isBefore(deadline, end))
    yield `ends at ${clock.write(end)}, after its job's deadline of ${clock.write(deadline)}`;
  if (end > clock.horizon || start < -clock.horizon) {
    yield `is more than ${HORIZON_YEARS} years from the start`;
    return;
  }
  const calendar = workCalendar(problem, machine, needs);
  const isCrewed = timedNeeds(problem, needs).length > 0;
  const isAway = (): string =>
    isCrewed
      ? `it cannot have ${describeMeans(problem, machine, needs)}`
      : `${describeMeans(problem, machine)} does not work`;
  const work = end < start ? end - start : calendar.workBetween(start, end);
  const meetsGap = clock.isBefore(start + work, end);
  if (meetsGap && !pauses) yield `${runs()}, but ${isAway()} all that time`;
  else if (clock.differ(start + work, start + duration)) {
    yield `${runs()}, ${meetsGap ? `in which ${isCrewed ? "it can work" : "its machine works"} for ${brief(work)}, ` : ""}but takes ${duration}`;
  } else if (duration > 0 && clock.isBefore(start, calendar.earliestRun(start, duration, true).start)) {
    yield `starts at ${clock.write(start)}, when ${isAway()}`;
  }
}

/** Returns the time that the machine's setups take, and adds those that need a resource to `tasks`. */
function checkMachine(
  problem: ShopProblem,
  machine: number,
  queue: Turn[],
  tasks: Task[],
  report: (fault: string) => void,
): number {
  const { operations, clock, now = 0 } = problem;
  const { initialFamily } = problem.machines[machine];
  const describe = ({ index, row }: Turn): string =>
    `${nameAt(problem, index)} (${clock.write(row.start)} to ${clock.write(row.end)})`;
  let running: Turn | undefined;
  let family = initialFamily;
  let [setupTime, isPastFrozen] = [0, false];
  for (const turn of queue) {
    const { index } = turn;
    const { frozen, setupNeeds, keepsFamily } = operations[index];
    const calendar = workCalendar(problem, machine, setupNeeds);
    const { start, end, setupStart, setup: stated } = turn.row;
    const setup = frozen?.setup ?? setupBefore(problem, operations[index], machine, family);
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
      else if (setupNeeds) {
        const begun = setupStart ?? calendar.latestStart(free, setup, start);
        // A start that was rounded up must not carry the setup over a gap.
        const period = calendar.earliestRun(begun, setup - clock.slackAt(start), true);
        tasks.push({ index, machine, isSetup: true, ...period });
      }
    }
    if (setupNeeds && frozen && !frozen.run)
      tasks.push({ index, machine, isSetup: true, start: frozen.setupStart ?? now, end: frozen.busyUntil });
    if (!running || end > running.row.end) running = turn;
    if (!keepsFamily) family = operations[index].family;
    setupTime += setup;
    isPastFrozen ||= !frozen;
  }
  return setupTime;
}
