import type { Model } from "../engine/model/model.ts";
import type { Assignment } from "../engine/variables/assignment.ts";
import { InputError } from "../input/input-error.ts";
import { describeSchedule, type ShopPlan } from "../jobshop/plan/result.ts";
import { scheduleOf } from "../jobshop/plan/schedule.ts";
import { createShopModel, type FixedParts, fixedPartsOf } from "../jobshop/search/model.ts";
import { describeRoutes, type RoutingPlan } from "../routing/plan/result.ts";
import { createRoutingModel, routesOf } from "../routing/search/model.ts";
import type { StockInput } from "./detect.ts";
import { describeBreach, type Explanation, explainAssignment } from "./explanation.ts";
import type { Problem, StockExtension } from "./problem.ts";

export type StockPlan = (RoutingPlan | ShopPlan) &
  Pick<RoutingPlan, "feasible" | "brokenRules"> &
  Pick<Explanation, "constraints">;

/** A problem of a stock model, or of a user's extension of one. */
export class StockProblem<Input extends StockInput = StockInput> implements Problem<StockPlan> {
  private readonly described = new WeakMap<Assignment, RoutingPlan | ShopPlan>();
  /** Of a shop's latest model. */
  private fixedParts: FixedParts | undefined;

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
    if (input.model === "routing" && input.roads?.isLoaded === false) {
      throw new InputError(`${input.roads.file}: its roads have not been fetched yet; solve does that`);
    }
    // An extension's constraints were typed for the stock model that it names, and that is the model read here.
    const { extension } = this;
    const constraints = extension && ((solution: unknown) => extension.constraints(solution as never, input.own));
    if (input.model === "routing") return createRoutingModel(input.data, constraints);
    const model = createShopModel(input.data, constraints);
    this.fixedParts = fixedPartsOf(model);
    return model;
  }

  describe(assignment: Assignment, spareModel?: () => Model): StockPlan {
    // The model comes first, since a shop's schedule is worked out on the graph of its latest model.
    const model = spareModel?.() ?? this.createModel();
    const plan = { feasible: true, brokenRules: [], ...this.describeStock(assignment) };
    const { constraints } = explainAssignment(model, assignment);
    // A stock model has one constraint of its own, and the plan already tells of that.
    const added = model.director.constraints.slice(1).map(({ name }) => name);
    const broken = constraints.filter(({ name, score }) => score.hard < 0 && added.includes(name));
    if (broken.length === 0) return { ...plan, constraints };
    const brokenRules = [...plan.brokenRules, ...broken.map(describeBreach)];
    return { ...plan, ...("optimal" in plan && { optimal: false }), feasible: false, brokenRules, constraints };
  }

  assertUsable(assignment: Assignment): void {
    const input: StockInput = this.input;
    if (input.model === "jobshop") scheduleOf(input.data, this.shopParts, assignment);
  }

  /** A large plan takes seconds to describe, and is often written in several formats. */
  describeStock(assignment: Assignment): RoutingPlan | ShopPlan {
    const input: StockInput = this.input;
    const plan =
      this.described.get(assignment) ??
      (input.model === "jobshop"
        ? describeSchedule(input.data, this.shopParts, assignment)
        : describeRoutes(input, routesOf(input.data, assignment)));
    this.described.set(assignment, plan);
    return plan;
  }

  get shopParts(): FixedParts {
    return this.fixedParts ?? fixedPartsOf(this.createModel());
  }
}
