import type { Model } from "../../engine/model/model.ts";
import { NONE } from "../../engine/variables/list-variable.ts";
import type { Fleet } from "./fleet.ts";
import { depotKey } from "./solution.ts";

export type Lists = readonly (readonly number[])[];

/** How many visits are followed, in the first plan, by one that is not beside them in the second. */
export function legsApart(first: Lists, second: Lists, visitCount: number): number {
  const links = new Links(visitsOf(second, visitCount));
  return visitsOf(first, visitCount).reduce((sum, route) => sum + links.countNewLegs(route), 0);
}

/** The routes without their reloads, whose numbers mean nothing from one plan to the next. */
export function visitsOf(lists: Lists, visitCount: number): number[][] {
  return lists.map((route) => route.filter((stop) => stop < visitCount));
}

/** Routes that were taken from several plans may share a reload. This numbers them anew, apart from the frozen ones. */
export function reissueReloads(lists: Lists, { problem, reloads, stocks }: Fleet): number[][] {
  const frozenIn = (owner: number): number => problem.vehicles[owner].frozenStops;
  const taken = new Set(lists.flatMap((route, owner) => route.slice(0, frozenIn(owner))));
  const reissue = (stop: number): number[] => {
    const { first, end } = stocks.get(depotKey(reloads[stop - problem.visits.length])) ?? { first: 0, end: 0 };
    let free = first;
    while (taken.has(free)) free++;
    if (free >= end) return [];
    taken.add(free);
    return [free];
  };
  return lists.map((route, owner) =>
    route.flatMap((stop, at) => (stop < problem.visits.length || at < frozenIn(owner) ? stop : reissue(stop))),
  );
}

/** Where each visit stands in a plan. */
export class Links {
  readonly owners: number[] = [];
  private readonly positions: number[] = [];

  constructor(readonly lists: Lists) {
    lists.forEach((route, owner) => {
      route.forEach((visit, position) => {
        this.owners[visit] = owner;
        this.positions[visit] = position;
      });
    });
  }

  countNewLegs(route: readonly number[]): number {
    let count = 0;
    route.forEach((visit, at) => {
      const own = this.lists[this.owners[visit]];
      const position = this.positions[visit];
      if (own === undefined || (own[position + 1] !== route[at + 1] && own[position - 1] !== route[at + 1])) count++;
    });
    return count;
  }
}

/**
 * An unused vehicle for the route of `owner`: one of its kind if there is one, or else any of `others` that can drive it.
 * A route that has been begun stays with its own.
 */
export function findTaker(
  { network, ownership }: Model,
  lists: Lists,
  route: readonly number[],
  owner: number,
  others: number[],
): number {
  if (ownership.frozenCounts[owner] > 0) return lists[owner].length === 0 ? owner : NONE;
  const kinds = network?.vehicleClasses ?? [];
  const alike = lists.findIndex((list, other) => list.length === 0 && kinds[other] === kinds[owner]);
  const canTake = (other: number): boolean =>
    lists[other].length + ownership.frozenCounts[other] === 0 &&
    route.every((stop) => ownership.allows(stop, other)) &&
    network?.isFeasible(other, route) !== false;
  return alike === NONE ? (others.find(canTake) ?? NONE) : alike;
}
