import { count, equal, forEach, forEachUniquePair, HookError, sum } from "baton-solver";
import { describe, expect, test } from "vitest";
import { Solver } from "../../../../core/engine/solver/solver.ts";
import { KeyIndex } from "../../../../core/engine/streams/key-index.ts";
import { Random } from "../../../../core/engine/variables/random.ts";
import { depot, shake } from "./depot.ts";

const total = (items, weigh = (_) => 1) => items.reduce((sum, item) => sum + weigh(item), 0);
const pairs = (lefts, rights) => lefts.flatMap((left) => rights.map((right) => [left, right]));
const placed = (stops) => stops.filter((stop) => stop.van);
const of = (van, stops) => van.route.map((index) => stops[index]);
const vanOf = (stop) => stop.van;
const itself = (thing) => thing;

/** Each stream, weighed, beside its total by plain loops. */
const cases = {
  filter: [
    ({ stops }) =>
      forEach(stops)
        .filter((stop) => stop.arrival > 6)
        .penalize("soft", (stop) => stop.arrival - 6),
    ({ stops }) => total(placed(stops), (stop) => Math.max(0, stop.arrival - 6)),
  ],
  "the scalar variable": [
    ({ stops, vans, zones }) => forEach([...stops, ...vans, ...zones, ...vans]).penalize("soft", ({ mode }) => mode),
    ({ stops, vans, zones }) => total([...stops, ...vans, ...zones, ...vans], ({ mode }) => mode),
  ],
  "neighbours' and owners' shadows": [
    ({ stops }) =>
      forEach(stops)
        .filter((stop) => stop.next?.next !== undefined)
        .penalize(
          "soft",
          (stop) => stop.next.next.arrival + stop.van.load * stop.van.mode + (stop.previous?.mode ?? 0),
        ),
    ({ vans, stops }) =>
      total(vans, (van) => {
        const list = of(van, stops);
        return total(
          [...list.keys()].slice(0, -2),
          (at) => list[at + 2].arrival + van.load * van.mode + (list[at - 1]?.mode ?? 0),
        );
      }),
  ],
  "a join on two keys, after filters that the later lambdas rely on": [
    ({ stops }) => {
      const side = forEach(stops).filter((stop) => stop.previous !== undefined);
      return side
        .join(
          side,
          equal(vanOf),
          equal((stop) => stop.previous.zone),
          (a, b) => a.previous.size <= b.previous.size,
        )
        .penalize("soft", (a, b) => a.previous.arrival + 2 * b.previous.arrival);
    },
    ({ stops }) =>
      total(pairs(stops, stops), ([{ previous: a }, { previous: b }]) =>
        a && b && a.van === b.van && a.zone === b.zone && a.size <= b.size ? a.arrival + 2 * b.arrival : 0,
      ),
  ],
  "a join of three, one without a key": [
    ({ stops, zones, vans }) =>
      forEach(stops)
        .join(
          forEach(zones),
          equal((stop) => stop.zone, itself),
        )
        .join(forEach(vans))
        .penalize("soft", (stop, zone, van) => (stop.position ?? 7) * zone.mode * van.load),
    ({ stops, vans }) => total(pairs(stops, vans), ([stop, van]) => (stop.position ?? 7) * stop.zone.mode * van.load),
  ],
  "unique pairs": [
    ({ stops }) => forEachUniquePair(stops, equal(vanOf)).penalize("soft", (a, b) => a.size + 3 * b.position),
    ({ stops }) =>
      total(pairs(stops, stops), ([a, b]) =>
        a.van && a.van === b.van && stops.indexOf(a) < stops.indexOf(b) ? a.size + 3 * b.position : 0,
      ),
  ],
  "groupBy with count and sum": [
    ({ stops }) =>
      forEach(stops)
        .groupBy(
          vanOf,
          count(),
          sum((stop) => stop.arrival),
        )
        .penalize("soft", (van, size, arrivals) => van.mode + size * arrivals),
    ({ vans, stops }) =>
      total(
        vans,
        (van) => van.route.length && van.mode + van.route.length * total(of(van, stops), (stop) => stop.arrival),
      ),
  ],
  "groupBy two keys, and again": [
    ({ stops }) =>
      forEach(stops)
        .groupBy([(stop) => stop.zone, vanOf])
        .groupBy((_, van) => van, count())
        .penalize("soft", (_, zoneCount) => zoneCount ** 2),
    ({ vans, stops }) => total(vans, (van) => new Set(of(van, stops).map((stop) => stop.zone)).size ** 2),
  ],
  "groupBy no key": [
    ({ vans }) =>
      forEach(vans)
        .groupBy(
          [],
          sum((van) => -van.load),
        )
        .penalize("soft", (load) => load ** 2),
    ({ vans }) => total(vans, (van) => van.load) ** 2,
  ],
  "a group's key that changes while its members do not": [
    ({ stops }) =>
      forEach(stops)
        .groupBy((stop) => stop.usual, count())
        .penalize("soft", (van, size) => van.load * size),
    ({ stops }) => total(stops, (stop) => stop.usual.load),
  ],
  "a join of groups": [
    ({ stops }) => {
      const sizes = forEach(stops).groupBy(vanOf, count());
      return sizes
        .join(
          sizes,
          equal((_, size) => size),
        )
        .penalize("soft", (a, size, b) => size + a.load * b.mode);
    },
    ({ vans }) =>
      total(pairs(vans, vans), ([a, b]) =>
        a.route.length > 0 && a.route.length === b.route.length ? a.route.length + a.load * b.mode : 0,
      ),
  ],
  ifExists: [
    ({ vans, stops }) =>
      forEach(vans)
        .ifExists(
          forEach(stops).filter((stop) => stop.position === 1),
          equal(
            (van) => van.zone,
            (stop) => stop.zone,
          ),
        )
        .penalize("soft", (van) => 1 + van.load),
    ({ vans, stops }) =>
      total(vans, (van) => (stops.some((stop) => stop.position === 1 && stop.zone === van.zone) ? 1 + van.load : 0)),
  ],
  "ifExists without a key, then groupBy": [
    ({ vans, stops }) =>
      forEach(stops)
        .ifExists(forEach(vans), (stop, van) => van.load === stop.arrival + 1)
        .groupBy((stop) => stop.zone, count())
        .penalize("soft", (_, size) => size ** 2),
    ({ vans, stops, zones }) =>
      total(
        zones,
        (zone) =>
          stops.filter((stop) => stop.zone === zone && vans.some((van) => van.load === stop.arrival + 1)).length ** 2,
      ),
  ],
  "ifNotExists with a test": [
    ({ stops }) =>
      forEach(stops)
        .ifNotExists(
          forEach(stops),
          equal((stop) => stop.position),
          (a, b) => b.arrival > a.arrival,
        )
        .penalize("soft", (stop) => stop.size),
    ({ stops }) =>
      total(stops, (a) =>
        a.van && stops.some((b) => b.position === a.position && b.arrival > a.arrival) ? 0 : a.size,
      ),
  ],
};

