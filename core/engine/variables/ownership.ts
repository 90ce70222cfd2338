import { checkedIndex, guarded, HookError } from "./hook-error.ts";
import type { ListHooks } from "./hooks.ts";
import type { ListVariable } from "./list-variable.ts";

const MOST_BANS = 2 ** 24;

/** Which owners may hold which elements, and which heads of lists are frozen: the one relation that all obey. */
export class Ownership {
  /** For each element, the owners that may hold it, or `undefined` when any may. */
  readonly candidates: (readonly number[] | undefined)[];
  readonly frozenCounts: Int32Array;
  /** 1 for an owner whose list another chain is working on. It may hold nothing new, and give nothing up. */
  readonly locked: Uint8Array;
  /** Nothing is restricted, frozen or locked. */
  isFree = false;
  /** For each distinct list of candidates and each owner, 1 if it is not among them; empty when too large. */
  private readonly bans: Uint8Array;
  private readonly banRows: Int32Array;

  constructor(candidates: (readonly number[] | undefined)[], frozenCounts: Int32Array) {
    this.candidates = candidates;
    this.frozenCounts = frozenCounts;
    this.locked = new Uint8Array(frozenCounts.length);
    const distinct = [...new Set(candidates)];
    const width = frozenCounts.length;
    const isWorthIt = distinct.length * width <= MOST_BANS && distinct.some((owners) => (owners?.length ?? 0) > 2);
    const rows = new Map(isWorthIt ? distinct.map((owners, index) => [owners, index * width]) : []);
    this.bans = new Uint8Array(rows.size * width);
    this.banRows = Int32Array.from(isWorthIt ? candidates : [], (owners) => rows.get(owners) ?? 0);
    for (const [owners, row] of rows) {
      if (owners !== undefined) this.bans.fill(1, row, row + width);
      for (const owner of owners ?? []) this.bans[row + owner] = 0;
    }
    this.lockAllBut(undefined);
  }

  /** With `undefined`, nothing is locked. */
  lockAllBut(isOpen: readonly boolean[] | undefined): void {
    for (const owner of this.locked.keys()) this.locked[owner] = isOpen === undefined || isOpen[owner] ? 0 : 1;
    const isOpenToAll = this.candidates.every((owners) => owners === undefined);
    this.isFree = isOpen === undefined && isOpenToAll && this.frozenCounts.every((count) => count === 0);
  }

  allows(element: number, owner: number): boolean {
    if (this.locked[owner] === 1) return false;
    if (this.bans.length > 0) return this.bans[this.banRows[element] + owner] === 0;
    const owners = this.candidates[element];
    return owners === undefined || owners.includes(owner);
  }

  /** Whether the changes since the last commit keep to the relation. */
  permitsChanges(lists: ListVariable): boolean {
    if (this.isFree) return true;
    for (let index = 0; index < lists.touched.size; index++) {
      const owner = lists.touched.members[index];
      const items = lists.items[owner];
      const frozen = this.frozenCounts[owner];
      if (lists.lengths[owner] < frozen || this.locked[owner] === 1) return false;
      for (let at = 0; at < frozen; at++) if (items[at] !== lists.savedItems[owner][at]) return false;
      for (let at = frozen; at < lists.lengths[owner]; at++) if (!this.allows(items[at], owner)) return false;
    }
    return true;
  }
}

export function readOwnership<Solution>(
  { elementOwnerFn, frozenCountFn }: ListHooks<Solution>,
  solution: Solution,
  startingLists: readonly (readonly number[])[],
  elementCount: number,
): Ownership {
  const ownersOf = guarded("elementOwnerFn", (element: number) => {
    const owners = elementOwnerFn?.(solution, element);
    if (owners === undefined || owners === null) return undefined;
    const list = typeof owners === "number" ? [owners] : owners;
    for (const owner of list) checkedIndex("elementOwnerFn", owner, startingLists.length);
    return list;
  });
  const frozenCountOf = guarded("frozenCountFn", (list: readonly number[], owner: number) => {
    const count = frozenCountFn?.(solution, owner) ?? 0;
    if (Number.isInteger(count) && count >= 0 && count <= list.length) return count;
    throw new HookError("frozenCountFn", `it gave ${count} for a starting list of ${list.length}`);
  });
  return new Ownership(
    Array.from({ length: elementCount }, (_, element) => ownersOf(element)),
    Int32Array.from(startingLists, frozenCountOf),
  );
}
