import { Random } from "../../../core/engine/variables/random.ts";
import { randomShop, tickOf, worksAt } from "./random-shop.ts";

/** A random shop with a random mix of the rules of docs/shop-rules.md too. A resource is a list of crews. */
export function randomRulesShop(seed, mostOperations) {
  const shop = randomShop(seed, mostOperations);
  const { machines, jobs, operations } = shop;
  const random = new Random(seed, 2);
  const has = (rate = 0.5) => random.chance(rate);
  const some = (wanted, make, rate = 0.5) => (wanted && has(rate) ? make() : undefined);
  const isTiny = mostOperations <= 4;
  const [resources, crews, setters, loose, setups, overlaps, waits, dates, groups, keepers, early] = Array.from(
    { length: 11 },
    (_, at) => has(at === 0 ? 0.7 : 0.35),
  );
  const absence = (start) => [{ start, end: start + random.between(1, 6) }];
  const crew = (at) => ({
    capacity: at === 0 ? [1, 1.5, 2, 3][random.below(4)] : 1,
    downtime: some(crews, () => absence(random.below(12))),
    shifts: some(crews && !isTiny, () => machines[0].shifts),
  });
  shop.resources = Array.from({ length: resources ? random.between(1, isTiny ? 2 : 5) : 0 }, () =>
    (crews && has() ? [0, 1] : [0]).map(crew),
  );
  const needs = () =>
    shop.resources.map(([{ capacity }]) => (has(0.6) ? Math.min(capacity, [0.5, 1, 1, 2][random.below(4)]) : 0));
  if (isTiny) for (const machine of machines) machine.shifts = undefined;

  for (const [index, operation] of operations.entries()) {
    for (const choice of operation.choices) {
      if (isTiny) choice.duration ||= 1;
      // Half of it must be whole ticks.
      if (overlaps) choice.duration = 2 * Math.ceil(choice.duration / 3);
    }
    for (const link of operation.after)
      link.maxWait = some(
        waits && (isTiny || link.index === index - 1),
        () => link.wait + [0, 0, 1, 6][random.below(4)],
        0.6,
      );
    operation.needs = some(resources, needs, 0.8);
    operation.release = some(dates, () => random.below(10), 0.2);
    operation.handsOverHalf = some(overlaps, () => true);
    if (loose && has(0.4)) {
      Object.assign(operation, { choices: [{ duration: operation.choices[0].duration }], family: undefined });
      continue;
    }
    operation.setup = some(setups, () => random.between(1, 3));
    operation.setupNeeds = some(resources && setters, needs, 0.8);
    if (keepers && has(0.3)) Object.assign(operation, { family: undefined, keepsFamily: true });
    const before = operations[index - 1];
    if (groups && before?.job === operation.job && before.choices[0].machine !== undefined && has(0.7)) {
      operation.group = before.group ??= `g${index}`;
      operation.choices = before.choices.map((choice) => ({ ...choice }));
    }
  }
  for (const job of jobs) job.deadline = some(dates, () => random.between(10, 25) * (isTiny ? 1 : 20), 0.4);
  shop.objective.earliness = early ? random.between(1, 3) : 0;
  return shop;
}

/** Past every date of a tiny shop, with room for its work. */
const LAST_TICK = 44;

/**
 * The least cost below `bound` over every machine, start and start of a setup, tick by tick; else `bound`. `changes` has
 * each operation's `earlier` machine and start, and the prices of leaving them.
 */
