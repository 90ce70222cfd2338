import { type ListVariable, NONE } from "../variables/list-variable.ts";
import type { Move } from "./move.ts";

/** Moves one element to another position, in its own list or another. It may come from, or go to, no list. */
export class ListChangeMove implements Move {
  private element = NONE;
  private owner = NONE;
  private position = 0;

  constructor(private readonly lists: ListVariable) {}

  /** `position` counts in the list as it stands: the element goes before what is there now. */
  set(element: number, owner: number, position: number): this {
    this.element = element;
    this.owner = owner;
    this.position = position;
    return this;
  }

  apply(): boolean {
    const { lists, element, owner } = this;
    const from = lists.ownerOf[element];
    const position = from === owner && lists.positionOf[element] < this.position ? this.position - 1 : this.position;
    if (from === owner && (owner === NONE || position === lists.positionOf[element])) return false;
    if (from !== NONE) lists.unassign(element);
    if (owner !== NONE) lists.insert(owner, position, element);
    return true;
  }
}
