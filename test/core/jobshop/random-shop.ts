import { Random } from "../../../core/engine/variables/random.ts";

const HOUR = 3600;
const DAYS = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];
/** Saturday evenings in Berlin, a few hours before the clocks change. */
const EVENINGS = ["2027-03-27T20:00:00Z", "2027-10-30T19:00:00Z"].map((date) => Date.parse(date) / 1000);

/** A shop with a random mix of features, in whole ticks. With shifts, a tick is an hour. */
export function randomShop(seed, mostOperations) {
  const random = new Random(seed);
  const has = (rate = 0.5) => random.chance(rate);
  const some = (wanted, make) => (wanted && has(0.6) ? make() : undefined);
  const list = (least, most, make) => Array.from({ length: random.between(least, most) }, (_, at) => make(at));
  const [choice, graph, waits, dates, setups, shifts, downtime, pins, zeros] = list(9, 9, () => has(0.45));
  const family = () => "abc"[random.below(3)];
  const period = (start) => ({ start, end: start + random.between(1, 6) });
  const machines = list(1, mostOperations > 6 ? 4 : 3, () => ({
    initialFamily: some(setups, family),
    downtime: some(downtime, () => list(1, 3, () => period(random.below(20)))),
    shifts: some(shifts, () =>
      list(1, 3, () => ({
        days: DAYS.filter((day) => day === "sun" || has(0.8)),
        start: random.between(3, 23),
        hours: random.between(6, 12),
      })),
    ),
  }));
  const jobs = [];
  const operations = [];
  for (let count = random.between(2, mostOperations); count > 0; count--) {
    const isFirst = jobs.length === 0 || has(0.45);
    if (isFirst)
      jobs.push({
        release: some(dates, () => random.below(8)),
        due: some(true, () => random.between(2, 25)),
        weight: random.between(0, 3),
      });
    const first = random.below(machines.length);
    const before = graph
      ? [...operations.keys()].filter(() => has(1 / operations.length))
      : isFirst
        ? []
        : [operations.length - 1];
    operations.push({
      job: jobs.length - 1,
      choices: [...machines.keys()]
        .filter((machine) => machine === first || (choice && has()))
        .map((machine) => ({ machine, duration: zeros && has(0.3) ? 0 : random.between(1, 5) })),
      after: before.map((index) => ({ index, wait: some(waits, () => random.below(4)) ?? 0 })),
      family: setups && has(0.9) ? family() : undefined,
      pauses: has(),
      pin: pins && has(1.2 / mostOperations) ? random.between(3, 30) : undefined,
    });
  }
  const changes = [...machines.keys()].flatMap((machine) =>
    [undefined, ..."abc"].flatMap((from) =>
      [..."abc"].map((to) => ({ machine, from, to, duration: from === to && has(0.8) ? 0 : random.below(4) })),
    ),
  );
  const terms = ["makespan", "tardiness", "lateJobs", "flowTime", "setupTime"];
  const main = terms[has(0.3) ? 0 : random.below(5)];
  const isMixed = has(0.3);
  return {
    machines,
    jobs,
    operations,
    setups: setups ? changes : [],
    objective: Object.fromEntries(terms.map((term) => [term, term === main ? 1 : isMixed ? random.below(3) : 0])),
    form: ["epoch", "offset", "whole", "tenths"][random.below(shifts ? 2 : 4)],
    origin: EVENINGS[random.below(2)],
  };
}

export const tickOf = ({ form }) => ({ whole: 1, tenths: 0.1 })[form] ?? HOUR;

export function timeOf(shop, ticks) {
  if (ticks === undefined) return undefined;
  if (tickOf(shop) < HOUR) return ticks / (1 / tickOf(shop));
  const instant = shop.origin + HOUR * ticks;
  return shop.form === "epoch" ? instant : new Date(1000 * (instant + HOUR)).toISOString().replace(".000Z", "+01:00");
}

