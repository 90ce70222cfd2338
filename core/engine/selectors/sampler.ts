import type { ModelFacts } from "../model/model.ts";
import type { SubList } from "../moves/sublist.ts";
import { type ListVariable, NONE } from "../variables/list-variable.ts";
import type { Random } from "../variables/random.ts";

const TRIES = 8;
/** How often a destination is drawn by owner rather than by element, which is how an empty list is reached. */
const BY_OWNER_RATE = 0.15;

/** The random draws that selectors share. */
export class Sampler {
  readonly lists: ListVariable;
  /** The last destination drawn. */
  owner = NONE;
  position = 0;

  constructor(
    readonly facts: ModelFacts,
    readonly random: Random,
  ) {
    this.lists = facts.lists;
  }

  anyElement(): number {
    return this.random.below(this.lists.elementCount);
  }

  /** `NONE` when a few tries find only unassigned ones. */
  assignedElement(): number {
    for (let attempt = 0; attempt < TRIES; attempt++) {
      const element = this.anyElement();
      if (this.lists.ownerOf[element] !== NONE) return element;
    }
    return NONE;
  }

  /** One of the element's `limit` nearest, the nearer the likelier. */
  neighbourOf(element: number, limit: number): number {
    const { neighbours } = this.facts;
    if (neighbours === undefined || neighbours.count === 0) return NONE;
    const rank = Math.floor(this.random.fraction() ** 2 * Math.min(limit, neighbours.count));
    return neighbours.elements[neighbours.rowOf(element) + rank];
  }

  /** An element that stands with an owner who may hold this one; perhaps `NONE`. */
  partnerFor(element: number): number {
    if (this.facts.ownership.candidates[element] === undefined) return this.anyElement();
    const owner = this.ownerFor(element);
    const length = owner === NONE ? 0 : this.lists.lengths[owner];
    return length === 0 ? NONE : this.lists.items[owner][this.random.below(length)];
  }

  /** Draws a position with an owner who may hold the element. False when there is none. */
  drawDestination(element: number): boolean {
    const isFree = this.facts.ownership.candidates[element] === undefined;
    if (isFree && !this.random.chance(BY_OWNER_RATE) && this.drawBeside(this.anyElement())) return true;
    this.owner = this.ownerFor(element);
    if (this.owner === NONE) return false;
    this.position = this.random.between(0, this.lists.lengths[this.owner]);
    return true;
  }

  /** Draws the position before or after an element. False when it is in no list. */
  drawBeside(element: number): boolean {
    if (element === NONE || this.lists.ownerOf[element] === NONE) return false;
    this.owner = this.lists.ownerOf[element];
    this.position = this.lists.positionOf[element] + this.random.below(2);
    return true;
  }

  /** Draws a run that holds the element. False when it is in no list, or in one that is too short. */
  drawSubList(element: number, smallest: number, largest: number, into: SubList): boolean {
    const { lists, random } = this;
    const owner = element === NONE ? NONE : lists.ownerOf[element];
    if (owner === NONE || lists.lengths[owner] < smallest) return false;
    const size = random.between(smallest, Math.min(largest, lists.lengths[owner]));
    const position = lists.positionOf[element];
    const start = random.between(Math.max(0, position - size + 1), Math.min(position, lists.lengths[owner] - size));
    into.set(owner, start, start + size);
    return true;
  }

  private ownerFor(element: number): number {
    const owners = this.facts.ownership.candidates[element];
    if (owners === undefined) return this.random.below(this.lists.ownerCount);
    return owners.length === 0 ? NONE : owners[this.random.below(owners.length)];
  }
}
