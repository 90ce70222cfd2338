import type { TimetableRules } from "../precedence/timetable-rules.ts";
import type { Identified, ListHooks } from "../variables/hooks.ts";
import type { ConstraintDefinition } from "./constraint.ts";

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

/** Fields that the score director keeps up to date. Each is `undefined` on an unassigned element. */
export interface Shadows<Solution, Owner, Element> {
  /** The element's field for its owner. */
  inverse?: KeyFor<Element, Owner | undefined>;
  /** The element's field for its position in the list. */
  index?: KeyFor<Element, number | undefined>;
  previous?: KeyFor<Element, Element | undefined>;
  next?: KeyFor<Element, Element | undefined>;
  /** In a model with precedence hooks, the element's fields for its start and end times. */
  start?: KeyFor<Element, number | undefined>;
  end?: KeyFor<Element, number | undefined>;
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
  /** The solution's collection of owners. A model of scalar variables alone has none, and no elements. */
  owners?: Owners;
  /** The solution's collection that the lists index into. */
  elements?: Elements;
  /** The owners' field that holds their list. What it holds at first is the starting plan. */
  list?: KeyFor<ItemOf<NoInfer<Solution>, Owners>, number[]>;
  /** Lets an element be in no list. A constraint should then put a price on that. */
  allowsUnassigned?: boolean;
  shadows?: NoInfer<Shadows<Solution, ItemOf<Solution, Owners>, ItemOf<Solution, Elements>>>;
  scalar?: NoInfer<ScalarDefinition<Solution> | readonly ScalarDefinition<Solution>[]>;
  /** @internal With the times of the starting plan, as an assignment has them. */
  timetable?: { rules: TimetableRules; startingTimes: number[] };
  constraints: (solution: Inferred<Solution>) => readonly ConstraintDefinition[];
}

/** An owner or element as the engine handles it, by the field names that a definition gives. */
export type Entity = Identified & Record<string, unknown>;

/** A definition whose types the compiler has checked, as the engine sees it. */
export type CheckedDefinition = ModelDefinition<CheckedSolution, string, string>;
export type CheckedSolution = Record<string, readonly Entity[]>;

export function scalarsOf({ scalar = [] }: CheckedDefinition): ScalarDefinition<CheckedSolution>[] {
  return [scalar].flat();
}

/** The owners or the elements. A model without lists names neither. */
export function itemsOf(solution: CheckedSolution, collection: string | undefined): readonly Entity[] {
  return collection === undefined ? [] : solution[collection];
}
