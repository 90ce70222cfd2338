import type { Model } from "../../model/model.ts";
import { NONE } from "../../variables/list-variable.ts";

export type Lists = readonly (readonly number[])[];

/** How many elements are followed, in the first plan, by one that is not beside them in the second. */
export function legsApart(first: Lists, second: Lists): number {
  const links = new Links(second);
  return first.reduce((sum, route) => sum + links.countNewLegs(route), 0);
}

/** Where each element stands in a plan. */
export class Links {
  readonly owners: number[] = [];
  private readonly positions: number[] = [];

  constructor(readonly lists: Lists) {
    lists.forEach((route, owner) => {
      route.forEach((element, position) => {
        this.owners[element] = owner;
        this.positions[element] = position;
      });
    });
  }

  countNewLegs(route: readonly number[]): number {
    let count = 0;
    route.forEach((element, at) => {
      const own = this.lists[this.owners[element]];
      const position = this.positions[element];
      if (own === undefined || (own[position + 1] !== route[at + 1] && own[position - 1] !== route[at + 1])) count++;
    });
    return count;
  }
}

/** An unused owner for the route: one like the first of `preferred` if there is one, or else any of them that can. */
export function findTaker(
  { network, ownership }: Model,
  lists: Lists,
  route: readonly number[],
  preferred: number[],
): number {
  const classes = network?.vehicleClasses ?? [];
  const alike = lists.findIndex((list, owner) => list.length === 0 && classes[owner] === classes[preferred[0]]);
  const canTake = (owner: number): boolean =>
    lists[owner].length === 0 &&
    route.every((element) => ownership.allows(element, owner)) &&
    network?.isFeasible(owner, route) !== false;
  return alike === NONE ? (preferred.find(canTake) ?? NONE) : alike;
}
