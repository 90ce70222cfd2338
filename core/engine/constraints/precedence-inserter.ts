import { Inserter } from "../model/inserter.ts";
import type { ModelFacts } from "../model/model.ts";
import type { Arcs } from "../precedence/arcs.ts";
import { costScaleOf, type ScheduleObjective } from "../precedence/objective.ts";
import type { Schedule } from "../precedence/schedule.ts";
import type { Shortlist } from "../variables/shortlist.ts";

/** Offers the positions that close no cycle, ranked by the longest path that would run through the element. */
export class PrecedenceInserter extends Inserter {
  private readonly isAncestor: Uint8Array;
  private readonly isDescendant: Uint8Array;
  private readonly pending: Int32Array;

  constructor(
    private readonly facts: ModelFacts,
    private readonly schedule: Schedule,
    private readonly objective: ScheduleObjective,
  ) {
    const { count } = schedule.graph;
    super(count, [{ weight: 4, keys: schedule.graph.shortestTails().map((tail) => -tail) }]);
    this.isAncestor = new Uint8Array(count + 1);
    this.isDescendant = new Uint8Array(count + 1);
    this.pending = new Int32Array(count + 1);
  }

  offer(element: number, shortlist: Shortlist): void {
    const { schedule, isAncestor, isDescendant } = this;
    const { graph, ends } = schedule;
    const { lists, ownership } = this.facts;
    this.markReachable(element, graph.predecessors, -1, isAncestor);
    this.markReachable(element, graph.successors, 1, isDescendant);
    const ready = schedule.readyOf(element);
    const rest = schedule.tailOf(element) - graph.shortestDurations[element];
    graph.candidates[element].forEach((owner, choice) => {
      const items = lists.items[owner];
      for (let position = ownership.frozenCounts[owner]; position <= lists.lengths[owner]; position++) {
        const previous = position > 0 ? items[position - 1] : graph.count;
        const next = position < lists.lengths[owner] ? items[position] : graph.count;
        if (isDescendant[previous] === 1) break;
        if (isAncestor[next] === 1) continue;
        const start = Math.max(ready, ends[previous] + graph.timing.setup(owner, previous, element));
        const after = Math.max(rest, graph.timing.setup(owner, element, next) + schedule.tailOf(next));
        shortlist.offer(start + graph.durations[element][choice] + after, owner, position);
      }
    });
  }

  override costScale(): number {
    return costScaleOf(this.objective, this.schedule.graph.meanDuration);
  }

  private markReachable(from: number, arcs: Arcs, direction: number, marks: Uint8Array): void {
    const { pending } = this;
    const none = this.schedule.graph.count;
    marks.fill(0);
    marks[none] = 1;
    pending[0] = from;
    for (let size = 1; size > 0; ) {
      const element = pending[--size];
      for (let arc = arcs.first[element]; arc <= arcs.first[element + 1]; arc++) {
        const other = arc < arcs.first[element + 1] ? arcs.targets[arc] : this.schedule.neighbourOf(element, direction);
        if (marks[other] === 0) pending[size++] = other;
        marks[other] = 1;
      }
    }
    marks[none] = 0;
  }
}
