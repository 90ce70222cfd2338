import type { Assignment } from "../engine/variables/assignment.ts";
import { fetchRouteLines, NO_LINES, type RouteLines } from "../routing/plan/route-lines.ts";
import type { RoadServers, Roads } from "../routing/problem/roads.ts";
import { routesOf } from "../routing/search/model.ts";
import type { StockInput } from "./detect.ts";
import type { Problem } from "./problem.ts";
import { StockProblem } from "./stock-problem.ts";

export function roadsOf(problem: Problem): Roads | undefined {
  const input: StockInput | undefined = problem instanceof StockProblem ? problem.input : undefined;
  return input?.model === "routing" ? input.roads : undefined;
}

/** For servers that were named for this one problem. Those of a stack wait for the problems that need them. */
export function idleServersWarning(problem: Problem, servers: readonly string[], name: string): string[] {
  if (servers.length === 0 || roadsOf(problem)) return [];
  return [`${name}: OSRM is not used, as no profile has both a server and places with lat and lon`];
}

export async function routeLinesOf(
  problem: Problem,
  assignment: Assignment,
  servers: RoadServers,
  signal: AbortSignal,
): Promise<RouteLines> {
  const input: StockInput | undefined = problem instanceof StockProblem ? problem.input : undefined;
  if (input?.model !== "routing" || !input.roads) return NO_LINES;
  return fetchRouteLines(input, routesOf(input.data, assignment), servers, signal);
}
