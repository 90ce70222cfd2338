import type { Assignment } from "../../engine/variables/assignment.ts";
import { parseMoment } from "../../input/times.ts";
import type { Findings, Item, Load, Table, Total } from "../../report/report.ts";
import { TimeWording } from "../../report/time-wording.ts";
import { cellOf, counted, figure, shareCell } from "../../report/wording.ts";
import type { Task } from "../problem/loads.ts";
import type { ShopProblem } from "../problem/problem.ts";
import { workCalendar } from "../problem/resources.ts";
import type { FixedParts } from "../search/model.ts";
import { describeHoldUp } from "./hold-ups.ts";
import { timelineOf } from "./report-lanes.ts";
import type { ShopPlan } from "./result.ts";
import { scheduleOf } from "./schedule.ts";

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
  const moved = new Set(
    plan.changes?.flatMap(({ job, operation, change }) => (change === "moved" ? JSON.stringify([job, operation]) : [])),
  );

  const items = plan.operations.map(({ operation, machine = "", setup, frozen }, index): Item => {
    const { job, family = "", needs = [] } = problem.operations[index];
    const { lateness = 0 } = plan.jobs[job];
    const notes = [lateness > 0 && `job late by ${words.duration(lateness)}`, critical.has(index) && "critical"];
    const times = [words.time(schedule.startOf(index)), words.time(schedule.ends[index])];
    const note = [...notes, frozen && "frozen"].filter(Boolean).join(", ");
    const held = needs.map(({ resource, units }) => `${figure(units)} ${problem.resources?.[resource].id}`).join(", ");
    return {
      name: operation,
      group: job,
      details: [machine, ...times, setup > 0 ? words.duration(setup) : "", family, held, note],
      ...(lateness > 0 && { late: true }),
      ...(critical.has(index) && { critical: true }),
      ...(moved.size > 0 && moved.has(JSON.stringify([plan.jobs[job].id, operation])) && { moved: true }),
    };
  });
  const runOf = (index: number, machine?: number): Task => {
    return { index, machine, start: schedule.startOf(index), end: schedule.ends[index] };
  };
  const onMachines = assignment.lists.flatMap((list, machine) =>
    list.flatMap((index): Task[] => {
      const [run, { setup, setupStart }] = [runOf(index, machine), plan.operations[index]];
      if (setupStart === undefined) return [run];
      const start = read(setupStart);
      const { end } = workCalendar(problem, machine, problem.operations[index].setupNeeds).earliestRun(
        start,
        setup,
        true,
      );
      return [{ ...run, isSetup: true, start, end: Math.min(run.start, end) }, run];
    }),
  );
  const others = problem.operations.flatMap(({ choices }, index) => (choices.length > 0 ? [] : runOf(index)));

  const timeline = timelineOf(problem, onMachines.concat(others), words);

  const completions = plan.jobs.map(({ completion }) => read(completion));
  return {
    totals: totalsOf(problem, plan, words, schedule.makespan),
    cost: plan.cost - (plan.costs?.changes ?? 0),
    work: {
      itemNoun: "operation",
      groupNoun: "job",
      groups: problem.jobs.map(({ id, due }) => ({ name: id, due })),
      fields: ["Machine", "Start", "End", "Setup", "Family", "Needs", "Note"],
      items,
      timeline,
    },
    tables: [
      changeTable(plan, (written) => words.time(read(written))),
      latenessTable(plan, words),
      jobTable(problem, plan, completions, words),
      machineTable(plan, words),
      resourceTable(plan, timeline.loads),
    ],
  };
}

function totalsOf({ jobs, objective }: ShopProblem, plan: ShopPlan, words: TimeWording, end: number): Total[] {
  const late = plan.jobs.filter(({ lateness = 0 }) => lateness > 0);
  const worst = late.reduce((most, { lateness = 0 }) => Math.max(most, lateness), 0);
  const weighted = jobs.some(({ weight }) => weight !== 1) ? "weighted" : undefined;
  const changes = plan.costs?.changes ?? 0;
  const bound = plan.optimal ? "optimal" : plan.lowerBound > 0 ? `lower bound ${figure(plan.lowerBound)}` : undefined;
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
    objective.earliness > 0 && { label: "Earliness", value: words.duration(plan.earliness ?? 0), note: weighted },
    plan.setupTime > 0 && { label: "Setups", value: words.duration(plan.setupTime) },
    {
      label: "Cost",
      value: figure(plan.cost - changes),
      note: changes > 0 ? `and ${figure(changes)} for changes` : bound,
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

function resourceTable({ resources = [] }: ShopPlan, loads: Load[] = []): Table {
  const rows = resources.map(({ id, utilisation, peak }, at) => {
    const most = loads[at]?.steps.reduce((greatest, [, , , capacity]) => Math.max(greatest, capacity), 0);
    return { cells: [id, shareCell(utilisation), cellOf(peak), most === undefined ? "" : cellOf(most)] };
  });
  return { title: "Resources", columns: ["Resource", "Utilisation", "Peak load", "Peak capacity"], rows };
}

/** The latest come first. */
function latenessTable({ jobs }: ShopPlan, { duration }: TimeWording): Table {
  const late = [...jobs.entries()].sort(([, a], [, b]) => (b.lateness ?? 0) - (a.lateness ?? 0));
  const rows = late.flatMap(([group, { id, lateness = 0, heldUp }]) => {
    if (!heldUp) return [];
    const why = [
      describeHoldUp(heldUp),
      cellOf(heldUp.duration, duration),
      heldUp.by === "work" ? "" : heldUp.operation,
    ];
    return { group, cells: [id, cellOf(lateness, duration), ...why] };
  });
  const columns = ["Job", "Late by", "Held up most by", "For", "At"];
  return { title: "Why jobs are late", columns, rows, needsAttention: true };
}

/** A new time alone matters least, so those come last. */
function changeTable({ changes = [] }: ShopPlan, inWords: (written: number | string) => string): Table {
  const ordered = changes.toSorted((a, b) => Number(a.change === "retimed") - Number(b.change === "retimed"));
  const rows = ordered.map(({ job, operation, change, before, after }) => {
    const places = [before, after].map((place) =>
      place ? `${place.machine === undefined ? "" : `${place.machine} at `}${inWords(place.start)}` : "",
    );
    return { cells: [`${job} · ${operation}`, change, ...places] };
  });
  return { title: "Changes", columns: ["Operation", "Change", "Before", "After"], rows };
}
