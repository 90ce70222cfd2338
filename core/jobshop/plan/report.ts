import type { Assignment } from "../../engine/variables/assignment.ts";
import { parseMoment } from "../../input/times.ts";
import type { Bar, Findings, Item, Lane, Period, Table, Timeline, Total } from "../../report/report.ts";
import { TimeWording } from "../../report/time-wording.ts";
import { cellOf, counted, figure, shareCell } from "../../report/wording.ts";
import type { MachineCalendar } from "../problem/calendar.ts";
import type { ShopProblem } from "../problem/problem.ts";
import type { FixedParts } from "../search/model.ts";
import type { ShopPlan } from "./result.ts";
import { scheduleOf } from "./schedule.ts";

/** Of all machines together. Many machines with years of shifts would otherwise fill the memory. */
const MOST_CLOSURES = 500_000;

export function reportSchedule(
  problem: ShopProblem,
  parts: FixedParts,
  assignment: Assignment,
  plan: ShopPlan,
): Findings {
  const { clock } = problem;
  const { schedule, criticalPath } = scheduleOf(problem, parts, assignment);
  const hasZone = clock.horizon < Infinity;
  const words = new TimeWording(
    { write: (time) => clock.write(time), offsetAt: hasZone ? (instant) => clock.zone.offsetAt(instant) : undefined },
    0,
    schedule.makespan,
  );
  const read = (written: number | string): number => clock.read(parseMoment(written) ?? clock.sample);
  const critical = new Set(criticalPath);

  const items = plan.operations.map(({ operation, machine = "", setup, frozen }, index): Item => {
    const { job, family = "" } = problem.operations[index];
    const { lateness = 0 } = plan.jobs[job];
    const notes = [lateness > 0 && `job late by ${words.duration(lateness)}`, critical.has(index) && "critical"];
    const times = [words.time(schedule.startOf(index)), words.time(schedule.ends[index])];
    const note = [...notes, frozen && "frozen"].filter(Boolean).join(", ");
    return {
      name: operation,
      group: job,
      details: [machine, ...times, setup > 0 ? words.duration(setup) : "", family, note],
      ...(lateness > 0 && { late: true }),
      ...(critical.has(index) && { critical: true }),
    };
  });
  const lanes = problem.machines.map(({ id, calendar }, machine): Lane => {
    const bars = assignment.lists[machine].flatMap((index): Bar[] => {
      const { setup, setupStart } = plan.operations[index];
      const work: Bar = ["work", schedule.startOf(index), schedule.ends[index], index];
      if (setupStart === undefined) return [work];
      const start = read(setupStart);
      return [["setup", start, Math.min(work[1], calendar.earliestRun(start, setup, true).end), index], work];
    });
    return { name: id, bars };
  });

  const completions = plan.jobs.map(({ completion }) => read(completion));
  return {
    totals: totalsOf(problem, plan, words, schedule.makespan),
    cost: plan.cost,
    work: {
      itemNoun: "operation",
      groupNoun: "job",
      groups: problem.jobs.map(({ id, due }) => ({ name: id, due })),
      fields: ["Machine", "Start", "End", "Setup", "Family", "Note"],
      items,
      timeline: { title: "Schedule", axis: words.axis, now: problem.now, ...withClosures(problem, lanes, words) },
    },
    tables: [jobTable(problem, plan, completions, words), machineTable(plan, words)],
  };
}

function withClosures(
  { machines }: ShopProblem,
  lanes: Lane[],
  { axis, zoneNote }: TimeWording,
): Pick<Timeline, "lanes" | "closures" | "note"> {
  const most = Math.ceil(MOST_CLOSURES / machines.filter(({ calendar }) => calendar.hasGaps).length);
  const numbers = new Map<string, number>();
  const closures: Timeline["closures"] = [];
  const closed = lanes.map((lane, machine) => {
    const gaps = gapsOf(machines[machine].calendar, axis.end, most);
    if (gaps.length === 0) return lane;
    const key = String(gaps);
    if (!numbers.has(key)) numbers.set(key, closures.push(gaps) - 1);
    return { ...lane, closures: numbers.get(key) };
  });
  const isCut = closures.some((gaps) => gaps.length === most);
  const notes = [zoneNote, isCut && `Only the first ${counted(most, "gap")} in each machine's calendar are drawn.`];
  return { lanes: closed, closures, note: notes.filter(Boolean).join(" ") };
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

function totalsOf({ jobs, objective }: ShopProblem, plan: ShopPlan, words: TimeWording, end: number): Total[] {
  const late = plan.jobs.filter(({ lateness = 0 }) => lateness > 0);
  const worst = late.reduce((most, { lateness = 0 }) => Math.max(most, lateness), 0);
  const weighted = jobs.some(({ weight }) => weight !== 1) ? "weighted" : undefined;
  const totals: (Total | false)[] = [
    {
      label: "Makespan",
      value: words.duration(plan.makespan),
      note: words.axis.form === "number" ? undefined : `ends ${words.time(end)}`,
    },
    { label: "Jobs", value: figure(jobs.length), note: counted(plan.operations.length, "operation") },
    jobs.some(({ due }) => due !== undefined) && {
      label: "Late jobs",
      value: figure(late.length),
      note: late.length > 0 ? `by up to ${words.duration(worst)}` : undefined,
      needsAttention: late.length > 0,
    },
    plan.tardiness > 0 && { label: "Tardiness", value: words.duration(plan.tardiness), note: weighted },
    objective.flowTime > 0 && { label: "Flow time", value: words.duration(plan.flowTime), note: weighted },
    plan.setupTime > 0 && { label: "Setups", value: words.duration(plan.setupTime) },
    {
      label: "Cost",
      value: figure(plan.cost),
      note: plan.optimal ? "optimal" : plan.lowerBound > 0 ? `lower bound ${figure(plan.lowerBound)}` : undefined,
    },
  ];
  return totals.filter((total) => total !== false);
}

/** The latest jobs come first. */
function jobTable({ jobs }: ShopProblem, plan: ShopPlan, completions: number[], words: TimeWording): Table {
  const delays = plan.jobs.map(({ lateness = 0 }) => Math.max(0, lateness));
  const inWords = (lateness: number): string =>
    lateness === 0 ? "on time" : `${words.duration(Math.abs(lateness))} ${lateness > 0 ? "late" : "early"}`;
  const rows = jobs.map(({ id, due }, group) => ({
    group,
    cells: [
      id,
      due === undefined ? "" : cellOf(plan.jobs[group].lateness ?? 0, inWords),
      cellOf(completions[group], words.time),
      due === undefined ? "" : cellOf(due, words.deadline),
    ],
  }));
  rows.sort((a, b) => delays[b.group] - delays[a.group]);
  return { title: "Jobs", columns: ["Job", "Lateness", "Ends", "Due"], rows };
}

function machineTable({ machines }: ShopPlan, { duration }: TimeWording): Table {
  return {
    title: "Machines",
    columns: ["Machine", "Utilisation", "Busy", "Setup", "Available"],
    rows: machines.map(({ id, busy, setup, available, utilisation }) => ({
      cells: [
        id,
        shareCell(utilisation),
        cellOf(busy, duration),
        setup > 0 ? cellOf(setup, duration) : "",
        cellOf(available, duration),
      ],
    })),
  };
}
