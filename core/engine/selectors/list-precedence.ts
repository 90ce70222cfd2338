import type { ScheduleScore } from "../constraints/list-precedence-makespan.ts";
import { JobShiftMove } from "../moves/job-shift.ts";
import { ListChangeMove } from "../moves/list-change.ts";
import type { Move } from "../moves/move.ts";
import { SubListChangeMove } from "../moves/sublist-change.ts";
import { CriticalPath } from "../precedence/critical-path.ts";
import type { PrecedenceGraph } from "../precedence/graph.ts";
import { type CompletionGroup, completionCost, completionOf } from "../precedence/objective.ts";
import type { Search } from "../search/search.ts";
import { type ListVariable, NONE } from "../variables/list-variable.ts";
import type { Random } from "../variables/random.ts";
import type { MoveSelector } from "./selector.ts";

/** Some moves ignore the paths, for the sake of setups and of constraints that no path shows. */
const OFF_PATH_RATE = 0.1;
const REASSIGN_RATE = 0.3;
const JOB_SHIFT_RATE = 0.15;
const BATCH_RATE = 0.3;
/** How likely a move is to pass one more element. */
const FURTHER_RATE = 0.5;

/**
 * Draws moves of elements on a critical path that matters to the objective: the path to the makespan, to a job whose
 * completion costs something, or to a missed pin. Each is scored by making it, so it suits any objective.
 */
export class ListPrecedenceSelector implements MoveSelector {
  readonly draws = 1;
  private readonly lists: ListVariable;
  private readonly random: Random;
  private readonly graph: PrecedenceGraph;
  private readonly path: CriticalPath;
  private readonly change: ListChangeMove;
  private readonly batchChange: SubListChangeMove;
  private readonly jobShift: JobShiftMove;
  /** The committed schedule. Kept here, it need not be worked out again after each rejected move. */
  private readonly ends: Float64Array;
  private readonly costlyGroups: CompletionGroup[] = [];
  private readonly missedPins: number[] = [];
  private seenCommits = -1;

  constructor(
    private readonly search: Search,
    private readonly constraint: ScheduleScore,
  ) {
    const { model, random } = search;
    this.lists = model.lists;
    this.random = random;
    this.graph = constraint.schedule.graph;
    this.ends = new Float64Array(this.graph.count + 1);
    this.path = new CriticalPath(this.graph, model.lists, this.ends, random);
    this.change = new ListChangeMove(model.lists);
    this.batchChange = new SubListChangeMove(model.lists);
    this.jobShift = new JobShiftMove(model, this.graph, this.ends);
  }

  next(): Move | undefined {
    const { random, lists, graph } = this;
    if (this.seenCommits !== this.search.commits) this.observe();
    const element = this.drawElement();
    if (lists.ownerOf[element] === NONE) return undefined;
    if (graph.candidates[element].length > 1 && random.chance(REASSIGN_RATE)) return this.reassign(element);
    const owner = lists.ownerOf[element];
    const position = lists.positionOf[element];
    if (position === 0) return this.change.set(element, owner, Math.min(2, lists.lengths[owner]));
    if (graph.timing.hasSetups && random.chance(BATCH_RATE)) return this.moveBatch(owner, position);
    // The element overtakes some of those before it, or the one that holds it up falls behind.
    const overtakes = random.chance(0.5);
    const from = overtakes ? position : position - 1;
    const to = overtakes
      ? Math.max(0, from - this.drawReach())
      : Math.min(lists.lengths[owner] - 1, from + this.drawReach());
    const items = lists.items[owner];
    if (!random.chance(JOB_SHIFT_RATE)) return this.change.set(items[from], owner, overtakes ? to : to + 1);
    const shift = (this.ends[items[to]] - this.ends[items[from]]) * (1 + 0.3 * random.fraction());
    return this.jobShift.set(items[from], shift, random.chance(0.5));
  }

