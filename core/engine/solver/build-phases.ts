import { ClarkeWrightPhase } from "../construction/clarke-wright.ts";
import { DispatchPhase } from "../construction/dispatch.ts";
import { InsertionPhase } from "../construction/insertion.ts";
import { MendTimetablePhase } from "../construction/mend-timetable.ts";
import { inserterOf } from "../construction/placer.ts";
import { RepairPhase } from "../construction/repair.ts";
import { RoundRobinPhase } from "../construction/round-robin.ts";
import { kernelSearchOf } from "../phases/kernel-search.ts";
import { LocalSearchPhase } from "../phases/local-search.ts";
import { OwnRulesPhase } from "../phases/own-rules.ts";
import { ShopAnnealingPhase } from "../phases/shop/annealing.ts";
import type { SolverClass } from "../phases/shop/relaxation.ts";
import { ShopTabuPhase } from "../phases/shop/tabu.ts";
import { TimetablePhase } from "../phases/shop/timetable.ts";
import type { Acceptor } from "../search/acceptors/acceptor.ts";
import { GreatDeluge } from "../search/acceptors/great-deluge.ts";
import { HillClimbing } from "../search/acceptors/hill-climbing.ts";
import { LateAcceptance } from "../search/acceptors/late-acceptance.ts";
import { SimulatedAnnealing } from "../search/acceptors/simulated-annealing.ts";
import { TabuSearch } from "../search/acceptors/tabu-search.ts";
import type { Temperatures } from "../search/cooling.ts";
import { Forager } from "../search/forager.ts";
import type { Phase } from "../search/phase.ts";
import type { Search } from "../search/search.ts";
import type { Limits } from "../search/termination.ts";
import { precedenceSelector } from "../selectors/list-precedence.ts";
import { ListRuinSelector } from "../selectors/list-ruin.ts";
import type { MoveSelector } from "../selectors/selector.ts";
import type { Score } from "../variables/score.ts";
import { buildSelector, checkListTarget, configError, needed, scheduleScoreOf } from "./build-selector.ts";
import { type AcceptorConfig, type ForagerConfig, limitsOf, type PhaseConfig, type SelectorConfig } from "./config.ts";
import {
  canEstimateMoves,
  defaultAcceptor,
  defaultConstruction,
  defaultSelector,
  hasStartingPlan,
  suitsTabu,
} from "./defaults.ts";

export interface Stage {
  phase: Phase;
  limits: Limits;
}

type ConstructionConfig = Extract<PhaseConfig, { type: "construction_heuristic" }>;
type LocalSearchConfig = Extract<PhaseConfig, { type: "local_search" }>;
type AnnealingConfig = Extract<AcceptorConfig, { type: "simulated_annealing" }>;

const DEFAULT_TENURE = 4;
/** The `best_score` forager draws as if it needed this many accepted moves. */
const BEST_SCORE_PATIENCE = 8;

/** The phases that a config asks for, after a default construction if it names none. */
export function buildStages(
  search: Search,
  Solver: SolverClass,
  phases: readonly PhaseConfig[] = [{ type: "local_search" }],
): Stage[] {
  const builds = (phase: PhaseConfig): boolean =>
    phase.type === "construction_heuristic" && phase.construction_heuristic_type !== "list_k_opt";
  const { schedule } = search.model;
  const mend = schedule?.timetable ? [{ phase: new MendTimetablePhase(search, schedule), limits: {} }] : [];
  // A starting plan is mended first, so that it is not given up for what can be mended.
  const construct = (config: ConstructionConfig, path: string): Stage[] => [
    ...mend,
    ...construction(search, config, path),
    ...mend,
  ];
  const stages = builds(phases[0]) ? [] : construct({ type: "construction_heuristic" }, "phases");
  phases.forEach((phase, index) => {
    const path = `phases[${index}]`;
    if (index > 0 && builds(phase))
      throw configError(path, "only the first phase can construct; the plan is whole after it");
    if (phase.type === "construction_heuristic") stages.push(...construct(phase, path));
    else if (index < phases.length - 1 && Object.keys(limitsOf(phase)).length === 0) {
      throw configError(`${path}.termination`, "it is missing, so the phases after this one would never run");
    } else
      stages.push({
        phase: timetableSearch(search, phase, path, Solver) ?? localSearch(search, phase, path),
        limits: limitsOf(phase),
      });
  });
  return stages;
}

