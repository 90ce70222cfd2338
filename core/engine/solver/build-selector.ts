import { InputError } from "../../input/input-error.ts";
import { ScheduleScore } from "../constraints/list-precedence-makespan.ts";
import type { Model } from "../model/model.ts";
import { kernelSearchOf } from "../phases/kernel-search.ts";
import type { Search } from "../search/search.ts";
import { KOptSelector } from "../selectors/k-opt.ts";
import { LimitedSelector } from "../selectors/limited.ts";
import { ListChangeSelector } from "../selectors/list-change.ts";
import { ListPermuteSelector } from "../selectors/list-permute.ts";
import { precedenceSelector } from "../selectors/list-precedence.ts";
import { ListReverseSelector } from "../selectors/list-reverse.ts";
import { ListRuinSelector } from "../selectors/list-ruin.ts";
import { ListSwapSelector } from "../selectors/list-swap.ts";
import { NearbyListChangeSelector } from "../selectors/nearby-list-change.ts";
import { NearbyListSwapSelector } from "../selectors/nearby-list-swap.ts";
import { OrderedUnionSelector } from "../selectors/ordered-union.ts";
import { Sampler } from "../selectors/sampler.ts";
import { ScalarChangeSelector } from "../selectors/scalar-change.ts";
import { ScalarSwapSelector } from "../selectors/scalar-swap.ts";
import type { MoveSelector } from "../selectors/selector.ts";
import { SubListChangeSelector } from "../selectors/sublist-change.ts";
import { SubListSwapSelector } from "../selectors/sublist-swap.ts";
import { UnionSelector } from "../selectors/union.ts";
import type { SelectorConfig } from "./config.ts";
import { labelOf, type Target, targeted } from "./targets.ts";

export function scheduleScoreOf(model: Model): ScheduleScore | undefined {
  return model.director.constraints.find((constraint) => constraint instanceof ScheduleScore);
}

export function configError(path: string, cause: string): InputError {
  return new InputError(`config: ${path}: ${cause}`);
}

/** Returns what the config's entry needs of the model, or fails with the entry's path. */
export function needed<Part>(part: Part | undefined | false, model: Model, path: string, what: string): Part {
  if (part === undefined || part === false)
    throw configError(path, `it needs ${what}, which the model ${model.name} lacks`);
  return part;
}

const KERNEL_STEPS_PER_GENERAL = 4;
const IDLE: MoveSelector = { draws: 1, next: () => undefined };
const NEEDS_NO_LISTS = ["change_move_selector", "swap_move_selector", "union_move_selector", "limited_neighborhood"];

export function buildSelector(search: Search, config: SelectorConfig, path: string): MoveSelector {
  const needsLists = !NEEDS_NO_LISTS.includes(config.type);
  if (needsLists) checkListTarget(search, config, path);
  const selector = selectorFor(search, config, path);
  return needsLists && search.model.lists.isVoid ? IDLE : selector;
}

export function checkListTarget(search: Search, target: Target & { type: string }, path: string): void {
  const { model } = search;
  const list = needed(model.listName, model, `${path} (${target.type})`, "a list variable");
  needed(targeted(search, [list], target, path).length > 0, model, path, `a list variable ${labelOf(target)}`);
}

/** A kernel does not see a user's constraints. So beside those, some ruins are recreated by trying places out on the whole score. */
function ruinSelector(search: Search, meanRemoved?: number): MoveSelector {
  const quick = kernelSearchOf(search.model)?.ruinSelector(search, meanRemoved);
  if (quick !== undefined && search.model.director.constraints.length === 1) return quick;
  const general = new ListRuinSelector(search, meanRemoved);
  return quick ? new UnionSelector(search.random, [quick, general], [KERNEL_STEPS_PER_GENERAL, 1]) : general;
}

