import type { ConstraintDefinition } from "../model/constraint.ts";
import type { Score } from "../variables/score.ts";
import type { Collector } from "./collectors.ts";
import { Exists } from "./exists.ts";
import { Grouping } from "./group.ts";
import { Join } from "./join.ts";
import type { Conditions, Matcher } from "./matcher.ts";
import { type Lambda, type Pipeline, type Sink, witnessed } from "./row.ts";
import { filter, source } from "./source.ts";
import { type Impact, StreamConstraint } from "./stream-constraint.ts";

type Tuple = readonly unknown[];
type Of<Items extends Tuple, Result> = (...items: Items) => Result;

export interface Equality<Left extends Tuple, Right extends Tuple> {
  readonly left: Of<Left, unknown>;
  readonly right: Of<Right, unknown>;
}

/** An `equal`, which an index answers, or any test of both sides, which is tried on all that the index finds. */
export type Joiner<Left extends Tuple, Right extends Tuple> = Equality<Left, Right> | Of<[...Left, ...Right], boolean>;

export interface UnnamedConstraint {
  named(name: string): ConstraintDefinition;
}

type Sums<Collectors extends Tuple> = { [At in keyof Collectors]: number };
type Keys<Functions extends Tuple> = {
  [At in keyof Functions]: Functions[At] extends Of<never, infer Key> ? Exclude<Key, undefined> : never;
};

/** Tuples of a solution's things, which follow the search's changes. Each lambda takes a tuple as its arguments. */
export class Stream<Items extends Tuple> {
  /** @internal */
  constructor(private readonly pipeline: Pipeline) {}

  filter(test: Of<Items, boolean>): Stream<Items> {
    return new Stream(filter(this.pipeline, unchecked(test)));
  }

  /** Each tuple beside each of the other stream's that all the joiners allow. */
  join<Others extends Tuple>(
    other: Stream<Others>,
    ...joiners: Joiner<Items, NoInfer<Others>>[]
  ): Stream<[...Items, ...Others]> {
    return new Stream(
      match(this.pipeline, other.pipeline, conditionsOf(joiners), (each, sink) => new Join(each, sink)),
    );
  }

  ifExists<Others extends Tuple>(other: Stream<Others>, ...joiners: Joiner<Items, NoInfer<Others>>[]): Stream<Items> {
    return this.exists(other.pipeline, conditionsOf(joiners), true);
  }

  ifNotExists<Others extends Tuple>(
    other: Stream<Others>,
    ...joiners: Joiner<Items, NoInfer<Others>>[]
  ): Stream<Items> {
    return this.exists(other.pipeline, conditionsOf(joiners), false);
  }

  /** One tuple for each key: the key, then each collector's result. An `undefined` key belongs to no group. */
  groupBy<Key, Collectors extends Collector<Items>[]>(
    key: Of<Items, Key>,
    ...collectors: Collectors | Collector<Items>[]
  ): Stream<[Exclude<Key, undefined>, ...Sums<Collectors>]>;
  /** As above, for a key of several parts, or of none. */
  groupBy<Functions extends Of<Items, unknown>[], Collectors extends Collector<Items>[]>(
    keys: [...Functions],
    ...collectors: Collectors | Collector<Items>[]
  ): Stream<[...Keys<Functions>, ...Sums<Collectors>]>;
  groupBy(key: Of<Items, unknown> | Of<Items, unknown>[], ...collectors: Collector<Items>[]): unknown {
    return new Stream((shadowWriter, sink) => {
      const keys = [key].flat().map((each) => witnessed(shadowWriter, unchecked(each)));
      const checked = collectors.map(({ term, tally }) => ({ term: witnessed(shadowWriter, unchecked(term)), tally }));
      const grouping = new Grouping(keys, checked, shadowWriter, sink);
      const pump = this.pipeline(shadowWriter, grouping);
      return () => {
        pump();
        grouping.flush();
      };
    });
  }

