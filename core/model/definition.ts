import type { ConstraintDefinition } from "./constraint.ts";
import type { StraightLines } from "./straight-lines.ts";

/** The base contract of every owner and element. */
export interface Identified {
  readonly id: string | number;
}

/** The compiler checks a definition once before it has inferred the solution's type. Any name must pass then. */
type AnyKeyOf<Holder> = unknown extends Holder ? string : never;

/** Likewise any function must pass, whatever it takes. */
export type Inferred<Type> = NoInfer<unknown extends Type ? never : Type>;

/** The keys of `Holder` whose fields can hold a `Value`. */
export type KeyFor<Holder, Value> =
  ({ [Key in keyof Holder]-?: [Value] extends [Holder[Key]] ? Key : never }[keyof Holder] & string) | AnyKeyOf<Holder>;

/** The keys of `Solution` that hold a collection of identified things. */
export type CollectionKey<Solution> =
  | ({ [Key in keyof Solution]-?: Solution[Key] extends readonly Identified[] ? Key : never }[keyof Solution] & string)
  | AnyKeyOf<Solution>;

export type ItemOf<Solution, Key> = Key extends keyof Solution
  ? Solution[Key] extends readonly unknown[]
    ? Solution[Key][number]
    : never
  : unknown;

/** Hooks name owners and elements by their indices. All but `get`, `set` and `feasible` describe fixed data. */
export interface ListHooks<Solution> {
  /** The one owner, or the few owners, that may hold this element. `undefined` leaves it free. */
  elementOwnerFn?(solution: Solution, element: number): number | readonly number[] | undefined;
  /** How many elements at the head of this owner's starting list stay as they are. */
  frozenCountFn?(solution: Solution, owner: number): number;
  /** Construction takes elements with low keys first. The search ignores it. */
  constructionElementOrderKey?(solution: Solution, element: number): number;
  /** How long the element takes with this owner. */
  precedenceDurationFn?(solution: Solution, element: number, owner: number): number;
  /** The elements that start only once this one has ended. */
  precedenceSuccessorsFn?(solution: Solution, element: number): readonly number[];
  precedenceTiming?: TimingHooks<Solution>;
  route?: RouteHooks<Solution>;
  /** How far apart two elements are, whichever lists hold them. The default follows from the route hooks. */
  crossListDistanceMeter?(solution: Solution, from: number, to: number): number;
  /** How far apart two elements of this owner's list are. The default follows from the route hooks. */
  intraListDistanceMeter?(solution: Solution, owner: number, from: number, to: number): number;
}

/** What bears on start times besides durations and order. Time counts from 0. */
export interface TimingHooks<Solution> {
  /** The least wait between an element's end and its successor's start. */
  wait?(solution: Solution, element: number, successor: number): number;
  /** The element starts no earlier. */
  release?(solution: Solution, element: number): number;
  /** The element starts exactly then; each time unit by which it cannot is a hard penalty. */
  pinnedStart?(solution: Solution, element: number): number | undefined;
  /** A number from 0 for the elements that are alike in their setups. */
  family?(solution: Solution, element: number): number;
  /** The owner's work between two families; `from` is `undefined` before its first element. */
  setup?(solution: Solution, owner: number, from: number | undefined, to: number): number;
  /** The element's setup starts no earlier. It need not wait for the element's release or predecessors. */
  setupRelease?(solution: Solution, element: number): number;
  /** When the owner works: in order, apart, and without end (the last may end at `Infinity`). By default, always. */
  calendar?(solution: Solution, owner: number): Iterable<{ start: number; end: number }> | undefined;
  /** Whether the element may pause over a gap in the calendar, as setups do. Otherwise it must fit between gaps. */
  pauses?(solution: Solution, element: number): boolean;
}

