import type { ScheduleScore } from "../constraints/list-precedence-makespan.ts";
import { type ListVariable, NONE } from "../model/list-variable.ts";
import { ListChangeMove } from "../moves/list-change.ts";
import { CriticalSurvey, type SurveyListener } from "../selectors/critical-survey.ts";
import { TabuList } from "./acceptors/tabu-list.ts";
import type { Phase } from "./phase.ts";
import { SchedulePool } from "./schedule-pool.ts";
import type { Search } from "./search.ts";

/**
 * The precedence selector under tabu search, where the makespan is the whole score: moves are then compared by their
 * estimates, and only the chosen one is made. It is tabu to put two elements back in an order that a recent move
 * reversed, or an element back with an owner that it just left. When a run stalls, the pool starts the next.
 */
export class CriticalTabuPhase implements Phase, SurveyListener {
  readonly isConstruction = false;
  bound = Infinity;
  private readonly lists: ListVariable;
  private readonly survey: CriticalSurvey;
  private readonly tabu = new TabuList();
  readonly pool: SchedulePool;
  private readonly move: ListChangeMove;
  /** The best move that is allowed or, while there is none, a random one that is tabu. */
  private element = NONE;
  private owner = NONE;
  private position = 0;
  private ties = 0;
  private makespanToBeat = 0;

  constructor(
    private readonly search: Search,
    private readonly constraint: ScheduleScore,
    private readonly tenure: number,
  ) {
    this.lists = search.model.lists;
    this.survey = new CriticalSurvey(constraint.schedule, this.lists, search.random, this);
    this.pool = new SchedulePool(search, constraint);
    this.move = new ListChangeMove(this.lists);
  }

  start(): void {
    this.pool.startRun();
  }

  step(): boolean {
    const { search, pool } = this;
    search.model.director.score();
    this.bound = Infinity;
    this.ties = 0;
    this.makespanToBeat = -pool.runScore.soft / this.constraint.objective.makespanWeight;
    this.survey.run();
    const hasMoved = this.ties > 0 && this.takeMove();
    if (pool.continuesRun() && hasMoved) return true;
    pool.restart();
    this.tabu.clear();
    return true;
  }

  consider(element: number, owner: number, position: number, makespan: number): void {
    if (makespan < this.makespanToBeat || !this.isTabu(element, owner, position)) {
      if (makespan < this.bound) this.ties = 0;
      this.bound = makespan;
    } else if (this.bound < Infinity) return;
    if (++this.ties > 1 && this.search.random.below(this.ties) > 0) return;
    this.element = element;
    this.owner = owner;
    this.position = position;
  }

  save(): unknown {
    return { tabu: this.tabu.save(this.search.steps), pool: this.pool.save() };
  }

  restore(state: unknown): void {
    const { tabu, pool } = state as { tabu: number[]; pool: unknown };
    this.tabu.restore(tabu);
    this.pool.restore(pool);
  }

  private isTabu(element: number, owner: number, position: number): boolean {
    const { lists, tabu } = this;
    const { steps } = this.search;
    if (owner !== lists.ownerOf[element]) return tabu.forbids(element, -1 - owner, steps);
    const items = lists.items[owner];
    const from = lists.positionOf[element];
    for (let at = from + 1; at < position; at++) if (tabu.forbids(items[at], element, steps)) return true;
    for (let at = position; at < from; at++) if (tabu.forbids(element, items[at], steps)) return true;
    return false;
  }

  private takeMove(): boolean {
    const { search, lists, tabu, element, owner, position } = this;
    const tenure = search.random.between(this.tenure, 2 * this.tenure);
    const until = search.steps + tenure;
    const home = lists.ownerOf[element];
    if (owner === home) {
      const items = lists.items[owner];
      const from = lists.positionOf[element];
      for (let at = from + 1; at < position; at++) tabu.forbid(element, items[at], until);
      for (let at = position; at < from; at++) tabu.forbid(items[at], element, until);
    } else tabu.forbid(element, -1 - home, search.steps + 2 * tenure);
    this.move.set(element, owner, position).apply();
    // The survey rules cycles out, but rounding in fractional times could let one slip by.
    const isSound = search.model.director.score().hard >= search.current.hard;
    if (isSound) search.commit();
    else search.model.variables.rollback();
    return isSound;
  }
}