function selectorFor(search: Search, config: SelectorConfig, path: string): MoveSelector {
  const { model, random } = search;
  const sampler = new Sampler(model, random);
  const need = <Part>(part: Part | undefined | false, what: string): Part =>
    needed(part, model, `${path} (${config.type})`, what);
  const sizes = (
    name: string,
    least: number,
    most: number,
    smallest = least,
    largest = Math.max(smallest, most),
  ): [number, number] => {
    if (smallest > largest)
      throw configError(`${path}.max_${name}`, `${largest} is less than min_${name}, ${smallest}`);
    return [smallest, largest];
  };
  const nearness = "route hooks or a crossListDistanceMeter";
  switch (config.type) {
    case "list_change_move_selector":
      return new ListChangeSelector(sampler);
    case "list_swap_move_selector":
      return new ListSwapSelector(sampler);
    case "nearby_list_change_move_selector":
      need(model.neighbours, nearness);
      return new NearbyListChangeSelector(sampler, config.max_nearby ?? 20);
    case "nearby_list_swap_move_selector":
      need(model.neighbours, nearness);
      return new NearbyListSwapSelector(sampler, config.max_nearby ?? 20);
    case "list_reverse_move_selector":
      return new ListReverseSelector(sampler);
    case "list_permute_move_selector":
      return new ListPermuteSelector(
        sampler,
        ...sizes("window_size", 2, 5, config.min_window_size, config.max_window_size),
      );
    case "sublist_change_move_selector":
      return new SubListChangeSelector(
        sampler,
        ...sizes("sublist_size", 1, 3, config.min_sublist_size, config.max_sublist_size),
      );
    case "sublist_swap_move_selector":
      return new SubListSwapSelector(
        sampler,
        ...sizes("sublist_size", 1, 3, config.min_sublist_size, config.max_sublist_size),
      );
    case "k_opt_move_selector":
      return new KOptSelector(sampler, config.k ?? 3, config.min_segment_len, config.max_nearby);
    case "list_ruin_move_selector": {
      const { mean_ruin_count: mean, min_ruin_count: least, max_ruin_count: most, moves_per_step: moves } = config;
      const hasRange = (least ?? most) !== undefined;
      if (hasRange && mean !== undefined)
        throw configError(`${path}.mean_ruin_count`, "give either this, or min_ruin_count and max_ruin_count");
      const selector = hasRange
        ? new ListRuinSelector(search, sizes("ruin_count", Math.min(2, most ?? 2), 5, least, most))
        : ruinSelector(search, mean);
      return moves === undefined ? selector : new LimitedSelector(selector, moves, moves);
    }
    case "list_precedence_move_selector":
      return precedenceSelector(search, need(scheduleScoreOf(model), "ListPrecedenceMakespanConstraint"));
    case "change_move_selector":
    case "swap_move_selector": {
      need(model.hasScalar, "a scalar variable");
      const spans = targeted(search, model.variables.scalars.spans, config, path);
      need(spans.length > 0, `a scalar variable ${labelOf(config)}`);
      const Selector = config.type === "change_move_selector" ? ScalarChangeSelector : ScalarSwapSelector;
      const members = spans.map((span) => new Selector(sampler, span));
      return members.length === 1
        ? members[0]
        : new UnionSelector(
            random,
            members,
            spans.map(({ count }) => count),
          );
    }
    case "union_move_selector": {
      const { selectors, weights = selectors.map(() => 1), selection_order: order = "random" } = config;
      if (config.weights && order !== "random") throw configError(`${path}.weights`, `the order ${order} takes none`);
      if (weights.length !== selectors.length) {
        throw configError(`${path}.weights`, `there are ${weights.length} weights for ${selectors.length} selectors`);
      }
      const members = selectors.map((each, index) => buildSelector(search, each, `${path}.selectors[${index}]`));
      return order === "random"
        ? new UnionSelector(random, members, weights)
        : new OrderedUnionSelector(members, order === "round_robin");
    }
    case "limited_neighborhood":
      return new LimitedSelector(
        buildSelector(search, config.selector, `${path}.selector`),
        config.selected_count_limit,
      );
  }
}
