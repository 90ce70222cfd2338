import { InputError } from "../../input/input-error.ts";
import { linesOf } from "../../input/lines.ts";
import { tidy } from "../../input/numbers.ts";
import { evaluatePlan } from "../plan/evaluate.ts";
import { vehicleKind } from "../problem/defaults.ts";
import { placeId, type RoutingInput, visitType } from "../problem/input.ts";
import type { ListedPlan, ListedStop } from "../problem/listed-plan.ts";
import type { Stop } from "../problem/problem.ts";

export const SOL_NEEDS_NODES =
  "a .sol plan numbers the nodes of a VRPLIB, Solomon, Li & Lim or Cordeau file, and this problem is none";

export function isSol(text: string): boolean {
  return /^[ \t]*(?:Route[ \t#]*\d+[ \t]*:|Cost[ \t:]+\d)/im.test(text);
}

/** CVRPLIB's solution format. Lines that are no route, such as those naming the authors, say nothing about the plan. */
export function readSol(text: string, name: string, { data, notation, solNodes }: RoutingInput): ListedPlan {
  if (!solNodes) throw new InputError(`${name}: ${SOL_NEEDS_NODES}`);
  const visitAt = new Map(data.visits.map((visit) => [visit.place, visit]));
  const renumbered = solNodes.some((place, node) => placeId(notation, place) !== String(node));
  const plan: ListedPlan = { routes: [], unassigned: [], renumbered };
  for (const line of linesOf(text, name)) {
    const stops = (words: string): ListedStop[] =>
      (words.match(/\S+/g) ?? []).map((word) => {
        const place = solNodes[line.whole(line.toNumber(word), "a node")];
        if (place === undefined) return { type: "visit", id: `node ${word}` };
        const visit = visitAt.get(place);
        return visit ? { type: visitType(visit), id: visit.id } : { type: "reload", id: placeId(notation, place) };
      });
    const route = /^Route[\s#]*(\d+)\s*:(.*)$/is.exec(line.text);
    const unassigned = /^Unassigned\s*:(.*)$/is.exec(line.text);
    const cost = /^Cost[\s:]+(\d+(?:\.\d+)?)$/i.exec(line.text);
    if (route) plan.routes.push({ vehicle: String(Number(route[1])), stops: stops(route[2]) });
    else if (unassigned) plan.unassigned = plan.unassigned.concat(stops(unassigned[1]));
    else if (cost) plan.cost = Number(cost[1]);
    else if (/^Route\b/i.test(line.text) || line.isRow) line.fail('expected a route, as in "Route #1: 4 9 2"');
  }
  return plan;
}

export function writeSol({ data, solNodes = [] }: RoutingInput, routes: Stop[][]): string {
  const { visits, vehicles } = data;
  const plan = evaluatePlan(data, routes);
  const nodeOf = new Map(solNodes.map((place, node) => [place, node]));
  const alike = new Set(vehicles.map(vehicleKind)).size === 1 && !visits.some((visit) => visit.allowedVehicles);

  // Where vehicles differ, the unused ones keep their lines, since some readers go by position and not by number.
  const lines = alike ? [] : vehicles.map((_, vehicle) => `Route #${vehicle + 1}:`);
  for (const [order, { vehicle, stops }] of plan.routes.entries()) {
    const places = stops.map(
      ({ kind, index }) => (kind === "visit" ? visits : vehicles[vehicle].reloadDepots)[index].place,
    );
    const at = alike ? order : vehicle;
    lines[at] = `Route #${at + 1}: ${places.map((place) => nodeOf.get(place)).join(" ")}`;
  }
  lines.push(`Cost ${tidy(plan.cost)}`);
  const required = plan.unassigned.map((index) => visits[index]).filter(({ prize }) => prize === undefined);
  if (required.length > 0) lines.push(`Unassigned: ${required.map(({ place }) => nodeOf.get(place)).join(" ")}`);
  return `${lines.join("\n")}\n`;
}
