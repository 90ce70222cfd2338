import { ListPrecedenceMakespanConstraint } from "../../engine/constraints/list-precedence-makespan.ts";
import type { ExtraConstraints } from "../../engine/model/constraint.ts";
import { buildModel, type Model } from "../../engine/model/model.ts";
import type { PrecedenceGraph } from "../../engine/precedence/graph.ts";
import type { ChangeCosts, CompletionGroup, ScheduleObjective } from "../../engine/precedence/objective.ts";
import { scheduleScoreOf } from "../../engine/solver/build-selector.ts";
import { NONE } from "../../engine/variables/list-variable.ts";
import { type Choice, durationOn, type Job, type ShopProblem } from "../problem/problem.ts";
import { timetableOf } from "./timetable-rules.ts";
import { timingHooks } from "./timing-hooks.ts";

/** What a constraint that is added to the shop model reads. Times count from the shop's start. */
export interface ShopSolution {
  readonly machines: readonly ShopMachine[];
  readonly jobs: readonly Readonly<Job>[];
  readonly operations: readonly ShopOperation[];
}

export interface ShopMachine {
  readonly id: string;
  /** Indices into `operations`, in the order in which they run. */
  sequence: number[];
}

export interface ShopOperation {
  /** `job/operation`, which is unique in the shop. */
  readonly id: string;
  readonly job: Readonly<Job>;
  /** Its id within the job. */
  readonly operation: string;
  readonly family: string | undefined;
  /** The machines that can do it, as indices into `machines`. */
  readonly choices: readonly Readonly<Choice>[];
  /** These four are kept up to date. They are `undefined` until it is scheduled, and the first two if it needs no machine. */
  machine: ShopMachine | undefined;
  position: number | undefined;
  start: number | undefined;
  end: number | undefined;
}

export function createShopModel(problem: ShopProblem, extra?: ExtraConstraints<ShopSolution>): Model {
  const { machines, jobs, operations, startingSequences } = problem;
  const solution: ShopSolution = {
    jobs,
    machines: machines.map(({ id }, machine) => ({ id, sequence: startingSequences?.[machine] ?? [] })),
    operations: operations.map(({ id, job, family, choices }) => ({
      id: `${jobs[job].id.replace(/[%/]/g, encodeURIComponent)}/${id}`,
      job: jobs[job],
      operation: id,
      family,
      choices,
      machine: undefined,
      position: undefined,
      start: undefined,
      end: undefined,
    })),
  };
  const frozen = machines.map(
    (_, machine) => startingSequences?.[machine].filter((index) => operations[index].frozen) ?? [],
  );
  // What has run is a fact: it takes the time that it took, and waits for nothing.
  const successors = operations.map((operation) =>
    operation.frozen ? operation.successors.filter((next) => !operations[next].frozen?.run) : operation.successors,
  );
  return buildModel(
    {
      name: "jobshop",
      owners: "machines",
      elements: "operations",
      list: "sequence",
      shadows: { inverse: "machine", index: "position", start: "start", end: "end" },
      elementOwnerFn: (_, index) => operations[index].choices.map(({ machine }) => machine),
      frozenCountFn: (_, machine) => frozen[machine].length,
      allowsOwnerless: true,
      precedenceDurationFn: (_, index, machine) => {
        const run = operations[index].frozen?.run;
        return run ? run.end - run.start : (durationOn(operations[index], machine === NONE ? undefined : machine) ?? 0);
      },
      precedenceSuccessorsFn: (_, index) => successors[index],
      precedenceTiming: timingHooks(problem, frozen),
      timetable: timetableOf(problem, successors),
      constraints: () => [
        new ListPrecedenceMakespanConstraint(objectiveOf(problem, successors)),
        ...(extra?.(solution) ?? []),
      ],
    },
    solution,
  );
}

/** The engine's view of a shop that holds however its machines are ordered. It is costly to work out. */
export interface FixedParts {
  graph: PrecedenceGraph;
  /** It leaves out the setups that began before `now`, as the score does. */
  lowerBound: number;
}

export function fixedPartsOf(model: Model): FixedParts {
  const score = scheduleScoreOf(model);
  if (score === undefined) throw new Error(`The model ${model.name} is no shop`);
  return { graph: score.schedule.graph, lowerBound: 0 - score.bestPossible.soft };
}

function changesOf({ operations, earlier, changeCosts }: ShopProblem): ChangeCosts | undefined {
  if (!earlier || !changeCosts || changeCosts.machine + changeCosts.time === 0) return undefined;
  return {
    owner: changeCosts.machine,
    time: changeCosts.time,
    earlier: earlier.map((was, index) =>
      was && !operations[index].frozen ? { owner: was.machine, start: was.start } : undefined,
    ),
  };
}

function objectiveOf(problem: ShopProblem, successors: number[][]): ScheduleObjective {
  const { objective, jobs, operations, setups } = problem;
  const groups: (CompletionGroup & { elements: number[] })[] = jobs.map(({ id, weight, release = 0, due }) => ({
    id,
    elements: [],
    release,
    due: due ?? Infinity,
    tardinessWeight: due === undefined ? 0 : weight * objective.tardiness,
    lateWeight: due === undefined ? 0 : weight * objective.lateJobs,
    flowWeight: weight * objective.flowTime,
    earlyWeight: due === undefined ? 0 : weight * objective.earliness,
    weight,
  }));
  for (const [index, { job }] of operations.entries()) {
    if (successors[index].every((next) => operations[next].job !== job)) groups[job].elements.push(index);
  }
  const isPriced = (group: CompletionGroup): boolean =>
    group.tardinessWeight + group.lateWeight + group.flowWeight + (group.earlyWeight ?? 0) > 0;
  return {
    makespanWeight: objective.makespan,
    setupWeight: setups || operations.some(({ setup }) => setup) ? objective.setupTime : 0,
    groups: groups.filter(isPriced),
    changes: changesOf(problem),
    unpricedGroups: groups.filter((group) => !isPriced(group) && group.due < Infinity),
  };
}
