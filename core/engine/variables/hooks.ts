import type { StraightLines } from "./straight-lines.ts";

/** The base contract of every owner and element. */
export interface Identified {
  readonly id: string | number;
}

/** Hooks name owners and elements by their indices. All but `get`, `set` and `feasible` describe fixed data. */
export interface ListHooks<Solution> {
  /** The one owner, or the few owners, that may hold this element. `undefined` or `null` leaves it free. */
  elementOwnerFn?(solution: Solution, element: number): number | readonly number[] | undefined | null;
  /** How many elements at the head of this owner's starting list stay as they are. */
  frozenCountFn?(solution: Solution, owner: number): number;
  /** Construction takes elements with low keys first. The search ignores it. */
  constructionElementOrderKey?(solution: Solution, element: number): number;
  /** How long the element takes with this owner. */
  precedenceDurationFn?(solution: Solution, element: number, owner: number): number;
  /** The elements that start only once this one has ended. */
  precedenceSuccessorsFn?(solution: Solution, element: number): readonly number[];
  precedenceTiming?: TimingHooks<Solution>;
  /** @internal An element that no owner may hold still takes its time, as with the owner -1, and is not missed. */
  allowsOwnerless?: boolean;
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
  /** @internal The element ends no later; each time unit by which it does is a hard penalty. */
  deadline?(solution: Solution, element: number): number | undefined;
  /** @internal It adds to the element's `setup`, whatever comes before. */
  ownSetup?(solution: Solution, element: number): number;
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
