import type { RouteNetwork } from "../model/route-network.ts";
import type { Phase } from "../search/phase.ts";
import type { Search } from "../search/search.ts";
import { NONE } from "../variables/list-variable.ts";
import { inserterOf } from "./placer.ts";
import { Savings } from "./savings.ts";

const SAVINGS_PER_STEP = 500;
/** Each segment works the savings out anew, which may take all its time. So it then gets through a share of them. */
const MOST_REBUILDS = 4;

/**
 * Clarke and Wright's savings (1964): each element starts as a route, and routes are joined end to end, the largest
 * saving first. They then go to the owners with empty lists; what is left over stays for insertion.
 */
export class ClarkeWrightPhase implements Phase {
  readonly isConstruction = true;
  private savings: Savings | undefined;
  /** The route that each element is in. */
  private routes: (number[] | undefined)[] = [];
  private cursor = 0;

  constructor(
    private readonly search: Search,
    private readonly network: RouteNetwork,
  ) {}

  start(): void {
    this.routes = [];
    this.cursor = 0;
  }

  step(): boolean {
    const { model } = this.search;
    const isRebuilt = this.savings === undefined;
    this.savings ??= new Savings(model, this.network, inserterOf(model).wantedCount);
    const { savings } = this;
    const stride = isRebuilt ? Math.ceil(savings.count / MOST_REBUILDS) : SAVINGS_PER_STEP;
    const end = this.search.isHurried ? savings.count : Math.min(savings.count, this.cursor + stride);
    for (; this.cursor < end; this.cursor++) this.join(savings, savings.fromAt(this.cursor), savings.toAt(this.cursor));
    if (end < savings.count) return true;
    this.handOut(savings);
    this.search.commit();
    this.savings = undefined;
    return false;
  }

  save(): unknown {
    return { cursor: this.cursor, routes: [...new Set(this.routes)].flatMap((route) => (route ? [[...route]] : [])) };
  }

  restore(state: unknown): void {
    const { cursor, routes } = state as { cursor: number; routes: number[][] };
    this.cursor = cursor;
    for (const route of routes) for (const element of route) this.routes[element] = route;
  }

  private join(savings: Savings, from: number, to: number): void {
    const { routes } = this;
    const depot = savings.homes[from];
    const head = routes[from] ?? [from];
    const tail = routes[to] ?? [to];
    if (head === tail) return;
    const { isReversible } = savings.depots[depot];
    const endsRight = head.at(-1) === from;
    const startsRight = tail[0] === to;
    if (!(endsRight || (isReversible && head[0] === from)) || !(startsRight || (isReversible && tail.at(-1) === to)))
      return;
    const joined = (endsRight ? head : head.toReversed()).concat(startsRight ? tail : tail.toReversed());
    if (!savings.isDrivable(depot, joined) && !(isReversible && savings.isDrivable(depot, joined.reverse()))) return;
    for (const element of joined) routes[element] = joined;
  }

  /** The routes that few owners may take choose first, and then the longest. */
  private handOut(savings: Savings): void {
    const { model, ownRules } = this.search;
    const { lists, ownership } = model;
    // Savings do not see a user's hard rules beside a stock model, so a route is cut short until it keeps them.
    const heedsRules = ownRules.exist && inserterOf(model).isExact;
    const routes = [...savings.homes.keys()]
      .filter((element) => savings.homes[element] !== NONE)
      .map((element) => this.routes[element] ?? [element]);
    const isBound = (route: number[]): number => Number(route.some((element) => ownership.candidates[element]));
    for (const route of [...new Set(routes)].sort((a, b) => isBound(b) - isBound(a) || b.length - a.length)) {
      const owner = savings.takeOwner(savings.homes[route[0]], route);
      if (owner === NONE) continue;
      const least = heedsRules ? ownRules.share().hard : 0;
      lists.setList(owner, route);
      while (heedsRules && ownRules.share().hard < least && lists.lengths[owner] > 0)
        lists.remove(owner, lists.lengths[owner] - 1, 1);
    }
  }
}
