import { TIME_TOLERANCE } from "../../engine/precedence/kernel/contract.ts";
import { type Faults, listSome, quote } from "../../input/faults.ts";
import { brief } from "../../input/numbers.ts";
import { blocksOf, contradictoryWaits } from "./blocks.ts";
import { HORIZON_YEARS } from "./clock.ts";
import { type Bound, EarliestTimes, earliest, isTooLong } from "./earliest.ts";
import { lateSetup } from "./first-setup.ts";
import { nameAt } from "./input.ts";
import { frozenTasks, overloads, type Task } from "./loads.ts";
import { shareChoices } from "./machine-groups.ts";
import { type Need, type Option, optionsOf, type Period, type ShopProblem } from "./problem.ts";
import { describeMeans, timedNeeds } from "./resources.ts";

/** Drops the machines on which an operation could never run, and refuses what can be seen to have no schedule. */
export function narrowChoices(problem: ShopProblem, faults: Faults): void {
  const { operations, jobs, clock } = problem;
  shareChoices(problem, faults);
  faults.throwIfAny();
  const isBounded =
    clock.horizon < Infinity ||
    jobs.some(({ deadline }) => deadline !== undefined) ||
    operations.some(({ pinnedStart, maxWaits }) => pinnedStart !== undefined || maxWaits);
  if (!isBounded) return;

  const blocks = blocksOf(problem);
  for (const block of blocks) {
    const waits = (block.length > 1 ? contradictoryWaits(problem, block) : []).map(([index, next]) => {
      const most = brief(operations[index].maxWaits?.get(next) ?? 0);
      return `at most ${most} from ${nameAt(problem, index)} to ${nameAt(problem, next)}`;
    });
    if (waits.length > 0)
      faults.add("", `the waits contradict each other, as what must come between takes longer: ${listSome(waits)}`);
  }
  faults.throwIfAny();
  do {
    narrowOnce(problem, blocks, faults);
    faults.throwIfAny();
  } while (shareChoices(problem, faults));
  faults.throwIfAny();
}

function narrowOnce(problem: ShopProblem, blocks: readonly number[][], faults: Faults): void {
  const { operations, jobs, clock } = problem;
  const times = new EarliestTimes(problem);
  const missed = new Map<number, { end: number; index: number }>();
  /** The earliest runs of those that have one place to run. */
  const placed: Task[] = [];
  for (const block of blocks) {
    if (!times.settle(block)) {
      const names = listSome(block.map((index) => nameAt(problem, index)));
      faults.add("", `no shifts let these follow one another within their longest waits: ${names}`);
      continue;
    }
    for (const index of block) {
      const operation = operations[index];
      const { pinnedStart, frozen, job } = operation;
      const { ready, runs } = times.visit(index);
      if (frozen?.run) continue;
      const obstacles = optionsOf(operation).map((option, at) => obstacleTo(problem, times, index, option, runs[at]));
      const possible = runs.filter((_, at) => obstacles[at] === undefined);
      const pin = pinnedStart === undefined ? "" : ` is pinned to ${clock.write(pinnedStart)}, but`;
      if (pinnedStart !== undefined && ready.time - pinnedStart > TIME_TOLERANCE)
        faults.add("", `${nameAt(problem, index)}${pin} ${notBefore(problem, ready)}`);
      else if (possible.length === 0)
        faults.add("", `${nameAt(problem, index)}${pin} ${listSome(obstacles.map(String), ", and ")}`);
      if (possible.length === 0) continue;
      operation.choices = operation.choices.filter((_, at) => obstacles[at] === undefined);
      const [end, { deadline = Infinity }] = [earliest(possible, "end"), jobs[job]];
      if (end - (missed.get(job)?.end ?? deadline) > TIME_TOLERANCE) missed.set(job, { end, index });
      if (possible.length === 1 && (pin || deadline < Infinity))
        placed.push({ ...possible[0], index, machine: operation.choices.at(0)?.machine });
    }
  }
  for (const [job, { end, index }] of missed) {
    const deadline = `job ${quote(jobs[job].id)} has the deadline ${clock.write(jobs[job].deadline ?? 0)}`;
    faults.add(
      "",
      `${deadline}, but its operation ${quote(operations[index].id)} cannot end before ${clock.write(end)}`,
    );
  }
  const pinned = placed.filter(({ index }) => operations[index].pinnedStart !== undefined);
  for (const queue of byMachine(pinned)) refuseClashes(problem, queue, faults);
  for (const overload of overloads(problem, [...pinned, ...frozenTasks(problem)]))
    faults.add("", `the pins clash: ${overload}`);
  if (missed.size === 0) for (const queue of byMachine(placed)) refuseCrowding(problem, queue, faults);
}