export function bruteForceTimes(shop, bound, changes) {
  const { operations, jobs, machines, resources, objective } = shop;
  const ticks = Array.from({ length: 2 * LAST_TICK }, (_, tick) => tick);
  const capacities = resources.map((crews) =>
    ticks.map((tick) => total(crews, (crew) => crew.capacity * worksAt(shop, crew, tick))),
  );
  const isHeldInPauses = resources.map((crews) => crews.every(({ downtime }) => !downtime));
  const loads = resources.map(() => ticks.map(() => 0));
  const rows = [];
  let best = bound / tickOf(shop) - 1e-6;
  let isFound = false;

  /** The ticks in which work that starts at this tick is done, if it can start then. */
  const ticksOf = (machine, needs = [], start, work, pauses) => {
    const works = (tick) =>
      (machine === undefined || worksAt(shop, machines[machine], tick)) &&
      needs.every((units, at) => units <= capacities[at][tick]);
    const worked = [];
    for (let tick = start; worked.length < work; tick++) {
      if (works(tick)) worked.push(tick);
      else if (tick === start || !pauses || tick >= ticks.length) return undefined;
    }
    return worked;
  };
  const withLoad = (needs = [], worked, action) => {
    const span = ticks.slice(worked[0], worked.at(-1) + 1);
    const add = (sign) => {
      for (const [at, units] of needs.entries())
        for (const tick of isHeldInPauses[at] ? span : worked) loads[at][tick] += sign * units;
    };
    add(1);
    if (loads.every((load, at) => span.every((tick) => load[tick] <= capacities[at][tick]))) action();
    add(-1);
  };
  const follows = ({ worked, start }, operation, { index, wait, maxWait = Infinity }) => {
    const before = rows[index];
    if (start > before.end + maxWait) return false;
    if (!operations[index].handsOverHalf || operations[index].job !== operation.job) return start >= before.end + wait;
    return start > before.worked[before.worked.length / 2 - 1] + wait && worked[worked.length / 2] >= before.end + wait;
  };
  /** It never falls as rows are added. */
  const costOf = () =>
    objective.makespan * Math.max(0, ...rows.map(({ end }) => end)) +
    total(rows, ({ price }) => price) +
    total(jobs, ({ release = 0, due, weight }, job) => {
      const own = rows.filter((_, index) => operations[index].job === job);
      const end = Math.max(release, ...own.map((row) => row.end));
      const isComplete = operations.findLastIndex((operation) => operation.job === job) < rows.length;
      const late = end > due ? objective.lateJobs + objective.tardiness * (end - due) : 0;
      const early = isComplete && end < due ? objective.earliness * (due - end) : 0;
      return weight * (late + early + objective.flowTime * (end - release));
    });

  const placeSetups = (pending, cost) => {
    if (cost >= best) return;
    if (pending.length === 0) [best, isFound] = [cost - 1e-6, true];
    const [{ machine, free, until, work, needs } = {}, ...rest] = pending;
    for (let start = free; start < until; start++) {
      const worked = ticksOf(machine, needs, start, work, true);
      if (worked?.at(-1) < until) withLoad(needs, worked, () => placeSetups(rest, cost));
    }
  };
  const finish = () => {
    const setups = machines.flatMap(({ initialFamily }, machine) => {
      let [from, free] = [initialFamily, 0];
      const queue = rows.filter((row) => row.machine === machine).sort((a, b) => a.start - b.start);
      return queue.map(({ operation: { family, keepsFamily, setup = 0, setupNeeds }, start, end }) => {
        const rule = shop.setups.find((each) => each.machine === machine && each.from === from && each.to === family);
        const pending = { machine, free, until: start, work: setup + (rule?.duration ?? 0), needs: setupNeeds };
        [from, free] = [keepsFamily ? from : family, end];
        return pending;
      });
    });
    placeSetups(
      setups.filter(({ work }) => work > 0),
      costOf() + objective.setupTime * total(setups, ({ work }) => work),
    );
  };
  const extend = () => {
    const operation = operations[rows.length];
    if (costOf() >= best) return;
    if (!operation) return finish();
    const { job, choices, after, needs, pauses, pin, release = 0, group } = operation;
    const earlier = changes?.earlier[rows.length];
    for (const { machine, duration } of choices) {
      if (group && rows.some((row) => row.operation.group === group && row.machine !== machine)) continue;
      for (let start = Math.max(release, jobs[job].release ?? 0, pin ?? 0); start <= (pin ?? LAST_TICK); start++) {
        const worked = ticksOf(machine, needs, start, duration, pauses);
        const price = earlier
          ? changes.machine * (earlier.machine !== machine) + changes.time * Math.abs(start - earlier.start)
          : 0;
        const row = worked && { operation, machine, start, end: worked.at(-1) + 1, worked, price };
        if (!row || row.end > jobs[job].deadline || !after.every((link) => follows(row, operation, link))) continue;
        if (
          machine !== undefined &&
          rows.some((other) => other.machine === machine && other.start < row.end && start < other.end)
        )
          continue;
        rows.push(row);
        withLoad(needs, worked, extend);
        rows.pop();
      }
    }
  };
  extend();
  return isFound ? (best + 1e-6) * tickOf(shop) : bound;
}

const total = (items, amountOf) => items.reduce((sum, item, at) => sum + amountOf(item, at), 0);