export function toJson(shop) {
  const time = (ticks) => timeOf(shop, ticks);
  const length = (ticks) => (ticks === undefined ? undefined : Number((ticks * tickOf(shop)).toFixed(1)));
  const clock = (hour) => `${hour % 24}:00`;
  const nameOf = (index) => ({ job: `j${shop.operations[index].job}`, operation: `o${index}` });
  const workers = [...shop.machines, ...(shop.resources ?? []).flat()];
  const hoursOf = (worker) => ({
    calendar: `c${workers.indexOf(worker)}`,
    downtime: (worker.downtime ?? []).map(({ start, end }) => ({ start: time(start), end: time(end) })),
  });
  const needsOf = (units) => units && Object.fromEntries(units.flatMap((each, at) => (each ? [[`r${at}`, each]] : [])));
  const operationOf = ({ choices, after, family, pauses, pin, ...rules }, index) => ({
    id: `o${index}`,
    ...(choices[0].machine === undefined
      ? { duration: length(choices[0].duration) }
      : { machines: choices.map(({ machine, duration }) => ({ machine: `m${machine}`, duration: length(duration) })) }),
    after: after.map((link) => ({ ...nameOf(link.index), wait: length(link.wait), maxWait: length(link.maxWait) })),
    family,
    pauses,
    pinnedStart: time(pin),
    release: time(rules.release),
    setup: length(rules.setup),
    needs: needsOf(rules.needs),
    setupNeeds: needsOf(rules.setupNeeds),
    sameMachine: rules.group,
    keepsFamily: rules.keepsFamily,
    ...(rules.handsOverHalf && { quantity: 2, transferBatch: 1 }),
  });
  return {
    start: time(0),
    timeZone: tickOf(shop) === HOUR ? "Europe/Berlin" : undefined,
    objective: { ...shop.objective, lateJobs: length(shop.objective.lateJobs) },
    calendars: workers.map(({ shifts }, at) => ({
      id: `c${at}`,
      shifts: shifts?.map(({ days, start, hours }) => ({ days, start: clock(start), end: clock(start + hours) })),
    })),
    machines: shop.machines.map((machine, at) => ({
      id: `m${at}`,
      initialFamily: machine.initialFamily,
      ...hoursOf(machine),
    })),
    resources: shop.resources?.map((crews, at) => ({
      id: `r${at}`,
      capacity: crews.map((crew) => ({ capacity: crew.capacity, ...hoursOf(crew) })),
    })),
    setups: shop.setups.map(({ machine, from, to, duration }) => ({
      machines: [`m${machine}`],
      from,
      to,
      duration: length(duration),
    })),
    jobs: shop.jobs.map(({ release, due, deadline, weight }, job) => ({
      id: `j${job}`,
      release: time(release),
      due: time(due),
      deadline: time(deadline),
      weight,
      operations: shop.operations.flatMap((operation, index) =>
        operation.job === job ? operationOf(operation, index) : [],
      ),
    })),
  };
}

const berlin = new Intl.DateTimeFormat("en-GB", { timeZone: "Europe/Berlin", weekday: "short", hour: "numeric" });

export function worksAt(shop, { shifts, downtime = [] }, tick) {
  if (downtime.some(({ start, end }) => start <= tick && tick < end)) return false;
  if (!shifts) return true;
  const [day, hour] = berlin
    .format(1000 * (shop.origin + HOUR * tick))
    .toLowerCase()
    .split(/,? /);
  const hourOfWeek = 24 * DAYS.indexOf(day) + Number(hour);
  return shifts.some(({ days, start, hours }) =>
    days.some((each) => (hourOfWeek + 168 - 24 * DAYS.indexOf(each) - start) % 168 < hours),
  );
}

/** The least cost over every order and choice of machines, stepping tick by tick; `Infinity` if the pins allow none. */
export function bruteForce(shop) {
  const { operations, jobs, objective } = shop;
  const known = shop.machines.map(() => []);
  const works = (machine, tick) => (known[machine][tick] ??= worksAt(shop, shop.machines[machine], tick));
  const endOf = (machine, start, work) =>
    work === 0 ? start : endOf(machine, start + 1, work - Number(works(machine, start)));
  const ends = operations.map(() => undefined);
  const costOf = (setupTime) =>
    jobs.reduce(
      (cost, { release = 0, due = Infinity, weight }, job) => {
        const completion = Math.max(...ends.filter((_, index) => operations[index].job === job));
        const late = completion > due ? objective.lateJobs + objective.tardiness * (completion - due) : 0;
        return cost + weight * (late + objective.flowTime * (completion - release));
      },
      objective.makespan * Math.max(...ends) + objective.setupTime * setupTime,
    );

  const extend = (states, setupTime) => {
    if (!ends.includes(undefined)) return costOf(setupTime);
    let best = Infinity;
    for (const [index, { job, choices, after, family, pauses, pin }] of operations.entries()) {
      if (ends[index] !== undefined || after.some((link) => ends[link.index] === undefined)) continue;
      for (const { machine, duration } of choices) {
        const { free, from } = states[machine];
        const setup =
          shop.setups.find((rule) => rule.machine === machine && rule.from === from && rule.to === family)?.duration ??
          0;
        let start = Math.max(
          endOf(machine, free, setup),
          jobs[job].release ?? 0,
          pin ?? 0,
          ...after.map((link) => ends[link.index] + link.wait),
        );
        while (duration > 0 && !(pauses ? works(machine, start) : endOf(machine, start, duration) === start + duration))
          start++;
        if (pin !== undefined && start > pin) continue;
        ends[index] = endOf(machine, start, duration);
        best = Math.min(best, extend(states.with(machine, { free: ends[index], from: family }), setupTime + setup));
        ends[index] = undefined;
      }
    }
    return best;
  };
  return (
    tickOf(shop) *
    extend(
      shop.machines.map(({ initialFamily }) => ({ free: 0, from: initialFamily })),
      0,
    )
  );
}