function notBefore(problem: ShopProblem, { time, blocker, isAhead }: Bound): string {
  const tie = isAhead ? "a longest wait ties it to" : "it waits for";
  return `cannot start before ${problem.clock.write(time)}${blocker === undefined ? "" : `, as ${tie} ${nameAt(problem, blocker)}`}`;
}

/** Why the operation cannot use this option, of which `run` is the earliest. */
function obstacleTo(
  problem: ShopProblem,
  times: EarliestTimes,
  index: number,
  option: Option,
  run: Period,
): string | undefined {
  const { machines, operations, clock } = problem;
  const { machine, duration } = option;
  const { pinnedStart, pauses, needs, setupNeeds } = operations[index];
  if (run.end > clock.horizon) {
    const means = (held?: Need[]): string => describeMeans(problem, machine, held);
    const cure = '(set "pauses" to let it run over several)';
    const takes = `takes ${brief(duration)} s`;
    if (times.setUpAt(index, machine) > clock.horizon) return `finds no time for its setup with ${means(setupNeeds)}`;
    if (timedNeeds(problem, needs).length > 0)
      return `${takes}, and no period in which it can have ${means(needs)} is long enough${pauses ? "" : ` ${cure}`}`;
    if (machine === undefined) return `cannot end within ${HORIZON_YEARS} years of the start`;
    if (isTooLong(problem, index, option))
      return `${takes} on ${means()}, whose longest shift is ${brief(machines[machine].calendar.longest)} s ${cure}`;
    return `cannot end on ${means()} within ${HORIZON_YEARS} years of the start`;
  }
  if (pinnedStart === undefined) return undefined;
  if (run.start - pinnedStart > TIME_TOLERANCE)
    return `${describeMeans(problem, machine, needs)} cannot take it before ${clock.write(run.start)}`;
  const earlier = problem.earlier?.[index];
  const hasBegunSetup = earlier?.machine === machine && (earlier?.setupStart ?? Infinity) < (problem.now ?? 0);
  if (machine === undefined || hasBegunSetup) return undefined;
  return lateSetup(problem, operations[index], machine, times.busyUntil[machine], pinnedStart);
}

interface Queue {
  machine: number;
  runs: Task[];
}

function byMachine(tasks: readonly Task[]): Queue[] {
  const queues: Queue[] = [];
  for (const task of tasks) {
    if (task.machine === undefined) continue;
    queues[task.machine] ??= { machine: task.machine, runs: [] };
    queues[task.machine].runs.push(task);
  }
  return queues.filter(Boolean);
}

function refuseClashes(problem: ShopProblem, { machine, runs }: Queue, faults: Faults): void {
  const { machines, clock } = problem;
  for (const [at, run] of runs.sort((a, b) => a.start - b.start || a.end - b.end).entries()) {
    if (at === 0 || runs[at - 1].end - run.start <= TIME_TOLERANCE) continue;
    const [first, second] = [runs[at - 1], run].map(
      ({ index, start, end }) => `${nameAt(problem, index)} (${clock.write(start)} to ${clock.write(end)})`,
    );
    faults.add("", `the pins of ${first} and ${second} clash on machine ${quote(machines[machine].id)}`);
  }
}

/** Deadlines that could each be met, but by which one machine has more to do than it has time for. */
function refuseCrowding(problem: ShopProblem, { machine, runs }: Queue, faults: Faults): void {
  const { operations, jobs, machines, clock } = problem;
  const { id, calendar } = machines[machine];
  const deadlineOf = ({ index }: Task): number => jobs[operations[index].job].deadline ?? Infinity;
  const urgent = runs.filter((run) => deadlineOf(run) < clock.horizon).sort((a, b) => deadlineOf(a) - deadlineOf(b));
  let [from, until, work, room] = [urgent[0]?.start, urgent[0]?.start, 0, 0];
  for (const [at, run] of urgent.entries()) {
    room += calendar.workBetween(run.start, from) + calendar.workBetween(until, deadlineOf(run));
    [from, until] = [Math.min(from, run.start), deadlineOf(run)];
    work += operations[run.index].choices[0].duration;
    if (!clock.isBefore(room, work)) continue;
    const names = new Set(urgent.slice(0, at + 1).map(({ index }) => quote(jobs[operations[index].job].id)));
    const has = `machine ${quote(id)} has ${brief(work)} of their work to do by ${clock.write(until)}, and time for ${brief(room)}`;
    faults.add("", `the deadlines of the jobs ${listSome([...names])} cannot all be met: ${has}`);
    return;
  }
}
