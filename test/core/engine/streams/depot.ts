import { buildModel } from "../../../../core/engine/model/model.ts";
import { Random } from "../../../../core/engine/variables/random.ts";

/** A small model with every list shadow, and a scalar variable `mode` on the given collection. */
export function depot(constraints, { scalarOn = "stops", stopCount = 12, vanCount = 4, seed = 1 } = {}) {
  const random = new Random(seed);
  const zones = [0, 1, 2].map((id) => ({ id: `zone ${id}`, mode: 1 }));
  const vans = Array.from({ length: vanCount }, (_, id) => ({
    id: `van ${id}`,
    route: [],
    mode: 1,
    zone: zones[id % 3],
  }));
  const stops = Array.from({ length: stopCount }, (_, id) => ({
    id: `stop ${id}`,
    size: 1 + random.below(5),
    zone: zones[random.below(3)],
    usual: vans[random.below(vanCount)],
    mode: 1,
  }));
  const solution = { zones, vans, stops };
  const definition = {
    name: "depot",
    owners: "vans",
    elements: "stops",
    list: "route",
    allowsUnassigned: true,
    scalar: { entities: scalarOn, field: "mode", range: () => [1, 2, 3] },
    shadows: {
      inverse: "van",
      index: "position",
      previous: "previous",
      next: "next",
      cascading: {
        arrival: (_, stop, previous, van) =>
          (previous?.arrival ?? 0) + stop.size * stop.mode * van.mode * stop.zone.mode,
      },
      aggregates: { load: (_, stop) => stop.size * stop.mode },
    },
    constraints,
  };
  return { solution, model: buildModel(definition, solution) };
}

/** One to three changes of any kind. */
export function shake({ lists, variables: { scalars } }, random) {
  for (let left = 1 + random.below(3); left > 0; left--) {
    const [element, owner, kind] = [random.below(lists.elementCount), random.below(lists.ownerCount), random.below(8)];
    if (kind === 0) scalars.set(random.below(scalars.values.length), random.below(3));
    else if (kind === 1) lists.setList(owner, lists.listOf(owner).reverse());
    else {
      if (lists.ownerOf[element] >= 0) lists.unassign(element);
      if (kind > 2) lists.insert(owner, random.below(lists.lengths[owner] + 1), element);
    }
  }
}
