import type { ConstraintDefinition } from "../engine/model/constraint.ts";
import type { Model } from "../engine/model/model.ts";
import type { Assignment } from "../engine/variables/assignment.ts";
import type { ServerUrls } from "../input/server-urls.ts";

/** A problem that has been read and found sound: all that the relay knows of any model. */
export interface Problem<Plan extends object = object> {
  /** `routing`, `jobshop` or the name of a user's model. */
  readonly model: string;
  readonly warnings: readonly string[];
  /** @internal The `options` object of a JSON problem, which the relay validates. */
  readonly options?: unknown;
  /** @internal The OSRM servers that a program gave when it read the problem. */
  osrm?: ServerUrls;
  /** @internal Costly, so keep the model between segments. It serves one solver at a time. */
  createModel(): Model;
  /**
   * @internal The plan in the user's own ids, as JSON. The relay adds `formatVersion`, `status` and so on beside it.
   * `spareModel` gives a model that will search no more, which saves building one to explain the score.
   */
  describe(assignment: Assignment, spareModel?: () => Model): Plan;
  /** @internal Throws the user's error that `describe` would, so that a job without a usable plan fails. */
  assertUsable(assignment: Assignment, model: Model): void;
}

/** What a model file exports by default: the result of `defineModel` or `extendModel`. */
export type UserModel = OwnModel | StockExtension;

export interface OwnModel<Plan extends object = object> {
  readonly name: string;
  /** Reads a problem from parsed JSON. */
  open(input: unknown, options?: OpenOptions): Problem<Plan>;
}

export interface OpenOptions {
  /** An earlier plan to start from, as parsed JSON. It replaces the lists that the problem holds. */
  from?: unknown;
  /** @internal What messages call that plan. */
  fromName?: string;
}

/** A stock model with further constraints. It reads every format that the stock model does. */
export interface StockExtension {
  readonly name: string;
  readonly extends: "routing" | "jobshop";
  /** @internal */
  readonly constraints: (solution: never, own?: ReadonlyMap<string, object>) => readonly ConstraintDefinition[];
  /** @internal */
  readonly fields?: OwnFields;
}

export type FieldType = "string" | "number" | "boolean";

/** For each collection, the fields that an extension adds to its items. */
export type OwnFields = { readonly [collection: string]: Readonly<Record<string, FieldType>> | undefined };