  /** Each tuple lowers the score by its weight, a number from 0. */
  penalize(level: keyof Score, weight: number | Of<Items, number> = 1): UnnamedConstraint {
    return this.score(level, -1, weight);
  }

  reward(level: keyof Score, weight: number | Of<Items, number> = 1): UnnamedConstraint {
    return this.score(level, 1, weight);
  }

  private exists(other: Pipeline, conditions: Conditions, wantsMatch: boolean): Stream<Items> {
    return new Stream(match(this.pipeline, other, conditions, (each, sink) => new Exists(each, sink, wantsMatch)));
  }

  private score(level: keyof Score, sign: Impact["sign"], weight: number | Of<Items, number>): UnnamedConstraint {
    if (level !== "hard" && level !== "soft") throw new TypeError(`a level is "hard" or "soft", not ${level}`);
    const impact: Impact = { level, sign, weigh: typeof weight === "function" ? unchecked(weight) : () => weight };
    return {
      named: (name) => ({
        name,
        attach: ({ shadowWriter }) => new StreamConstraint(name, this.pipeline, impact, shadowWriter),
      }),
    };
  }
}

/** Every item of a collection, unassigned elements too. */
export function forEach<Item>(collection: readonly Item[]): Stream<[Item]> {
  return new Stream(source(checkedCollection(collection)));
}

/** Each two different items that the joiners allow, once, in the collection's order. */
export function forEachUniquePair<Item>(
  collection: readonly Item[],
  ...joiners: Joiner<[NoInfer<Item>], [NoInfer<Item>]>[]
): Stream<[Item, Item]> {
  const items = source(checkedCollection(collection));
  return new Stream(match(items, items, conditionsOf(joiners), (each, sink) => new Join(each, sink, true)));
}

/** Both sides have the same key, as a `Map` sees it. `undefined` equals nothing, so unassigned elements do not pair. */
export function equal<Items extends Tuple>(key: Of<NoInfer<Items>, unknown>): Equality<Items, Items>;
export function equal<Left extends Tuple, Right extends Tuple>(
  left: Of<NoInfer<Left>, unknown>,
  right: Of<NoInfer<Right>, unknown>,
): Equality<Left, Right>;
export function equal(left: Lambda, right = left): Equality<unknown[], unknown[]> {
  return { left, right };
}

function match<Kept>(
  left: Pipeline,
  right: Pipeline,
  conditions: Conditions,
  create: (conditions: Conditions, sink: Sink) => Matcher<Kept>,
): Pipeline {
  return (shadowWriter, sink) => {
    const [leftKeys, rightKeys] = [conditions.leftKeys, conditions.rightKeys].map((keys) =>
      keys.map((key) => witnessed(shadowWriter, key)),
    );
    const matcher = create({ leftKeys, rightKeys, tests: conditions.tests }, sink);
    const [pumpLeft, pumpRight] = [left(shadowWriter, matcher.left), right(shadowWriter, matcher.right)];
    return () => {
      pumpLeft();
      pumpRight();
      matcher.flush();
    };
  };
}

function conditionsOf<Left extends Tuple, Right extends Tuple>(joiners: Joiner<Left, Right>[]): Conditions {
  const equalities = joiners.filter((joiner) => typeof joiner !== "function");
  return {
    leftKeys: equalities.map(({ left }) => unchecked(left)),
    rightKeys: equalities.map(({ right }) => unchecked(right)),
    tests: joiners.filter((joiner) => typeof joiner === "function").map(unchecked),
  };
}

/** The compiler has matched the lambda to its stream's tuples; from here on those are only arrays. */
function unchecked<Result>(lambda: Of<never, Result>): Lambda<Result> {
  return lambda as Lambda<Result>;
}

function checkedCollection(collection: readonly unknown[]): readonly unknown[] {
  if (Array.isArray(collection)) return collection;
  throw new TypeError(`a stream starts from an array, not from ${typeof collection}`);
}
