import { type Acceptor, clears } from "../search/acceptors/acceptor.ts";
import { Forager } from "../search/forager.ts";
import type { Phase } from "../search/phase.ts";
import type { Pool } from "../search/pool.ts";
import type { Search } from "../search/search.ts";
import { ListChangeSelector } from "../selectors/list-change.ts";
import { Sampler } from "../selectors/sampler.ts";
import type { MoveSelector } from "../selectors/selector.ts";
import { UnionSelector } from "../selectors/union.ts";
import { noiseOf } from "../variables/score.ts";
import { LocalSearchPhase } from "./local-search.ts";

/** While the rules charge something, a walk earns this many single moves, and one more for so many of its steps. */
const MOVES_PER_WALK = 0.5;
const STEPS_PER_MOVE = { hard: 4, soft: 64, foreseen: 1024 };
/** A walk that the rules undo earns so many. */
const MOVES_PER_VETO = 0.5;
/** So does a move that mends a hard rule, or that makes a best plan by pleasing a soft one. */
const MOVES_PER_GAIN = 32;
/** Tabu search is given up once the rules have hampered this share of the budget, with no long and free walk between. */
const MOST_HAMPERED_SHARE = 0.03;
const LONG_WALK = 64;
const GUIDED_MOVES_PER_CHANGE = 3;

interface State {
  walkLength: number;
  temperature: number;
  movesDue: number;
  freeAt: number;
  isAnnealing: boolean;
  walks: unknown;
  moves: unknown;
}

/**
 * A kernel's search beside a user's constraints (see search/own-rules.ts). The kernel seldom proposes what
 * only those reward, so while they charge something or undo walks, single moves on the whole score are mixed in.
 */
export class OwnRulesPhase implements Phase {
  readonly isConstruction = false;
  private readonly moves: Phase;
  private movesDue = 0;
  /** The budget's progress at tabu search's last long and free walk. */
  private freeAt = 0;
  private isAnnealing = false;

  /** `tabu` runs for as long as the rules leave it alone: it would only propose a vetoed move again. */
  constructor(
    private readonly search: Search,
    private readonly annealing: Phase,
    selector: MoveSelector,
    private readonly tabu?: Phase,
  ) {
    const { current, random, ownRules, model } = search;
    const atWalksTemperature: Acceptor = {
      drawFloor: () => current.soft - noiseOf(current) + ownRules.temperature * Math.log(1 - random.fraction()),
      accepts: (score, floor) => clears(score, current.hard, floor),
    };
    // The kernel's own moves lean towards its share of the score. A plain change has no such bias.
    const change = new ListChangeSelector(new Sampler(model, random));
    const mixed = model.lists.isVoid
      ? selector
      : new UnionSelector(random, [selector, change], [GUIDED_MOVES_PER_CHANGE, 1]);
    this.moves = new LocalSearchPhase(search, mixed, atWalksTemperature, new Forager(model.variables, 1, 1));
  }

  get pool(): Pool | undefined {
    return this.walks.pool;
  }

  start(): void {
    this.search.ownRules.start();
    this.movesDue = 0;
    this.freeAt = this.search.budget.progress;
    this.isAnnealing = false;
    this.walks.start();
    this.moves.start();
  }

  step(): boolean {
    const { search, walks } = this;
    const { ownRules, steps } = search;
    if (this.movesDue >= 1) {
      this.movesDue--;
      const [{ soft }, { hard: ownHard, soft: ownSoft }] = [search.best.score, ownRules.share()];
      this.moves.step();
      const own = ownRules.share();
      if (own.hard > ownHard || (own.soft > ownSoft && search.best.score.soft > soft)) this.movesDue += MOVES_PER_GAIN;
      return true;
    }
    walks.step();
    if (walks === this.tabu) this.watchTabu();
    else if (!ownRules.areContent) {
      const level = ownRules.share().hard < 0 ? "hard" : ownRules.wasForeseen ? "foreseen" : "soft";
      this.movesDue += MOVES_PER_WALK + (search.steps - steps) / STEPS_PER_MOVE[level];
    } else if (ownRules.wasUndone) this.movesDue += MOVES_PER_VETO;
    return true;
  }

  save(): State {
    const { movesDue, freeAt, isAnnealing } = this;
    const { walkLength, temperature } = this.search.ownRules;
    return {
      walkLength,
      temperature,
      movesDue,
      freeAt,
      isAnnealing,
      walks: this.walks.save(),
      moves: this.moves.save(),
    };
  }

  restore(state: unknown): void {
    const { walkLength, temperature, movesDue, freeAt, isAnnealing, walks, moves } = state as State;
    Object.assign(this.search.ownRules, { walkLength, temperature });
    this.movesDue = movesDue;
    this.freeAt = freeAt;
    this.isAnnealing = isAnnealing;
    this.walks.restore(walks);
    this.moves.restore(moves);
  }

  private get walks(): Phase {
    return this.tabu && !this.isAnnealing ? this.tabu : this.annealing;
  }

  private watchTabu(): void {
    const { search } = this;
    const { areContent, wasUndone, walkLength } = search.ownRules;
    const { progress } = search.budget;
    // A search that cools in cycles begins its progress anew.
    if (progress < this.freeAt || (areContent && !wasUndone && walkLength >= LONG_WALK)) this.freeAt = progress;
    this.isAnnealing = progress - this.freeAt > MOST_HAMPERED_SHARE;
    if (!this.isAnnealing) return;
    search.load(search.best.read());
    this.annealing.start();
  }
}