const all = (solution) => Object.entries(cases).map(([name, [stream]]) => stream(solution).named(name));

describe.each(["stops", "vans", "zones"])("with a scalar variable on the %s", (scalarOn) => {
  test.each(Object.keys(cases))("%s scores as plain loops do, under random moves", (name) => {
    const [stream, naive] = cases[name];
    const { model, solution } = depot((solution) => [stream(solution).named(name)], { scalarOn });
    const random = new Random(5);
    const seen = new Set();
    for (let step = 0; step < 200; step++) {
      shake(model, random);
      expect(0 - model.director.score().soft).toBe(naive(solution));
      seen.add(naive(solution));
      if (random.chance(0.3)) model.variables.rollback();
      else model.variables.commit();
    }
    expect(seen.size).toBeGreaterThan(3);
    const [{ score, matches }] = model.director.explain();
    expect([0 - score.soft, total(matches, (match) => -match.score.soft)]).toEqual([naive(solution), naive(solution)]);
  });

  test("the shadows follow the variables", () => {
    const { model, solution } = depot(all, { scalarOn });
    const random = new Random(6);
    for (let step = 0; step < 100; step++) {
      shake(model, random);
      model.director.score();
      const { lists, values } = model.variables.read();
      expect(solution[scalarOn].map(({ mode }) => mode - 1)).toEqual(values);
      expect(solution.vans.map(({ route }) => route)).toEqual(lists);
      const expected = new Map();
      for (const van of solution.vans) {
        const list = of(van, solution.stops);
        expect(van.load).toBe(total(list, (stop) => stop.size * stop.mode));
        list.forEach((stop, at) => {
          const arrival = van.mode * total(list.slice(0, at + 1), (each) => each.size * each.mode * each.zone.mode);
          expected.set(stop, [van.id, at, list[at - 1]?.id, list[at + 1]?.id, arrival]);
        });
      }
      expect(
        solution.stops.map((stop) => [stop.van?.id, stop.position, stop.previous?.id, stop.next?.id, stop.arrival]),
      ).toEqual(solution.stops.map((stop) => expected.get(stop) ?? Array(5).fill(undefined)));
    }
  });
});

test("rewards and penalties go to their levels, and the explanation names the matches", () => {
  const { model } = depot(({ stops }) => [
    forEach(stops)
      .filter((stop) => stop.position === 1)
      .penalize("hard")
      .named("second"),
    forEach(stops).groupBy(vanOf, count()).reward("soft", 2.5).named("used"),
  ]);
  model.variables.assign({ lists: [[3, 4], [], [5], []] });
  expect(model.director.score()).toEqual({ hard: -1, soft: 5 });
  expect(
    model.director.explain().map(({ name, score, matches }) => [name, score, matches.map(({ items }) => items)]),
  ).toEqual([
    ["second", { hard: -1, soft: 0 }, [["stop 4"]]],
    [
      "used",
      { hard: 0, soft: 5 },
      [
        ["van 0", "2"],
        ["van 2", "1"],
      ],
    ],
  ]);
});