function construction(search: Search, config: ConstructionConfig, path: string): Stage[] {
  const { model } = search;
  const type = config.construction_heuristic_type ?? defaultConstruction(model);
  const where = `${path}.construction_heuristic_type (${type})`;
  const inOrder = (...phases: Phase[]): Stage[] => phases.map((phase) => ({ phase, limits: {} }));
  const cheapest = (): Phase => new InsertionPhase(search, "cheapest_insertion");
  if (config.k !== undefined && type !== "list_k_opt") throw configError(`${path}.k`, "only list_k_opt takes it");
  if (config.entity_class ?? config.variable_name) checkListTarget(search, config, path);
  switch (type) {
    case "list_round_robin":
      return inOrder(new RoundRobinPhase(search), cheapest());
    case "first_fit":
      return inOrder(new InsertionPhase(search, "first_fit"));
    case "list_cheapest_insertion":
      return inOrder(cheapest());
    case "list_regret_insertion":
      return inOrder(new InsertionPhase(search, "regret_insertion"));
    case "list_clarke_wright":
      return inOrder(new ClarkeWrightPhase(search, needed(model.network, model, where, "route hooks")), cheapest());
    case "list_dispatch": {
      const constraint = needed(scheduleScoreOf(model), model, where, "ListPrecedenceMakespanConstraint");
      const repair = search.ownRules.exist ? [new RepairPhase(search, constraint)] : [];
      return inOrder(...(hasStartingPlan(model) ? [cheapest()] : []), new DispatchPhase(search, constraint), ...repair);
    }
    case "list_k_opt": {
      needed(model.network, model, where, "route hooks");
      const move_selector = { type: "k_opt_move_selector", k: config.k ?? 2 } as const;
      const phase = localSearch(
        search,
        { type: "local_search", move_selector, acceptor: { type: "hill_climbing" } },
        path,
      );
      return [{ phase, limits: { unimprovedSteps: 2 * model.lists.elementCount + 10 } }];
    }
  }
}

/** Where the config leaves a shop with a timetable to the kernel's annealing. */
function timetableSearch(
  search: Search,
  config: LocalSearchConfig,
  path: string,
  Solver: SolverClass,
): Phase | undefined {
  const constraint = scheduleScoreOf(search.model);
  const {
    move_selector: selector = defaultSelector(search.model),
    acceptor = { type: "simulated_annealing" },
    forager,
  } = config;
  const takesFirst = forager === undefined || (forager.type === "accepted_count" && (forager.limit ?? 1) === 1);
  if (!constraint?.schedule.timetable || selector.type !== "list_precedence_move_selector") return undefined;
  if (acceptor.type !== "simulated_annealing" || !takesFirst) return undefined;
  checkListTarget(search, selector, `${path}.move_selector`);
  const walks = new TimetablePhase(search, constraint, temperaturesOf(acceptor, `${path}.acceptor`), Solver);
  return search.ownRules.exist ? new OwnRulesPhase(search, walks, precedenceSelector(search, constraint)) : walks;
}

