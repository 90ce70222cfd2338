// Brings the order of all operations close to that of time. The sort is stable, so the order still respects all arcs.
import { mergeSort } from "./merge-sort";
import { schedule } from "./schedule";
import { Operation } from "./shop";

/** With more in one bucket, times are too uneven for buckets alone, as when the shop stands still for a year. */
const MOST_IN_BUCKET = 48;

let buckets = changetype<StaticArray<i32>>(0);
/** For each rank, its bucket. */
let keys = changetype<StaticArray<i32>>(0);

/** By earliest ends or, if not `byEnds`, by latest starts. Those times must be up to date, and within `span`. */
export function sortByTime(byEnds: bool, span: f64): void {
  const order = schedule.order;
  const sorted = schedule.scratch;
  const count = order.length;
  if (!buckets) {
    buckets = new StaticArray<i32>(count + 1);
    keys = new StaticArray<i32>(count);
  }
  memory.fill(changetype<usize>(buckets), 0, 4 * (count + 1));
  const perTime = span > 0 ? f64(count - 1) / span : 0;
  for (let rank = 0; rank < count; rank++) {
    const key = max(0, min(count - 1, i32((byEnds ? order[rank].end : span - order[rank].tail) * perTime)));
    keys[rank] = key;
    buckets[key + 1]++;
  }
  let fullest = 0;
  for (let key = 1; key <= count; key++) {
    fullest = max(fullest, buckets[key]);
    buckets[key] += buckets[key - 1];
  }
  for (let rank = 0; rank < count; rank++) sorted[buckets[keys[rank]]++] = order[rank];
  schedule.order = sorted;
  schedule.scratch = order;
  if (fullest > MOST_IN_BUCKET)
    mergeSort(
      sorted,
      order,
      0,
      count,
      byEnds ? offsetof<Operation>("end") : offsetof<Operation>("tail"),
      byEnds ? 1 : -1,
    );
  for (let rank = 0; rank < count; rank++) sorted[rank].rank = rank;
}
