/** The rows of a shop's Gantt chart. */
import FlatQueue from "flatqueue";
import type { Bar, Lane, Load, LoadStep, Period, Timeline } from "../../report/report.ts";
import type { TimeWording } from "../../report/time-wording.ts";
import { counted } from "../../report/wording.ts";
import type { MachineCalendar } from "../problem/calendar.ts";
import { holdingsOf, loadSteps, type Task } from "../problem/loads.ts";
import type { ShopProblem } from "../problem/problem.ts";

/** Of all machines, or all resources, together. Many with years of shifts would otherwise fill the memory. */
const MOST_PERIODS = 500_000;
/** A canvas can be only so tall. */
const MOST_LOADS = 200;

/** `tasks` are the operations' runs and setups, each machine's in order. */
export function timelineOf(problem: ShopProblem, tasks: Task[], { axis, zoneNote }: TimeWording): Timeline {
  const { machines, resources = [], now } = problem;
  const lanes = machines.map(({ id }): Lane => ({ name: id, bars: [] }));
  for (const task of tasks) if (task.machine !== undefined) lanes[task.machine].bars.push(barOf(task));

  const most = Math.ceil(MOST_PERIODS / machines.filter(({ calendar }) => calendar.hasGaps).length);
  const numbers = new Map<string, number>();
  const closures: Timeline["closures"] = [];
  for (const [machine, { calendar }] of machines.entries()) {
    const gaps = gapsOf(calendar, axis.end, most);
    if (gaps.length === 0) continue;
    const key = String(gaps);
    if (!numbers.has(key)) numbers.set(key, closures.push(gaps) - 1);
    lanes[machine].closures = numbers.get(key);
  }

  const loads = resources.length > 0 ? loadsOf(problem, tasks, axis.end) : undefined;
  const notes = [
    zoneNote,
    closures.some((gaps) => gaps.length === most) &&
      `Only the first ${counted(most, "gap")} in each machine's calendar are drawn.`,
    resources.length > MOST_LOADS && `Only the first ${MOST_LOADS} resources are drawn.`,
    loads?.some(({ steps }) => (steps.at(-1)?.[1] ?? 0) < axis.end) &&
      "Some resources' loads are too long to draw whole.",
  ];
  const loose = lanesWithoutMachine(tasks.filter(({ machine }) => machine === undefined));
  const note = notes.filter(Boolean).join(" ");
  return { title: "Schedule", note, axis, now, lanes: lanes.concat(loose), closures, loads };
}

function barOf({ isSetup, start, end, index }: Task): Bar {
  return [isSetup ? "setup" : "work", start, end, index];
}

function gapsOf(calendar: MachineCalendar, until: number, most: number): Period[] {
  const gaps: Period[] = [];
  let closes = 0;
  for (const { start, end } of calendar.periods(0)) {
    if (start > closes) gaps.push([closes, Math.min(start, until)]);
    closes = end;
    if (closes >= until || gaps.length === most) break;
  }
  return gaps;
}

/** As few lanes as keep them from overlapping. Each goes in the topmost that is free. */
function lanesWithoutMachine(tasks: Task[]): Lane[] {
  const lanes: Lane[] = [];
  const [busy, free] = [new FlatQueue<number>(), new FlatQueue<number>()];
  for (const task of tasks.sort((a, b) => a.start - b.start || a.end - b.end)) {
    while ((busy.peekValue() ?? Infinity) <= task.start) {
      const lane = busy.pop() as number;
      free.push(lane, lane);
    }
    const lane =
      free.pop() ?? lanes.push({ name: lanes.length > 0 ? "" : "no machine", bars: [], hasNoMachine: true }) - 1;
    lanes[lane].bars.push(barOf(task));
    busy.push(lane, task.end);
  }
  return lanes;
}

function loadsOf(problem: ShopProblem, tasks: Task[], until: number): Load[] {
  const resources = problem.resources?.slice(0, MOST_LOADS) ?? [];
  const holdings = holdingsOf(problem, tasks);
  // Holding nothing from first to last shows the capacity also where the resource is idle.
  const throughout = { task: tasks[0], units: 0, start: 0, end: until };
  return resources.map((resource, at) => {
    const steps: LoadStep[] = [];
    for (const { start, end, load, capacity } of loadSteps(resource, [throughout, ...holdings[at]])) {
      // What sums of fractions leave over is no load.
      const [last, used] = [steps.at(-1), Math.round(load * 1e9) / 1e9];
      if (last && ((last[2] === used && last[3] === capacity) || !problem.clock.isBefore(start, end))) last[1] = end;
      else if (steps.push([start, end, used, capacity]) > MOST_PERIODS / resources.length) break;
    }
    return { name: resource.id, steps };
  });
}
