// Simulated annealing on the order of jobs. A cursor runs through the order, and each move leaves the jobs before it in place.
import { below, between, chance, seed } from "../../../kernel/random";
import { exchange } from "../describe";
import { drawLimit } from "../metropolis";
import { JOB_TRADE_RATE, LINE_SPEED, TRIES_AT_POSITION } from "../parameters";
import { NOISE } from "../record";
import { none, shop } from "../shop";
import { clearMachines, laneCount, listMachines, Progress, placed, placeJob } from "./decoder";
import { Job, jobs } from "./jobs";
import { packLine } from "./line";

/** A trial compares its outlook with that of the current order after every so many jobs. */
const CHECK_BITS = 2;

const atCursor = changetype<Progress>(memory.data(offsetof<Progress>()));
/** For each check: what the jobs so far cost, plus what the machines' being busy until now costs the later ones. */
let outlooks = changetype<StaticArray<f64>>(0);
let trialOutlooks = changetype<StaticArray<f64>>(0);
/** For each check and machine, that cost for each time unit: the flow of annealing/critical.ts. */
let flows = changetype<StaticArray<f32>>(0);
let cost: f64 = 0;
/** All but a plain line needs its operations linked, to be timed. */
let needsLinks = false;
/** How many jobs the walk has placed. */
let effort: f64 = 0;

/** The makespan of the order in the exchange. A `rebuild` must follow. */
export function spanOfJobs(): f64 {
  begin();
  decode();
  return placed.makespan;
}

/** Takes the order from the exchange and leaves it there, and its schedule in the machines. Returns the steps made. */
export function reorderJobs(randomSeed: u32, steps: i32, mostEffort: f64, temperature: f64): i32 {
  begin();
  seed(randomSeed);
  const order = jobs.order;
  let made = 0;
  effort = 0;
  const mostJobs = (mostEffort * order.length * (needsLinks ? 1 : LINE_SPEED)) / shop.operations.length;
  for (let first = below(order.length - 1); made < steps && effort < mostJobs; first = 0) {
    assess();
    for (let cursor = 0; cursor < order.length - 1 && made < steps && effort < mostJobs; cursor++) {
      atCursor.copy(placed, needsLinks);
      for (let tries = cursor < first ? 0 : min(TRIES_AT_POSITION, steps - made); tries > 0; tries--, made++)
        tryMove(cursor, NOISE * abs(cost) + drawLimit(temperature));
      placeJob(order[cursor], needsLinks);
    }
  }
  decode();
  listMachines();
  for (let at = 0; at < order.length; at++) exchange[at] = order[at].index;
  return made;
}

function begin(): void {
  const count = jobs.order.length;
  if (!outlooks) {
    placed.prepare();
    atCursor.prepare();
    outlooks = new StaticArray<f64>((count >> CHECK_BITS) + 1);
    trialOutlooks = new StaticArray<f64>(outlooks.length);
    flows = new StaticArray<f32>((outlooks.length + 1) * laneCount());
    needsLinks = !packLine();
  }
  for (let at = 0; at < count; at++) jobs.order[at] = jobs.byIndex[exchange[at]];
}

function decode(): void {
  clearMachines();
  for (let at = 0; at < jobs.order.length; at++) placeJob(jobs.order[at], true);
}

/** Works out the cost, flows and outlooks of the order, and leaves the machines empty. */
function assess(): void {
  decode();
  traceFlows();
  clearMachines();
  cost = finish(0, jobs.order.length, Infinity);
  keepOutlooks(0);
  clearMachines();
}

function traceFlows(): void {
  const width = laneCount();
  const row = outlooks.length * width;
  for (let index = 0; index < width; index++) flows[row + index] = 0;
  for (let index = 0; index < shop.operations.length; index++) shop.operations[index].details.flow = 0;
  for (let at = 0; at < shop.groups.length; at++) {
    const last = shop.groups[at].lastMember();
    last.details.flow += shop.groups[at].slopeAt(last.end);
  }
  for (let position = jobs.order.length - 1; position >= 0; position--) {
    const operations = jobs.order[position].operations;
    for (let at = operations.length - 1; at >= 0; at--) {
      const operation = operations[at];
      const details = operation.details;
      details.cause.details.flow += details.flow;
      if (details.choices)
        flows[row + operation.machine.lane] = details.cause === operation.before ? f32(details.flow) : 0;
    }
    if (isCheck(position))
      for (let index = 0; index < width; index++) flows[(position >> CHECK_BITS) * width + index] = flows[row + index];
  }
  none.details.flow = 0;
}

function isCheck(position: i32): bool {
  return (position & ((1 << CHECK_BITS) - 1)) === 0;
}

function tryMove(cursor: i32, limit: f64): void {
  const room = jobs.order.length - 1 - cursor;
  const other = cursor + drawReach(room);
  const trades = chance(JOB_TRADE_RATE);
  const isLater = chance(0.5);
  shift(isLater ? cursor : other, isLater ? other : cursor, trades);
  const trialCost = finish(cursor, other, limit);
  if (trialCost <= cost + limit) {
    cost = trialCost;
    keepOutlooks(cursor);
  } else shift(isLater ? other : cursor, isLater ? cursor : other, trades);
  placed.copy(atCursor, needsLinks);
}

/** Each power of two is as likely as the next. */
function drawReach(room: i32): i32 {
  const least = 1 << below(32 - clz(room));
  return between(least, min(room, 2 * least - 1));
}

function shift(from: i32, to: i32, trades: bool): void {
  const order = jobs.order;
  const job: Job = order[from];
  const step = to > from ? 1 : -1;
  if (trades) order[from] = order[to];
  else for (let at = from; at !== to; at += step) order[at] = order[at + step];
  order[to] = job;
}

/** Places the jobs from `first` on, and returns the cost. Past `lastMoved`, it gives up on an outlook worse by `limit`. */
function finish(first: i32, lastMoved: i32, limit: f64): f64 {
  const order = jobs.order;
  for (let position = first, count = order.length; position < count; position++) {
    if (isCheck(position)) {
      const check = position >> CHECK_BITS;
      const outlook = placed.cost + costOfWaiting(check);
      if (position > lastMoved && outlook > outlooks[check] + limit) {
        effort += position - first;
        return Infinity;
      }
      trialOutlooks[check] = outlook;
    }
    placeJob(order[position], needsLinks);
  }
  effort += order.length - first;
  return placed.cost + shop.groups[shop.groups.length - 1].flowWeight * placed.makespan;
}

function costOfWaiting(check: i32): f64 {
  const bytes = 4 * laneCount();
  const row = changetype<usize>(flows) + check * bytes;
  const free = changetype<usize>(placed.free);
  let sum = f32x4.splat(0);
  for (let at = 0; at < bytes; at += 16) sum = f32x4.add(sum, f32x4.mul(v128.load(row + at), v128.load(free + at)));
  sum = f32x4.add(sum, f32x4.shuffle(sum, sum, 2, 3, 0, 1));
  return f32x4.extract_lane(sum, 0) + f32x4.extract_lane(sum, 1);
}

function keepOutlooks(first: i32): void {
  for (let check = (first + (1 << CHECK_BITS) - 1) >> CHECK_BITS; check < outlooks.length; check++)
    outlooks[check] = trialOutlooks[check];
}
