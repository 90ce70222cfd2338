import type { Model } from "../../model/model.ts";
import type { Search } from "../search.ts";
import type { Chain, Cooperation } from "./cooperation.ts";
import { sectorsOf } from "./sectors.ts";

interface View {
  chain: number;
  progress: number;
  lists: number[][];
  /** For each owner: the chain that alone may change its list, and how often it has been published. */
  holders: number[];
  versions: number[];
}

interface State {
  holders: number[];
  versions: number[];
  /** Each chain's progress when it was last heard of. */
  heard: number[];
  /** The joint plan, while a chain that holds no route searches on its own. */
  parked: number[][] | null;
}

/** In a smaller territory, too many of the good moves cross its border, and room cannot flow to where it is needed. */
const LEAST_STOPS = 500;
const LEAST_ROUTES = 25;
/** Each territory adds a border, and gains less than the last. So n of them must have n times this many stops each. */
const STOPS_PER_BORDER = 125;
/** Over the whole budget, the borders move on by this many territories. */
const DRIFT = 7;
/** A route may lie idle while it is handed on, so larger territories than this hand on a smaller share. */
const FULL_DRIFT_STOPS = 1000;
/** A chain that has fallen this far behind loses its routes. */
const MOST_LAG = 0.2;
/** More than a chain could publish, so that a late chain's changes to routes it has lost do not count. */
const TAKEOVER_VERSIONS = 1e6;

/**
 * Each chain improves the routes in one sector of the map. Only its holder changes a route or hands it on, and stops
 * move only between routes of one holder; so the newest version of each route, from any mix of fresh and stale views,
 * adds up to a whole plan. The sectors turn as the budget is spent, so that no border stays.
 */
export class Territories implements Cooperation<View> {
  readonly kind = "territories";
  private state: State = { holders: [], versions: [], heard: [], parked: null };

  constructor(
    private readonly search: Search,
    private readonly chain: Chain,
  ) {}

  /** How many chains the plan as it stands has room for. An unassigned stop would belong to none of them. */
  static countFor({ lists, network, director }: Model, chainCount: number): number {
    if (network?.points === undefined || director.constraints.length > 1 || lists.assignedCount < lists.elementCount)
      return 1;
    const routes = lists.lengths.reduce((count, length) => count + Math.sign(length), 0);
    const stops = lists.elementCount;
    const room = Math.min(stops / LEAST_STOPS, routes / LEAST_ROUTES, Math.sqrt(stops / STOPS_PER_BORDER));
    return Math.max(1, Math.floor(Math.min(chainCount, room)));
  }

  get isSpare(): boolean {
    const { state, chain, search } = this;
    return state.parked !== null && chain.index >= Territories.countFor(search.model, chain.count);
  }

  start(): void {
    const heard = new Array<number>(this.chain.count).fill(this.search.budget.progress);
    const holders = this.rightfulHolders(heard);
    this.state = { holders, versions: holders.map(() => 0), heard, parked: null };
    this.occupy();
  }

  share(): View {
    const { search, state, chain } = this;
    if (state.parked !== null) search.load({ lists: state.parked });
    state.parked = null;
    state.heard[chain.index] = search.budget.progress;
    const rightful = this.rightfulHolders(state.heard);
    const present = this.presentChains(state.heard);
    state.holders.forEach((holder, owner) => {
      // The first chain that is present takes over from those that are not.
      const takesOver = !present.includes(holder) && present[0] === chain.index;
      if (holder !== chain.index && !takesOver) return;
      state.holders[owner] = rightful[owner];
      state.versions[owner] += takesOver ? TAKEOVER_VERSIONS : 1;
    });
    const { lists } = search.model.variables.read();
    this.occupy();
    return {
      chain: chain.index,
      progress: search.budget.progress,
      lists,
      holders: [...state.holders],
      versions: [...state.versions],
    };
  }

  meet(views: readonly View[]): void {
    const { search, state } = this;
    let lists = state.parked ?? search.model.variables.read().lists;
    state.parked = null;
    for (const view of views) {
      state.heard[view.chain] = view.progress;
      const isNewer = view.versions.map((version, owner) => version > state.versions[owner]);
      const merged = lists.map((list, owner) => (isNewer[owner] ? view.lists[owner] : list));
      // Views can disagree after a takeover or a segment that ran twice. All then settle on the lowest chain's.
      const isWhole = holdsEachOnce(merged, search.model.lists.elementCount);
      if (!isWhole && view.chain > this.chain.index) continue;
      lists = isWhole ? merged : view.lists;
      for (const owner of lists.keys()) {
        if (isWhole && !isNewer[owner]) continue;
        state.holders[owner] = view.holders[owner];
        state.versions[owner] = view.versions[owner];
      }
    }
    search.load({ lists });
    this.occupy();
  }

  save(): State {
    return structuredClone(this.state);
  }

  restore(state: unknown): void {
    this.state = structuredClone(state as State);
    this.occupy();
  }

  private presentChains(heard: readonly number[]): number[] {
    const front = Math.max(...heard);
    return [...heard.keys()].filter((chain) => heard[chain] >= front - MOST_LAG);
  }

  private rightfulHolders(heard: readonly number[]): number[] {
    const { model, budget } = this.search;
    const present = this.presentChains(heard).slice(0, Territories.countFor(model, this.chain.count));
    const drift = DRIFT * Math.min(1, Math.sqrt((FULL_DRIFT_STOPS * present.length) / model.lists.elementCount));
    return sectorsOf(model, present.length, drift * budget.progress).map((sector) => present[sector]);
  }

  private occupy(): void {
    const { search, state, chain } = this;
    const { lists, variables } = search.model;
    const isHeld = state.holders.map((holder) => holder === chain.index);
    const holdsRoutes = isHeld.some((held, owner) => held && lists.lengths[owner] > 0);
    if (!holdsRoutes) state.parked ??= variables.read().lists;
    search.confineTo(state.parked === null ? isHeld : undefined);
  }
}

function holdsEachOnce(lists: readonly number[][], elementCount: number): boolean {
  const elements = lists.flat();
  return elements.length === elementCount && new Set(elements).size === elementCount;
}
