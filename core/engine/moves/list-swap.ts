import { type ListVariable, NONE } from "../variables/list-variable.ts";
import type { Move } from "./move.ts";

/** Two elements trade places. One of them may be unassigned. */
export class ListSwapMove implements Move {
  private first = NONE;
  private second = NONE;
  private readonly single = new Int32Array(1);

  constructor(private readonly lists: ListVariable) {}

  set(first: number, second: number): this {
    this.first = first;
    this.second = second;
    return this;
  }

  apply(): boolean {
    const { lists, first, second } = this;
    const firstOwner = lists.ownerOf[first];
    const secondOwner = lists.ownerOf[second];
    const firstPosition = lists.positionOf[first];
    const secondPosition = lists.positionOf[second];
    if (first === second || (firstOwner === NONE && secondOwner === NONE)) return false;
    this.put(second, firstOwner, firstPosition);
    this.put(first, secondOwner, secondPosition);
    // Within one list, the second put took `second` for gone.
    if (firstOwner === secondOwner) this.put(second, firstOwner, firstPosition);
    return true;
  }

  private put(element: number, owner: number, position: number): void {
    if (owner === NONE) return;
    this.single[0] = element;
    this.lists.replace(owner, position, position + 1, this.single, 1);
  }
}
