import type { ScheduleScore } from "../constraints/list-precedence-makespan.ts";
import type { Phase } from "../search/phase.ts";
import type { Search } from "../search/search.ts";
import { NONE } from "../variables/list-variable.ts";
import { compareScores, copyScore, worstScore } from "../variables/score.ts";
import { type Placement, Shortlist } from "../variables/shortlist.ts";
import { inserterOf } from "./placer.ts";

const MOST_PLACES = 64;
/** How far an element is dragged, in shares of the makespan: the least first. */
const DRAGS = [-0.1, 0.1, -0.25, 0.25, -0.5, 0.5, -1, 1];
/** It gives up once it has timed so many elements in vain. */
const MOST_VAIN_EFFORT = 2_000_000;

interface State {
  /** The elements that this round has yet to move; the next stands last. */
  pending: number[];
  hasMended: boolean;
  /** Dragging spoils much of a schedule, so it begins only once moving has come to an end. */
  mayDrag: boolean;
  vainEffort: number;
}

/**
 * Mends a schedule that breaks a user's hard rules, which dispatching does not see. A round takes each element that the
 * matches name, and moves it to its best place by the whole score, or else drags it through time.
 */
export class RepairPhase implements Phase {
  readonly isConstruction = true;
  private readonly places = new Shortlist(MOST_PLACES);
  private state: State = { pending: [], hasMended: true, mayDrag: false, vainEffort: 0 };

  constructor(
    private readonly search: Search,
    private readonly constraint: ScheduleScore,
  ) {}

  start(): void {
    this.state = { pending: [], hasMended: true, mayDrag: false, vainEffort: 0 };
  }

  step(): boolean {
    const { search, state } = this;
    if (search.ownRules.share().hard >= 0 || search.isHurried || state.vainEffort > MOST_VAIN_EFFORT) return false;
    const element = state.pending.pop();
    if (element === undefined) return this.beginRound();
    if (!this.move(element) && state.mayDrag) this.drag([element]);
    return true;
  }

  save(): State {
    return { ...this.state, pending: [...this.state.pending] };
  }

  restore(state: unknown): void {
    const saved = state as State;
    this.state = { ...saved, pending: [...saved.pending] };
  }

  private beginRound(): boolean {
    const { state } = this;
    if (!state.hasMended && state.mayDrag) return false;
    state.mayDrag ||= !state.hasMended;
    state.hasMended = false;
    state.pending = [...this.findSuspects()];
    if (!state.mayDrag) return true;
    // Those that would be pushed out of their time have to come along.
    this.dragBy(state.pending, -1);
    const displaced = this.findSuspects();
    this.search.model.variables.rollback();
    this.drag([...state.pending, ...displaced]);
    return true;
  }

  /** A match that names an owner stands for its list, and one that names neither an owner nor an element for all. */
  private findSuspects(): Set<number> {
    const { model, ownRules } = this.search;
    const { owners, elements, lists } = model;
    const [ownerOf, elementOf] = [owners, elements].map(
      (items) => new Map(items.map(({ id }, at) => [String(id), at])),
    );
    const suspects = new Set<number>();
    model.director.score();
    for (const { items, score } of ownRules.constraints
      .flatMap((rule) => rule.explain())
      .flatMap(({ matches }) => matches)) {
      if (score.hard >= 0) continue;
      const named = items.flatMap((id) => elementOf.get(id) ?? []);
      const listed = items.flatMap((id) => ownerOf.get(id) ?? []).flatMap((owner) => lists.listOf(owner));
      if (named.length + listed.length === 0) return new Set(elements.keys());
      for (const element of named.length > 0 ? named : listed) suspects.add(element);
    }
    return suspects;
  }

  private move(element: number): boolean {
    const { search, places } = this;
    const { model, ownRules } = search;
    const { lists, director, ownership } = model;
    const owner = lists.ownerOf[element];
    if (owner === NONE || lists.positionOf[element] < ownership.frozenCounts[owner]) return false;
    lists.unassign(element);
    const without = ownRules.share().hard;
    places.clear();
    inserterOf(model).offer(element, places, true);
    const best = worstScore();
    let choice: Placement | undefined;
    for (const place of places.placements.slice(0, places.size)) {
      lists.insert(place.owner, place.position, element);
      this.state.vainEffort += lists.elementCount;
      const isBest = compareScores(director.score(), best) > 0 && !this.constraint.schedule.hasCycle;
      if (isBest) copyScore(director.score(), best);
      if (isBest) choice = place;
      // No place is likely to please the rules more than none does.
      const isHarmless = isBest && best.hard >= search.current.hard && ownRules.share().hard >= without;
      lists.unassign(element);
      if (isHarmless) break;
    }
    if (choice) lists.insert(choice.owner, choice.position, element);
    return this.settle();
  }

  private drag(elements: number[]): void {
    for (const share of DRAGS) {
      this.dragBy(elements, share);
      if (this.settle()) return;
    }
  }

  /** Moves the elements earlier with all that they wait for, or later with all that waits for them. */
  private dragBy(elements: number[], share: number): void {
    const { lists, ownership, director } = this.search.model;
    const { schedule } = this.constraint;
    const arcs = share < 0 ? schedule.graph.predecessors : schedule.graph.successors;
    const dragged = new Set(elements);
    for (const each of dragged) for (const other of arcs.targetsOf(each)) dragged.add(other);
    director.score();
    const keyOf = (each: number): number =>
      schedule.startOf(each) + (dragged.has(each) ? share * schedule.makespan : 0);
    for (const owner of new Set([...dragged].map((each) => lists.ownerOf[each]))) {
      if (owner === NONE) continue;
      const list = lists.listOf(owner);
      const open = list.splice(ownership.frozenCounts[owner]).sort((a, b) => keyOf(a) - keyOf(b));
      lists.setList(owner, list.concat(open));
    }
  }

  /** Keeps the changes if they mend something. */
  private settle(): boolean {
    const { search } = this;
    const { director, lists, variables } = search.model;
    const isWhole = lists.assignedCount === this.constraint.schedule.graph.ownedCount;
    const mends = director.score().hard > search.current.hard && isWhole && !this.constraint.schedule.hasCycle;
    this.state.vainEffort += lists.elementCount;
    if (mends) search.commit();
    else variables.rollback();
    if (mends) Object.assign(this.state, { hasMended: true, vainEffort: 0 });
    return mends;
  }
}