/** What Clarke-Wright, k-opt and insertion know of routes. A place is an index that `distance` understands. */
export interface RouteHooks<Solution> {
  /** Reads and writes an owner's list, where the model's `list` names no field for it. */
  get?(solution: Solution, owner: number): readonly number[];
  set?(solution: Solution, owner: number, route: number[]): void;
  /** The place where the owner's route starts and ends, or the two apart; a side left out is open. */
  depot(solution: Solution, owner: number): number | { start?: number; end?: number };
  /** An element's place. The default is its own index. */
  place?(solution: Solution, element: number): number;
  /** Owners of one class have the same distances, which are then read once. By default each has its own. */
  metricClass?(solution: Solution, owner: number): number | string;
  /** Owners of one class are alike in every way, so that one answers for all. By default each has its own. */
  vehicleClass?(solution: Solution, owner: number): number | string;
  /** From one place to another; `Infinity` where there is no road. */
  distance(solution: Solution, owner: number, from: number, to: number): number;
  /** Whether this owner could drive these elements in this order. Do not keep the array. */
  feasible?(solution: Solution, owner: number, route: readonly number[]): boolean;
  /** The places' plane positions (x0, y0, x1, y1, ...), which find near neighbours fast in a large problem. */
  points?(solution: Solution): ArrayLike<number> | undefined;
  /** @internal The same as `distance`, in a form that the search can work out without a call. */
  straightLines?(solution: Solution, owner: number): StraightLines | undefined;
}

/** Fields that the score director keeps up to date. Each is `undefined` on an unassigned element. */
export interface Shadows<Solution, Owner, Element> {
  /** The element's field for its owner. */
  inverse?: KeyFor<Element, Owner | undefined>;
  /** The element's field for its position in the list. */
  index?: KeyFor<Element, number | undefined>;
  previous?: KeyFor<Element, Element | undefined>;
  next?: KeyFor<Element, Element | undefined>;
  /** In a model with precedence hooks, the element's field for its start time. */
  start?: KeyFor<Element, number | undefined>;
  /** Elements' fields that follow from the element before, such as an arrival time; worked out in this order. */
  cascading?: {
    [Key in keyof Element]?: (
      solution: Solution,
      element: Element,
      previous: Element | undefined,
      owner: Owner,
    ) => Element[Key];
  };
  /** Owners' fields that sum something over their elements, such as a load. */
  aggregates?: {
    [Key in KeyFor<Owner, number>]?: (
      solution: Inferred<Solution>,
      element: Inferred<Element>,
      owner: Inferred<Owner>,
    ) => number;
  };
}

/** One value from a range for each item of a collection, for a choice in which order plays no part. */
export type ScalarDefinition<Solution> = {
  [Entities in CollectionKey<Solution>]: {
    entities: Entities;
    field: (keyof ItemOf<Solution, Entities> & string) | AnyKeyOf<Solution>;
    range(solution: Solution, entity: number): readonly unknown[];
  };
}[CollectionKey<Solution>];

export interface ModelDefinition<
  Solution,
  Owners extends CollectionKey<Solution> = CollectionKey<Solution>,
  Elements extends CollectionKey<Solution> = CollectionKey<Solution>,
> extends ListHooks<NoInfer<Solution>> {
  name: string;
  /** The solution's collection of owners. */
  owners: Owners;
  /** The solution's collection that the lists index into. */
  elements: Elements;
  /** The owners' field that holds their list. What it holds at first is the starting plan. */
  list?: KeyFor<ItemOf<NoInfer<Solution>, Owners>, number[]>;
  /** Lets an element be in no list. A constraint should then put a price on that. */
  allowsUnassigned?: boolean;
  shadows?: NoInfer<Shadows<Solution, ItemOf<Solution, Owners>, ItemOf<Solution, Elements>>>;
  scalar?: NoInfer<ScalarDefinition<Solution>>;
  constraints: (solution: Inferred<Solution>) => readonly ConstraintDefinition[];
}

/** An owner or element as the engine handles it, by the field names that a definition gives. */
export type Entity = Identified & Record<string, unknown>;

/** A definition whose types the compiler has checked, as the engine sees it. */
export type CheckedDefinition = ModelDefinition<CheckedSolution, string, string>;
export type CheckedSolution = Record<string, readonly Entity[]>;
