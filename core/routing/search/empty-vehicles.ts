import { type ListVariable, NONE } from "../../engine/variables/list-variable.ts";

/** Finds the first unused vehicle of each class. Those of one class are alike, so no other need be tried. */
export class EmptyVehicles {
  readonly classCount: number;
  readonly members: number[][] = [];
  private readonly ranks: Int32Array;
  /** No member of the class before this rank is empty. */
  private readonly cursors: Int32Array;

  constructor(
    private readonly lists: ListVariable,
    readonly classes: Int32Array,
    private readonly locked: Uint8Array,
  ) {
    this.ranks = classes.map((vehicleClass, owner) => {
      this.members[vehicleClass] ??= [];
      return this.members[vehicleClass].push(owner) - 1;
    });
    this.classCount = this.members.length;
    this.cursors = new Int32Array(this.classCount);
  }

  noteEmpty(owner: number): void {
    const vehicleClass = this.classes[owner];
    if (this.ranks[owner] < this.cursors[vehicleClass]) this.cursors[vehicleClass] = this.ranks[owner];
  }

  /** Notes the lists that have been emptied since the last score. */
  catchUp(): void {
    const { stale, lengths } = this.lists;
    for (let index = 0; index < stale.size; index++)
      if (lengths[stale.members[index]] === 0) this.noteEmpty(stale.members[index]);
  }

  firstOf(vehicleClass: number): number {
    const members = this.members[vehicleClass];
    const { lengths } = this.lists;
    let rank = this.cursors[vehicleClass];
    while (rank < members.length && lengths[members[rank]] + this.locked[members[rank]] > 0) rank++;
    this.cursors[vehicleClass] = rank;
    return rank < members.length ? members[rank] : NONE;
  }
}
