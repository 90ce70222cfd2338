import type { ModelFacts } from "../model/model.ts";
import type { Arcs } from "../precedence/arcs.ts";
import type { PrecedenceGraph } from "../precedence/graph.ts";
import { IndexSet } from "../variables/index-set.ts";
import { NONE } from "../variables/list-variable.ts";
import type { Move } from "./move.ts";

/** Keeps the move cheap where the whole shop is one assembly. */
const MOST_SHIFTED = 200;

/**
 * Moves an element and all that its arcs tie it to through time by one amount, each to the matching position in its
 * own list. Overtaking on one machine alone rarely pays, because the job then waits at the next.
 */
export class JobShiftMove implements Move {
  private element = NONE;
  private shift = 0;
  private isWholeJob = false;
  private readonly shifted: IndexSet;

  /** `ends` are those of the committed schedule. */
  constructor(
    private readonly facts: ModelFacts,
    private readonly graph: PrecedenceGraph,
    private readonly ends: Float64Array,
  ) {
    this.shifted = new IndexSet(graph.count);
  }

  /** Short of the whole job, a shift to earlier takes the element's ancestors along, and to later its descendants. */
  set(element: number, shift: number, isWholeJob: boolean): this {
    this.element = element;
    this.shift = shift;
    this.isWholeJob = isWholeJob;
    return this;
  }

  apply(): boolean {
    const { shifted, graph, shift } = this;
    shifted.clear();
    shifted.add(this.element);
    for (let index = 0; index < shifted.size && shifted.size < MOST_SHIFTED; index++) {
      if (this.isWholeJob || shift < 0) this.follow(graph.predecessors, shifted.members[index]);
      if (this.isWholeJob || shift > 0) this.follow(graph.successors, shifted.members[index]);
    }
    for (let index = 0; index < shifted.size; index++) this.slide(shifted.members[index]);
    return this.facts.lists.touched.size > 0;
  }

  private follow(arcs: Arcs, element: number): void {
    for (let arc = arcs.first[element]; arc < arcs.first[element + 1]; arc++) this.shifted.add(arcs.targets[arc]);
  }

  private slide(element: number): void {
    const { lists, ownership } = this.facts;
    const { ends, shifted } = this;
    const owner = lists.ownerOf[element];
    const from = lists.positionOf[element];
    if (owner === NONE || from < ownership.frozenCounts[owner]) return;
    const items = lists.items[owner];
    const end = ends[element] + this.shift;
    let to = from;
    while (to > ownership.frozenCounts[owner] && ends[items[to - 1]] > end && !shifted.has(items[to - 1])) to--;
    while (to + 1 < lists.lengths[owner] && to >= from && ends[items[to + 1]] < end && !shifted.has(items[to + 1]))
      to++;
    if (to === from) return;
    lists.unassign(element);
    lists.insert(owner, to, element);
  }
}
