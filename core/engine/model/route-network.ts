import { DistanceTable } from "../variables/distance-table.ts";
import { blame, checkedIndex, guarded, HookError } from "../variables/hook-error.ts";
import type { RouteHooks } from "../variables/hooks.ts";
import type { ListVariable } from "../variables/list-variable.ts";
import { Neighbours } from "../variables/neighbours.ts";

/** Up to this many cells in all (128 MB), distances are read once into tables. */
const MOST_STORED_CELLS = 16e6;
/** With positions to compute from, a larger table than this is slower than the sum it saves. */
const MOST_STORED_POINTS = 2000;

/** The route hooks, read into arrays. */
export class RouteNetwork {
  readonly places: Int32Array;
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  /** The place of an open end; also the number of real places. */
  readonly nowhere: number;
  /** Each owner's distances. Owners of one metric class share the object. */
  readonly tables: DistanceTable[];
  readonly metricClasses: Int32Array;
  readonly vehicleClasses: Int32Array;
  readonly points: ArrayLike<number> | undefined;
  readonly knowsFeasibility: boolean;
  readonly isFeasible: (owner: number, route: readonly number[]) => boolean;

  private constructor(hooks: RouteHooks<unknown>, solution: unknown, ownerCount: number, elementCount: number) {
    const placeOf = guarded("route.place", (element: number) => hooks.place?.(solution, element) ?? element);
    const depotOf = guarded("route.depot", (owner: number) => {
      const depot = hooks.depot(solution, owner);
      return typeof depot === "number" ? [depot, depot] : [depot.start, depot.end];
    });
    const depots = Array.from({ length: ownerCount }, (_, owner) => depotOf(owner));
    let nowhere = 0;
    const note = (hook: string, place: number): number => {
      nowhere = Math.max(nowhere, checkedIndex(hook, place, 2 ** 31) + 1);
      return place;
    };
    this.places = Int32Array.from({ length: elementCount }, (_, element) => note("route.place", placeOf(element)));
    for (const place of depots.flat()) if (place !== undefined) note("route.depot", place);
    this.nowhere = nowhere;
    this.starts = Int32Array.from(depots, ([start]) => start ?? nowhere);
    this.ends = Int32Array.from(depots, ([, end]) => end ?? nowhere);
    this.points = guarded("route.points", () => hooks.points?.(solution))();

    const metrics = classify("route.metricClass", ownerCount, (owner) => hooks.metricClass?.(solution, owner));
    this.metricClasses = metrics.classes;
    this.vehicleClasses = classify("route.vehicleClass", ownerCount, (owner) =>
      hooks.vehicleClass?.(solution, owner),
    ).classes;
    const storesTables =
      metrics.firstOwners.length * nowhere ** 2 <= MOST_STORED_CELLS &&
      (this.points === undefined || nowhere <= MOST_STORED_POINTS);
    const tables = metrics.firstOwners.map(
      (owner) =>
        new DistanceTable(
          nowhere,
          hooks.straightLines?.(solution, owner) ?? distanceFor(hooks, solution, owner),
          storesTables,
        ),
    );
    this.tables = Array.from(metrics.classes, (metricClass) => tables[metricClass]);
    this.knowsFeasibility = hooks.feasible !== undefined;
    this.isFeasible = guarded("route.feasible", (owner, route) => hooks.feasible?.(solution, owner, route) ?? true);
  }

  static read<Solution>(
    hooks: RouteHooks<Solution>,
    solution: Solution,
    owners: number,
    elements: number,
  ): RouteNetwork {
    return new RouteNetwork(hooks, solution, owners, elements);
  }

  /** Among the first `count` elements, by the first owner's distances. */
  neighboursAmong(count: number): Neighbours {
    const [table] = this.tables;
    // The shorter way counts, so that a one-way street still joins its ends.
    const measure = (from: number, to: number): number => Math.min(table.between(from, to), table.between(to, from));
    return Neighbours.among(this.places.subarray(0, count), measure, this.points);
  }

  /** The place at a position of the owner's list; before the first it is the start, and past the last the end. */
  placeAt(lists: ListVariable, owner: number, position: number): number {
    if (position < 0) return this.starts[owner];
    return position < lists.lengths[owner] ? this.places[lists.items[owner][position]] : this.ends[owner];
  }

  /** The distance that the owner drives to serve only this element. */
  roundTrip(owner: number, element: number): number {
    const table = this.tables[owner];
    const place = this.places[element];
    return table.between(this.starts[owner], place) + table.between(place, this.ends[owner]);
  }
}

function distanceFor(
  hooks: RouteHooks<unknown>,
  solution: unknown,
  owner: number,
): (from: number, to: number) => number {
  return (from, to) => {
    try {
      const distance = hooks.distance(solution, owner, from, to);
      if (distance >= 0) return distance;
      throw new HookError("route.distance", `it gave ${distance} from place ${from} to place ${to}`);
    } catch (error) {
      throw blame("route.distance", error);
    }
  };
}

/** Numbers the owners' classes from 0. An owner without a class is alone in its own. */
function classify(
  hook: string,
  ownerCount: number,
  classOf: (owner: number) => number | string | undefined,
): { classes: Int32Array; firstOwners: number[] } {
  const numbers = new Map<number | string, number>();
  const firstOwners: number[] = [];
  const classes = Int32Array.from({ length: ownerCount }, (_, owner) => {
    const name = guarded(hook, classOf)(owner) ?? owner;
    const number = numbers.get(name) ?? firstOwners.push(owner) - 1;
    numbers.set(name, number);
    return number;
  });
  return { classes, firstOwners };
}