  private observe(): void {
    const { constraint, costlyGroups, missedPins, ends } = this;
    this.search.model.director.score();
    this.seenCommits = this.search.commits;
    ends.set(constraint.schedule.ends);
    costlyGroups.length = 0;
    missedPins.length = 0;
    for (const group of constraint.objective.groups) {
      if (group.elements.length > 0 && completionCost(group, completionOf(group, ends)) > 0) costlyGroups.push(group);
    }
    for (const element of this.graph.timing.pinned) if (constraint.pinMiss(element) > 0) missedPins.push(element);
  }

  /** Preferably one that waits for its owner or has a choice of owners, as no move speeds up the others. */
  private drawElement(): number {
    const { random, path, graph } = this;
    const last = this.drawPathEnd();
    if (last === NONE) return random.below(graph.count);
    path.trace(last);
    let at = random.below(path.length);
    for (let tries = 0; tries < 8; tries++) {
      if (path.waitsForOwner[at] === 1 || graph.candidates[path.elements[at]].length > 1) break;
      at = random.below(path.length);
    }
    return path.elements[at];
  }

  private drawPathEnd(): number {
    const { random, path, costlyGroups, missedPins } = this;
    const { makespanWeight, setupWeight } = this.constraint.objective;
    if (random.chance(setupWeight > 0 ? 0.4 : OFF_PATH_RATE)) return NONE;
    if (missedPins.length > 0) return missedPins[random.below(missedPins.length)];
    if (makespanWeight > 0 && (costlyGroups.length === 0 || random.chance(0.4))) return path.latestOf(this.graph.sinks);
    return costlyGroups.length === 0 ? NONE : path.latestOf(costlyGroups[random.below(costlyGroups.length)].elements);
  }

  /** Mostly 1 or 2, now and then far. */
  private drawReach(): number {
    const { random } = this;
    let reach = 1;
    while (random.chance(FURTHER_RATE)) reach += random.between(1, reach);
    return Math.min(reach, this.graph.count);
  }

  /** To another owner, at about the time when the element is ready or when it ends now. */
  private reassign(element: number): Move {
    const { random, lists, graph, ends } = this;
    const candidates = graph.candidates[element];
    const drawn = candidates[random.below(candidates.length - 1)];
    const owner = drawn === lists.ownerOf[element] ? candidates[candidates.length - 1] : drawn;
    const ready = graph.predecessors.latest(element, ends, graph.timing.releases[element]);
    const time = ready + 1.2 * random.fraction() * (ends[element] - ready);
    let position = 0;
    while (position < lists.lengths[owner] && ends[lists.items[owner][position]] <= time) position++;
    return this.change.set(element, owner, position);
  }

  /** Moves a run that needs no setups within it, or one end of such a run, past a few other runs. */
  private moveBatch(owner: number, position: number): Move {
    const { random, batchChange } = this;
    const direction = random.chance(0.5) ? 1 : -1;
    const front = this.edgeOfBatch(owner, position, direction);
    const back = random.chance(0.5) ? this.edgeOfBatch(owner, position, -direction) : position;
    batchChange.source.set(owner, Math.min(front, back), Math.max(front, back) + 1);
    let passed = front;
    for (let reach = this.drawReach(); reach > 0; reach--) {
      if (passed + direction < 0 || passed + direction >= this.lists.lengths[owner]) break;
      passed = this.edgeOfBatch(owner, passed + direction, direction);
    }
    return batchChange.to(owner, direction > 0 ? passed + 1 : passed, false);
  }

  private edgeOfBatch(owner: number, position: number, direction: number): number {
    const items = this.lists.items[owner];
    let edge = position;
    for (let next = edge + direction; next >= 0 && next < this.lists.lengths[owner]; next += direction) {
      if (this.graph.timing.setup(owner, items[Math.min(edge, next)], items[Math.max(edge, next)]) > 0) break;
      edge = next;
    }
    return edge;
  }
}