function localSearch(search: Search, config: LocalSearchConfig, path: string): Phase {
  const { model } = search;
  const { move_selector: selector = defaultSelector(model), acceptor = defaultAcceptor(model, selector) } = config;
  const forager: ForagerConfig = config.forager ?? {
    type: acceptor.type === "tabu_search" ? "best_score" : "accepted_count",
  };
  // A kernel may stand in for these two, which are then never built.
  if (selector.type === "list_precedence_move_selector" || selector.type === "list_ruin_move_selector")
    checkListTarget(search, selector, `${path}.move_selector`);
  const limit = forager.type === "accepted_count" ? (forager.limit ?? 1) : Infinity;
  const constraint = scheduleScoreOf(model);
  const hasOwnRules = search.ownRules.exist;
  const beside = (walks: Phase, moves: () => MoveSelector, tabu?: Phase): Phase =>
    hasOwnRules ? new OwnRulesPhase(search, walks, moves(), tabu) : walks;
  if (constraint && selector.type === "list_precedence_move_selector" && !model.lists.isVoid) {
    const tabu = (tenure = DEFAULT_TENURE): Phase => new ShopTabuPhase(search, constraint, tenure);
    if (acceptor.type === "tabu_search" && forager.type === "best_score" && canEstimateMoves(model) && !hasOwnRules)
      return tabu(acceptor.move_tabu_size);
    if (acceptor.type === "simulated_annealing" && limit === 1) {
      const annealing = new ShopAnnealingPhase(search, constraint, temperaturesOf(acceptor, `${path}.acceptor`));
      const opensWithTabu = hasOwnRules && config.acceptor === undefined && suitsTabu(model);
      return beside(annealing, () => precedenceSelector(search, constraint), opensWithTabu ? tabu() : undefined);
    }
  }
  const kernel = limit === 1 && !model.lists.isVoid ? kernelSearchOf(model) : undefined;
  if (kernel && isKernelRuin(selector) && acceptor.type === "simulated_annealing") {
    const annealing = kernel.annealing(search, temperaturesOf(acceptor, `${path}.acceptor`), selector.mean_ruin_count);
    return beside(annealing, () => new ListRuinSelector(search, selector.mean_ruin_count));
  }
  return new LocalSearchPhase(
    search,
    buildSelector(search, selector, `${path}.move_selector`),
    buildAcceptor(search, acceptor, `${path}.acceptor`),
    new Forager(model.variables, limit, limit === Infinity ? BEST_SCORE_PATIENCE : limit, scoreToBeat(search, forager)),
  );
}

/** A kernel's ruin has a mean size, and makes one move a step. */
function isKernelRuin(
  selector: SelectorConfig,
): selector is Extract<SelectorConfig, { type: "list_ruin_move_selector" }> {
  if (selector.type !== "list_ruin_move_selector") return false;
  return (selector.min_ruin_count ?? selector.max_ruin_count ?? selector.moves_per_step) === undefined;
}

function scoreToBeat({ best, current }: Search, { type }: ForagerConfig): Score | undefined {
  if (type === "first_best_score_improving") return best.score;
  return type === "first_last_step_score_improving" ? current : undefined;
}

function temperaturesOf(config: AnnealingConfig, path: string): Temperatures {
  const { starting_temperature: starting, ending_temperature: ending } = config;
  if (starting !== undefined && ending !== undefined && ending > starting)
    throw configError(`${path}.ending_temperature`, `${ending} is above starting_temperature, ${starting}`);
  return { starting, ending };
}

function buildAcceptor(search: Search, config: AcceptorConfig, path: string): Acceptor {
  switch (config.type) {
    case "hill_climbing":
      return new HillClimbing(search);
    case "late_acceptance":
      return new LateAcceptance(search, config.late_acceptance_size ?? 400);
    case "simulated_annealing": {
      const inserter = inserterOf(search.model);
      return new SimulatedAnnealing(search, () => inserter.costScale(), temperaturesOf(config, path));
    }
    case "tabu_search":
      return new TabuSearch(search, config.move_tabu_size ?? DEFAULT_TENURE);
    case "great_deluge":
      return new GreatDeluge(search, config.starting_water_level_ratio ?? 0.01);
  }
}
