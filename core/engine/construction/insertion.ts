import type { Phase } from "../search/phase.ts";
import type { Search } from "../search/search.ts";
import { NONE } from "../variables/list-variable.ts";
import { Placer } from "./placer.ts";

export type InsertionRule = "first_fit" | "cheapest_insertion" | "regret_insertion";

/** Regret is weighed among this many of the next elements, which keeps construction linear. */
const REGRET_WINDOW = 24;

/** Inserts the unassigned elements one at a time, in the order of the model's construction keys. */
export class InsertionPhase implements Phase {
  readonly isConstruction = true;
  private readonly placer: Placer;
  /** The elements yet to be tried; the next stands last. */
  private pending: number[] = [];

  constructor(
    private readonly search: Search,
    private readonly rule: InsertionRule,
  ) {
    this.placer = new Placer(search.model, search.random);
  }

  start(): void {
    const { lists, constructionKeys: keys } = this.search.model;
    const wanted = Array.from({ length: this.placer.inserter.wantedCount }, (_, element) => element);
    this.pending = wanted.filter((element) => lists.ownerOf[element] === NONE);
    if (keys !== undefined) this.pending.sort((a, b) => keys[a] - keys[b]);
    this.pending.reverse();
  }

  step(): boolean {
    const { search, placer, pending } = this;
    if (pending.length === 0) return false;
    search.model.director.score();
    placer.isFirstFit = this.rule === "first_fit" || search.isHurried;
    const byRegret = this.rule === "regret_insertion" && !search.isHurried;
    const [element] = pending.splice(byRegret ? this.mostRegretted() : pending.length - 1, 1);
    placer.insert(element);
    search.commit();
    return true;
  }

  save(): unknown {
    return [...this.pending];
  }

  restore(state: unknown): void {
    this.pending = [...(state as number[])];
  }

  private mostRegretted(): number {
    const { placer, pending } = this;
    let choice = pending.length - 1;
    let most = -Infinity;
    for (let at = choice; at >= Math.max(0, pending.length - REGRET_WINDOW); at--) {
      if (this.search.model.lists.ownerOf[pending[at]] !== NONE) return at;
      placer.weigh(pending[at]);
      if (!(placer.regret > most)) continue;
      most = placer.regret;
      choice = at;
    }
    return choice;
  }
}
