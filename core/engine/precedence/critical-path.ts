import { type ListVariable, NONE } from "../variables/list-variable.ts";
import type { Random } from "../variables/random.ts";
import type { PrecedenceGraph } from "./graph.ts";

/** The chain of elements that holds one element up, each waiting for the next. */
export class CriticalPath {
  /** Latest first. */
  readonly elements: Int32Array;
  /** 1 where the element waits for the one before it in its list, rather than for a predecessor. */
  readonly waitsForOwner: Uint8Array;
  length = 0;

  /** `ends` must be those of the lists as they stand when a path is traced. `random` breaks ties. */
  constructor(
    private readonly graph: PrecedenceGraph,
    private readonly lists: ListVariable,
    private readonly ends: Float64Array,
    private readonly random: Random,
  ) {
    this.elements = new Int32Array(graph.count);
    this.waitsForOwner = new Uint8Array(graph.count);
  }

  /** The one of these that ends last. */
  latestOf(elements: ArrayLike<number>): number {
    const { ends } = this;
    let latest = elements[0];
    for (let index = 1, ties = 1; index < elements.length; index++) {
      const element = elements[index];
      if (ends[element] < ends[latest]) continue;
      ties = ends[element] > ends[latest] ? 1 : ties + 1;
      if (ties === 1 || this.random.below(ties) === 0) latest = element;
    }
    return latest;
  }

  trace(last: number): void {
    const { ends, elements, waitsForOwner } = this;
    const { ownerOf, positionOf, items } = this.lists;
    const { timing, predecessors } = this.graph;
    const { first, targets, waits } = predecessors;
    let length = 0;
    for (let element = last; element !== NONE; length++) {
      elements[length] = element;
      waitsForOwner[length] = 0;
      let cause = NONE;
      let ready = timing.releases[element];
      for (let arc = first[element]; arc < first[element + 1]; arc++) {
        if (ends[targets[arc]] + waits[arc] < ready) continue;
        cause = targets[arc];
        ready = ends[cause] + waits[arc];
      }
      const owner = ownerOf[element];
      if (owner !== NONE && positionOf[element] > 0) {
        const previous = items[owner][positionOf[element] - 1];
        const free = timing.setupEnd(owner, element, ends[previous], timing.setup(owner, previous, element));
        if (free > ready || (free === ready && (cause === NONE || this.random.chance(0.5)))) {
          cause = previous;
          waitsForOwner[length] = 1;
        }
      }
      element = cause;
    }
    this.length = length;
  }
}
