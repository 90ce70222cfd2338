import { NONE } from "../variables/list-variable.ts";

/** Positions `start` to `end - 1` of one owner's list. */
export class SubList {
  owner = NONE;
  start = 0;
  end = 0;

  get size(): number {
    return this.end - this.start;
  }

  set(owner: number, start: number, end: number): void {
    this.owner = owner;
    this.start = start;
    this.end = end;
  }
}
