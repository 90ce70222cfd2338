// Each operation has one cause: what it waits for. A job's cost for each time unit flows back along the causes. So an
// operation's flow is what its delay costs at least, which lets a trial give up long before it has timed everything.
import { larger } from "../memory";
import { schedule } from "../schedule";
import { none, nowhere, Operation, shop } from "../shop";
import { predecessorUntil, readyOf } from "../times";
import { window } from "./window";

/** A flow that only marks a path as worth a move. */
const TRICKLE = 1e-12;

/** The operations with a flow that wait for their machine or could take another. No move of the others gains at once. */
@unmanaged
class Critical {
  operations: StaticArray<Operation>;
  count: i32;
}

export const critical = changetype<Critical>(memory.data(offsetof<Critical>()));

/** With `forTies`, the paths to all late jobs and to the makespan are critical, whatever the objective. */
export function traceFlows(forTies: bool): void {
  const order = schedule.order;
  for (let rank = window.first; rank < window.end; rank++) order[rank].details.flow = order[rank].details.outerFlow;
  for (let at = 0; at < shop.groups.length; at++) {
    const group = shop.groups[at];
    const last = group.lastMember();
    if (last.rank >= window.end) continue;
    const matters = group.isLateAt(last.end) ? forTies || group.isPriced : forTies && at === shop.groups.length - 1;
    group.cause = last;
    last.details.flow += group.slopeAt(last.end) + (matters ? TRICKLE : 0);
  }
  for (let at = 0; at < shop.datedCount; at++)
    if (shop.dated[at].details.miss > 0) shop.dated[at].details.flow += TRICKLE;
  critical.count = 0;
  for (let rank = window.end - 1; rank >= window.first; rank--) {
    const operation = order[rank];
    const details = operation.details;
    details.cause = none;
    if (details.flow === 0) continue;
    const ready = readyOf(operation);
    const free = operation.before.end + details.setup;
    const cause = free >= ready ? operation.before : predecessorUntil(operation, ready);
    if (rank < window.moveEnd && operation.machine !== nowhere && (free >= ready || details.choiceCount > 1))
      critical.operations[critical.count++] = operation;
    // One that waits for a shift long enough for it can take some delay.
    if (!details.pauses && operation.end > larger(free, ready) + operation.duration) {
      cause.details.flow += TRICKLE;
      continue;
    }
    details.cause = cause;
    cause.details.flow += details.flow;
  }
  none.details.flow = 0;
}

/** Notes, or forgets, what flows into a window that has been narrowed after tracing all. */
export function noteOuterFlows(keeps: bool): void {
  const order = schedule.order;
  for (let rank = window.first; rank < window.end; rank++) order[rank].details.outerFlow = 0;
  for (let rank = window.end; keeps && rank < order.length; rank++) {
    const details = order[rank].details;
    if (details.cause.rank >= window.first && details.cause.rank < window.end)
      details.cause.details.outerFlow += details.flow;
  }
}
