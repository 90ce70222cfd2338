import { createShopModel } from "../jobshop/model.ts";
import { describeSchedule, type ShopPlan } from "../jobshop/result.ts";
import type { Assignment } from "../model/assignment.ts";
import type { Model } from "../model/model.ts";
import type { Problem, StockExtension } from "../problem.ts";
import { createRoutingModel, routesOf } from "../routing/model.ts";
import { describeRoutes, type RoutingPlan } from "../routing/result.ts";
import type { StockInput } from "./detect.ts";

/** A problem of a stock model, or of a user's extension of one. */
export class StockProblem<Input extends StockInput = StockInput> implements Problem<RoutingPlan | ShopPlan> {
  constructor(
    readonly input: Input,
    readonly options?: unknown,
    private readonly extension?: StockExtension,
  ) {}

  get model(): string {
    return this.extension?.name ?? this.input.model;
  }

  get warnings(): readonly string[] {
    return this.input.warnings;
  }

  get data(): Input["data"] {
    return this.input.data;
  }

  createModel(): Model {
    const input: StockInput = this.input;
    // An extension's constraints were typed for the stock model that it names, and that is the model read here.
    const constraints = this.extension?.constraints as never;
    return input.model === "routing"
      ? createRoutingModel(input.data, constraints)
      : createShopModel(input.data, constraints);
  }

  describe(assignment: Assignment): RoutingPlan | ShopPlan {
    const input: StockInput = this.input;
    if (input.model === "jobshop") return describeSchedule(input.data, assignment);
    return describeRoutes(input, routesOf(input.data, assignment));
  }
}
