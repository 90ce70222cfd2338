import type { Model } from "../model/model.ts";
import type { Temperatures } from "../search/cooling.ts";
import type { Phase } from "../search/phase.ts";
import type { Search } from "../search/search.ts";
import type { MoveSelector } from "../selectors/selector.ts";

/** The ruin and recreate that a constraint brings along, as its `kernelSearch`, in place of the engine's general one. */
export interface KernelSearch {
  /** One step at a time, each then scored by all the constraints. */
  ruinSelector(search: Search, meanRemoved?: number): MoveSelector;
  /** Whole walks of simulated annealing, which `search.ownRules` may undo. */
  annealing(search: Search, temperatures: Temperatures, meanRemoved?: number): Phase;
}

export function kernelSearchOf({ director }: Model): KernelSearch | undefined {
  const constraints: readonly object[] = director.constraints;
  return constraints.find((each): each is { kernelSearch: KernelSearch } => "kernelSearch" in each)?.kernelSearch;
}
