import type { Assignment } from "../variables/assignment.ts";
import type { PrecedenceGraph } from "./graph.ts";
import { completionCost, type ScheduleObjective } from "./objective.ts";

/** The table of delays has a cell for each pair of jobs. */
const MOST_JOBS = 2000;

/**
 * A production line on which no job may wait. No job can then overtake another, and how long after one job the next can
 * start depends on those two alone. That makes its makespan an asymmetric travelling salesman problem (Reddi and
 * Ramamoorthy, 1972). Calendars and resources are left out here.
 */
export class NoWaitLine {
  /** For each job and each that could follow it. The job after the last stands for both ends of the schedule. */
  readonly delays: Float64Array;
  /** For each element, its start within its job. */
  private readonly offsets: Float64Array;
  private readonly releases: number[];

  private constructor(
    private readonly graph: PrecedenceGraph,
    readonly jobs: readonly number[][],
  ) {
    const { shortestDurations: durations, predecessors, timing, count } = graph;
    const ends = new Float64Array(count);
    this.offsets = new Float64Array(count);
    for (const element of graph.order) {
      this.offsets[element] = predecessors.latest(element, ends, 0);
      ends[element] = this.offsets[element] + durations[element];
    }
    this.releases = jobs.map((job) => Math.max(0, ...job.map((each) => timing.releases[each] - this.offsets[each])));
    const width = jobs.length + 1;
    const owners = jobs[0].map((element) => graph.candidates[element][0]);
    this.delays = new Float64Array(width * width).map((_, cell) => {
      const [before, after] = [jobs.at(Math.floor(cell / width)), jobs.at(cell % width)];
      if (!after) return before ? ends[before[owners.length - 1]] : 0;
      return owners.reduce((delay, owner, at) => {
        const free = (before ? ends[before[at]] : 0) + timing.setup(owner, before?.[at] ?? count, after[at]);
        return Math.max(delay, free - this.offsets[after[at]]);
      }, 0);
    });
  }

  /** Nothing, if the shop is no such line. */
  static of(graph: PrecedenceGraph): NoWaitLine | undefined {
    const { count, candidates, predecessors, successors, timing, timetableRules: rules } = graph;
    const isRigid = (element: number): boolean => {
      const { maxWaits, overlaps } = rules?.elements[element] ?? {};
      if (candidates[element].length !== 1 || predecessors.degree(element) > 1 || successors.degree(element) > 1)
        return false;
      const next = successors.only[element];
      return next === count || (!overlaps && maxWaits?.get(next) === successors.waits[successors.first[element]]);
    };
    if (timing.dated.length > 0 || !graph.order.every(isRigid)) return undefined;
    const jobs = [...graph.order].filter((element) => predecessors.degree(element) === 0).map((first) => [first]);
    for (const job of jobs)
      for (let next = successors.only[job[0]]; next < count; next = successors.only[next]) job.push(next);
    const routes = new Set(jobs.map((job) => job.map((element) => candidates[element][0]).join()));
    const passesEachOnce = new Set(jobs[0].map((element) => candidates[element][0])).size === jobs[0].length;
    const isLine = routes.size === 1 && passesEachOnce && jobs[0].length > 1;
    return isLine && jobs.length > 1 && jobs.length <= MOST_JOBS ? new NoWaitLine(graph, jobs) : undefined;
  }

  /** Returns a function that gives the cost of an order. It leaves out what setups and earliness cost. */
  pricer({ groups, makespanWeight }: ScheduleObjective): (order: Int32Array) => number {
    const { delays, releases, jobs } = this;
    const width = jobs.length + 1;
    const byElement = new Map(groups.map((group) => [group.elements[0], group]));
    const priced = jobs.map((job) => byElement.get(job[job.length - 1]));
    return (order) => {
      let [cost, start, end, last] = [0, 0, 0, jobs.length];
      for (let at = 0; at < order.length; at++) {
        const job = order[at];
        const group = priced[job];
        start = Math.max(releases[job], start + delays[last * width + job]);
        end = start + delays[job * width + jobs.length];
        if (group) cost += completionCost(group, end);
        last = job;
      }
      return cost + makespanWeight * end;
    };
  }

  get hasReleases(): boolean {
    return this.releases.some((release) => release > 0);
  }

  assignmentOf(order: Int32Array): Assignment {
    const { graph, jobs, delays, releases, offsets } = this;
    const lists = Array.from({ length: graph.ownerCount }, (): number[] => []);
    const times = new Array<number>(graph.count);
    let [start, last] = [0, jobs.length];
    for (const job of order) {
      [start, last] = [Math.max(releases[job], start + delays[last * (jobs.length + 1) + job]), job];
      for (const element of jobs[job]) {
        lists[graph.candidates[element][0]].push(element);
        times[element] = start + offsets[element];
      }
    }
    return { lists, times };
  }
}
