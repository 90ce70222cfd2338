import { z } from "zod";
import type { Limits } from "../search/termination.ts";

const count = z.int().min(1);
const positive = z.number().positive();
const SCORE = /^(-?\d+(?:\.\d+)?)hard\/(-?\d+(?:\.\d+)?)soft$/;

const terminationSchema = z.strictObject({
  seconds_spent_limit: positive.optional(),
  minutes_spent_limit: positive.optional(),
  step_count_limit: z.int().min(0).optional(),
  unimproved_seconds_spent_limit: positive.optional(),
  unimproved_step_count_limit: count.optional(),
  best_score_limit: z.string().regex(SCORE, 'expected a score such as "0hard/-500soft"').optional(),
});

const kind = <Type extends string, Shape extends z.ZodRawShape>(type: Type, shape: Shape) =>
  z.strictObject({ type: z.literal(type), ...shape });

const nearby = { max_nearby: count.max(64).optional() };
const sublist = { min_sublist_size: count.optional(), max_sublist_size: count.optional() };
const windowSize = z.int().min(2).max(12).optional();
const k = z.int().min(2).max(8).optional();

/** Which of the model's variables is meant. */
const target = { entity_class: z.string().optional(), variable_name: z.string().optional() };
const selector = <Type extends string, Shape extends z.ZodRawShape>(type: Type, shape: Shape) =>
  kind(type, { ...shape, ...target });
const ruinCount = count.max(100).optional();
const selectionOrder = z.enum(["random", "round_robin", "sequential"]);

const singleSelectors = [
  selector("list_change_move_selector", {}),
  selector("list_swap_move_selector", {}),
  selector("nearby_list_change_move_selector", nearby),
  selector("nearby_list_swap_move_selector", nearby),
  selector("list_reverse_move_selector", {}),
  selector("list_permute_move_selector", { min_window_size: windowSize, max_window_size: windowSize }),
  selector("sublist_change_move_selector", sublist),
  selector("sublist_swap_move_selector", sublist),
  selector("k_opt_move_selector", { k, min_segment_len: count.optional(), max_nearby: z.int().min(0).optional() }),
  selector("list_ruin_move_selector", {
    mean_ruin_count: ruinCount,
    min_ruin_count: ruinCount,
    max_ruin_count: ruinCount,
    moves_per_step: count.max(10_000).optional(),
  }),
  selector("list_precedence_move_selector", {}),
  selector("change_move_selector", {}),
  selector("swap_move_selector", {}),
] as const;

export type SelectorConfig =
  | z.infer<(typeof singleSelectors)[number]>
  | {
      type: "union_move_selector";
      selectors: SelectorConfig[];
      weights?: number[];
      selection_order?: z.infer<typeof selectionOrder>;
    }
  | { type: "limited_neighborhood"; selector: SelectorConfig; selected_count_limit: number };

const selectorSchema: z.ZodType<SelectorConfig, SelectorConfig> = z
  .discriminatedUnion("type", [
    ...singleSelectors,
    kind("union_move_selector", {
      selectors: z.array(z.lazy(() => selectorSchema)).min(1),
      weights: z.array(positive).optional(),
      selection_order: selectionOrder.optional(),
    }),
    kind("limited_neighborhood", { selector: z.lazy(() => selectorSchema), selected_count_limit: count }),
  ])
  .meta({ id: "MoveSelector" });

const acceptorSchema = z.discriminatedUnion("type", [
  kind("hill_climbing", {}),
  kind("late_acceptance", { late_acceptance_size: count.max(100_000).optional() }),
  kind("simulated_annealing", { starting_temperature: positive.optional(), ending_temperature: positive.optional() }),
  kind("tabu_search", { move_tabu_size: count.max(1000).optional() }),
  kind("great_deluge", { starting_water_level_ratio: positive.optional() }),
]);

const foragerSchema = z.discriminatedUnion("type", [
  kind("accepted_count", { limit: count.max(10_000).optional() }),
  kind("best_score", {}),
  kind("first_best_score_improving", {}),
  kind("first_last_step_score_improving", {}),
]);

const phaseSchema = z.discriminatedUnion("type", [
  kind("construction_heuristic", {
    construction_heuristic_type: z
      .enum([
        "first_fit",
        "list_cheapest_insertion",
        "list_regret_insertion",
        "list_clarke_wright",
        "list_dispatch",
        "list_k_opt",
        "list_round_robin",
      ])
      .optional(),
    k,
    ...target,
  }),
  kind("local_search", {
    acceptor: acceptorSchema.optional(),
    forager: foragerSchema.optional(),
    move_selector: selectorSchema.optional(),
    termination: terminationSchema.optional(),
  }),
]);

/** The search's configuration, spelt as SolverForge spells it. What is left out follows from the model's hooks. */
export const solverConfigSchema = z.strictObject({
  environment_mode: z.enum(["reproducible", "full_assert"]).optional(),
  random_seed: z.int().min(0).optional(),
  termination: terminationSchema.optional(),
  phases: z.array(phaseSchema).min(1).optional(),
});

export type SolverConfig = z.infer<typeof solverConfigSchema>;
export type PhaseConfig = z.infer<typeof phaseSchema>;
export type AcceptorConfig = z.infer<typeof acceptorSchema>;
export type ForagerConfig = z.infer<typeof foragerSchema>;

/** The limits in a config's or a phase's `termination`. Minutes and seconds add up. */
export function limitsOf({ termination = {} }: Pick<SolverConfig, "termination"> = {}): Limits {
  const { seconds_spent_limit: seconds = 0, minutes_spent_limit: minutes = 0 } = termination;
  const goal = termination.best_score_limit?.match(SCORE);
  const limits: Limits = {
    seconds: seconds + 60 * minutes || undefined,
    steps: termination.step_count_limit,
    unimprovedSeconds: termination.unimproved_seconds_spent_limit,
    unimprovedSteps: termination.unimproved_step_count_limit,
    targetScore: goal ? { hard: Number(goal[1]), soft: Number(goal[2]) } : undefined,
  };
  return Object.fromEntries(Object.entries(limits).filter(([, limit]) => limit !== undefined));
}
