import { ListPrecedenceMakespanConstraint } from "../../../core/engine/constraints/list-precedence-makespan.ts";
import { buildModel } from "../../../core/engine/model/model.ts";
import { Random } from "../../../core/engine/variables/random.ts";

/** A constraint that works its score out from the solution's objects and shadows each time. */
function naive(name, scoreOf) {
  const attach = ({ shadowWriter }) => {
    shadowWriter.isWatched = true;
    const addScore = (score) => {
      const [hard, soft] = scoreOf();
      score.hard -= hard;
      score.soft -= soft;
    };
    return { name, reset() {}, refresh() {}, addScore, explain: () => [] };
  };
  return { name, attach };
}

/** Vans with fixed owners, a frozen head, shadows and a scalar variable. */
export function vans(seed, { stopCount = 14, allowsUnassigned = false, hooks = {} } = {}) {
  const random = new Random(seed);
  const stops = Array.from({ length: stopCount }, (_, id) => ({
    id,
    x: random.below(50),
    y: random.below(50),
    size: random.between(1, 3),
  }));
  const fleet = ["a", "b", "c", "d"].map((id) => ({ id, route: id === "a" ? [0, 1] : [], gear: undefined }));
  const solution = { fleet, stops };
  const depot = { x: 25, y: 25 };
  const distance = (from = depot, to = depot) => Math.round(Math.hypot(from.x - to.x, from.y - to.y));
  const capacity = stopCount;
  const sum = (items, termOf) => items.reduce((total, item) => total + termOf(item), 0);
  const model = buildModel(
    {
      name: "vans",
      owners: "fleet",
      elements: "stops",
      list: "route",
      allowsUnassigned,
      elementOwnerFn: (_, stop) => (stop === 2 ? 1 : stop === 3 ? [2, 3] : undefined),
      frozenCountFn: (_, van) => (van === 0 ? 1 : 0),
      route: {
        depot: () => stopCount,
        metricClass: () => 0,
        distance: (_, _van, from, to) => distance(stops[from], stops[to]),
        feasible: (_, _van, route) => sum(route, (stop) => stops[stop].size) <= capacity,
      },
      scalar: { entities: "fleet", field: "gear", range: () => [1, 2, 3] },
      shadows: {
        inverse: "van",
        index: "position",
        previous: "previous",
        next: "next",
        cascading: {
          arrival: (_, stop, previous, van) => (previous?.arrival ?? 0) + (6 * distance(previous, stop)) / van.gear,
        },
        aggregates: { load: (_, stop) => stop.size },
      },
      constraints: () => [
        naive("capacity", () => [sum(fleet, ({ load }) => Math.max(0, load - capacity)), 0]),
        naive("waiting", () => [0, sum(stops, ({ arrival }) => arrival ?? 900)]),
        naive("fuel", () => [0, sum(fleet, ({ gear, load }) => 20 * gear * gear * load)]),
      ],
      ...hooks,
    },
    solution,
  );
  return { model, solution };
}

/** Tasks in any acyclic graph, some of no duration, some with a choice of machines. */
export function tasks(seed, { count = 16, machineCount = 3, isFlexible = true, sequences = [] } = {}) {
  const random = new Random(seed);
  const later = (id) =>
    Array.from({ length: random.below(3) }, () => random.between(id + 1, id + 6)).filter((each) => each < count);
  const work = Array.from({ length: count }, (_, id) => ({
    id,
    duration: random.between(0, 9),
    successors: [...new Set(later(id))],
    machines: [
      ...new Set([
        random.below(machineCount),
        ...(isFlexible && random.chance(0.3) ? [random.below(machineCount)] : []),
      ]),
    ],
  }));
  const solution = {
    work,
    machines: Array.from({ length: machineCount }, (_, id) => ({ id, sequence: sequences[id] ?? [] })),
  };
  const model = buildModel(
    {
      name: "tasks",
      owners: "machines",
      elements: "work",
      list: "sequence",
      elementOwnerFn: (_, task) => work[task].machines,
      precedenceDurationFn: (_, task) => work[task].duration,
      precedenceSuccessorsFn: (_, task) => work[task].successors,
      crossListDistanceMeter: (_, from, to) => Math.abs(from - to),
      constraints: () => [new ListPrecedenceMakespanConstraint()],
    },
    solution,
  );
  return { model, solution };
}

/** By relaxing until nothing changes; `Infinity` for lists that close a cycle. */
export function makespanOf({ work }, lists) {
  const arcs = work.flatMap(({ id, successors }) => successors.map((next) => [id, next]));
  for (const list of lists) for (let at = 1; at < list.length; at++) arcs.push([list[at - 1], list[at]]);
  const starts = work.map(() => 0);
  const depths = work.map(() => 0);
  for (let round = 0; round <= work.length; round++) {
    for (const [from, to] of arcs) {
      starts[to] = Math.max(starts[to], starts[from] + work[from].duration);
      depths[to] = Math.max(depths[to], depths[from] + 1);
    }
  }
  return Math.max(...depths) >= work.length
    ? Infinity
    : Math.max(...work.map(({ id, duration }) => starts[id] + duration));
}

export const LIST_SELECTORS = [
  { type: "list_change_move_selector" },
  { type: "list_swap_move_selector" },
  { type: "nearby_list_change_move_selector", max_nearby: 5 },
  { type: "nearby_list_swap_move_selector", max_nearby: 5 },
  { type: "list_reverse_move_selector" },
  { type: "list_permute_move_selector", min_window_size: 2, max_window_size: 4 },
  { type: "sublist_change_move_selector", max_sublist_size: 3 },
  { type: "sublist_swap_move_selector", max_sublist_size: 3 },
  { type: "k_opt_move_selector", k: 2 },
  { type: "k_opt_move_selector", k: 3 },
  { type: "k_opt_move_selector", k: 5 },
  { type: "list_ruin_move_selector", mean_ruin_count: 4 },
  {
    type: "union_move_selector",
    selectors: [{ type: "list_ruin_move_selector" }, { type: "list_swap_move_selector" }],
    weights: [1, 3],
  },
];

/** Each selector with each model that it suits. */
export const SELECTOR_CASES = [
  ...[...LIST_SELECTORS, { type: "change_move_selector" }, { type: "swap_move_selector" }].map((selector) => ({
    name: `${Object.values(selector)
      .slice(0, selector.k ? 2 : 1)
      .join(" ")} on vans`,
    selector,
    create: (seed) => vans(seed, { allowsUnassigned: seed % 2 === 0, stopCount: 18 }),
  })),
  ...[...LIST_SELECTORS, { type: "list_precedence_move_selector" }].map((selector) => ({
    name: `${Object.values(selector)
      .slice(0, selector.k ? 2 : 1)
      .join(" ")} on tasks`,
    selector,
    create: (seed) => tasks(seed, { count: 20 }),
  })),
];
