// An order that was made without the timetable's rules strays from that of time once they apply. A task that has to wait
// then keeps its machine idle, which holds up others, and so on. Looking ahead stops that.
import { LOOK_AHEAD } from "../parameters";
import { reserve, time } from "./place";
import { Task, timetable } from "./task";
import { trial } from "./trial";

/** Each look has a number, by which a machine knows that it has been met in it. */
let look = 0;

/** Of the next tasks, brings the one that can start first to the front. On its machine it may only fill a gap. */
export function lookAhead(): void {
  const order = timetable.order;
  const front = trial.front;
  if (order[front].nextInBlock !== order[front]) return;
  look++;
  let chosen = front;
  let earliest = Infinity;
  for (let position = front; position < min(front + LOOK_AHEAD, order.length); position++) {
    const task = order[position];
    const station = task.mode.station;
    const isFirst = !station.takesTurns || station.metIn !== look;
    const isReady = isNext(task);
    if (isReady) {
      time(task);
      reserve(task, true);
    }
    if (isFirst) {
      station.metIn = look;
      station.idleUntil = isReady && !task.isFrozen ? task.start - task.setup : 0;
    }
    if (!isReady || task.start >= earliest || (!isFirst && task.end > station.idleUntil)) continue;
    earliest = task.start;
    chosen = position;
  }
  const task = order[chosen];
  for (let position = chosen; position >= front; position--) {
    order[position] = position > front ? order[position - 1] : task;
    order[position].position = position;
  }
}

function isNext(task: Task): bool {
  for (let link = task.predecessors; link; link = link.nextIn) if (link.from.position >= trial.front) return false;
  const lastFrozen = task.mode.station.lastFrozen;
  return task.nextInBlock === task && (!lastFrozen || task.isFrozen || lastFrozen.position < trial.front);
}