test("a sum of decimals meets its limit exactly", () => {
  const { model } = depot(({ stops }) => [
    forEach(stops)
      .groupBy(
        [],
        sum(() => 0.1),
      )
      .filter((load) => load !== 1.2)
      .penalize("hard")
      .named("tenths"),
  ]);
  expect(model.director.score().hard).toBe(0);
});

test("a move calls as many lambdas in a large problem as in a small one", () => {
  const callsWith = (vanCount) => {
    let calls = 0;
    const key = (stop) => ++calls && stop.van;
    const weight = () => ++calls;
    const constraints = ({ stops }) =>
      [
        forEach(stops),
        forEachUniquePair(stops, equal(key)),
        forEach(stops).groupBy(key, sum(weight)),
        forEach(stops).ifExists(forEach(stops), equal(key)),
      ].map((stream) => stream.penalize("soft", weight).named("counted"));
    const { model } = depot(constraints, { vanCount, stopCount: 3 * vanCount });
    model.variables.assign({
      lists: Array.from({ length: vanCount }, (_, van) => [3 * van, 3 * van + 1, 3 * van + 2]),
    });
    model.director.score();
    calls = 0;
    model.lists.unassign(0);
    model.lists.insert(1, 0, 0);
    model.director.score();
    return calls;
  };
  expect(callsWith(500)).toBe(callsWith(2));
});

test("an index forgets keys that are out of use", () => {
  const index = new KeyIndex();
  const keys = [(a) => a, (_, b) => b];
  index.leafFor(keys, [1, 2]).release();
  index.leafFor(keys, [3, undefined]);
  expect(index.branches.size).toBe(0);
});

test.each([
  ["throws", (stops) => stops.filter((stop) => stop.van.id).penalize("soft"), "Cannot read properties of undefined"],
  ["weighs NaN", (stops) => stops.penalize("soft", (stop) => stop.arrival + 1), "the weight of stop 0 is NaN"],
  ["weighs less than 0", (stops) => stops.reward("hard", -1), "the weight of stop 0 is -1"],
  ["weighs too much", (stops) => stops.penalize("hard", 1e15), "its weights add up to more than 2^53"],
  [
    "sums NaN",
    (stops) =>
      stops
        .groupBy(
          [],
          sum((stop) => stop.arrival + 1),
        )
        .penalize("soft"),
    "a term of a sum is NaN",
  ],
  ["keys by NaN", (stops) => stops.groupBy((stop) => stop.arrival + 1).penalize("soft"), "a key is NaN"],
])("a lambda that %s is blamed on its constraint", (_, stream, cause) => {
  const { model } = depot(({ stops }) => [stream(forEach(stops)).named("faulty")]);
  expect(() => model.director.score()).toThrow(HookError);
  model.director.reset();
  expect(() => model.director.score()).toThrow(`The hook constraint "faulty" failed: ${cause}`);
});

const served = ({ stops }) =>
  forEach(stops)
    .filter((stop) => !stop.van)
    .penalize("hard")
    .named("served");

test("full_assert names the constraint that reads another list", () => {
  const run = (constraints) => {
    const options = { seed: 1, limits: { steps: 100 }, config: { environment_mode: "full_assert" } };
    new Solver(depot((solution) => [served(solution), ...constraints(solution)]).model, options).run(() => 0, 1);
  };
  const stale = ({ stops }) =>
    forEach(stops)
      .penalize("soft", (stop) => stop.usual.load)
      .named("stale");
  run(all);
  expect(() => run((solution) => [...all(solution), stale(solution)])).toThrow(/constraint "stale".*from scratch/);
});

test("a search on streams with fractional weights resumes exactly", () => {
  const thirds = ({ stops }) =>
    forEach(stops)
      .groupBy(
        vanOf,
        sum((stop) => stop.arrival / 3),
      )
      .penalize("soft", (_, late) => late / 7);
  const open = (snapshot) => {
    const { model } = depot((solution) => [served(solution), thirds(solution).named("thirds"), ...all(solution)]);
    return new Solver(model, { seed: 3, limits: { steps: 300 } }, snapshot);
  };
  const whole = open();
  whole.run(() => 0, 1);
  let [cut, cuts] = [open(), 0];
  for (; cut.stopReason === undefined; cuts++) {
    for (let slice = 0; slice < 7; slice++) cut.run(() => 0, 0);
    if (cut.stopReason === undefined) cut = open(JSON.parse(JSON.stringify(cut.snapshot())));
  }
  expect(cuts).toBeGreaterThan(20);
  expect(cut.snapshot().durable).toEqual(whole.snapshot().durable);
});
