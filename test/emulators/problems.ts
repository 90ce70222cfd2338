import { parse } from "csv-parse/sync";
import { expect } from "vitest";
import * as generate from "../functions/problems.ts";

// Each problem comes with a check of its plan, which shares no code with the solver and returns the plan's cost.

const numberRows = (text) => text.match(/^\d+( \d+)+$/gm).map((line) => line.split(" ").map(Number));

export function routingProblem(stops, seed) {
  const text = generate.routingProblem(stops, seed);
  const capacity = Number(/CAPACITY: (\d+)/.exec(text)[1]);
  const [places, demands] = text.split("DEMAND_SECTION").map(numberRows);
  const leg = (from, to) => Math.round(Math.hypot(places[from][1] - places[to][1], places[from][2] - places[to][2]));

  function check(plan) {
    const routes = [...plan.matchAll(/^Route #\d+:(.*)$/gm)].map(([, nodes]) => nodes.match(/\d+/g)?.map(Number) ?? []);
    expect(routes.flat().sort((a, b) => a - b)).toEqual([...places.keys()].slice(1));
    let cost = 0;
    for (const route of routes) {
      expect(route.reduce((load, node) => load + demands[node][1], 0)).toBeLessThanOrEqual(capacity);
      for (const [position, node] of [...route, 0].entries()) cost += leg(route[position - 1] ?? 0, node);
    }
    expect(plan).toMatch(new RegExp(`^Cost ${cost}$`, "m"));
    return cost;
  }
  return { text, format: "sol", check };
}

export function shopProblem(size, seed) {
  const text = generate.shopProblem(size, seed);
  const [, ...jobs] = numberRows(text);

  function check(plan) {
    const rows = parse(plan, { columns: true, cast: true, bom: true });
    for (const index of jobs.keys()) {
      const ofJob = rows.filter(({ job }) => job === index).sort((a, b) => a.operation - b.operation);
      expect(ofJob.flatMap(({ machine, start, end }) => [machine, end - start])).toEqual(jobs[index]);
      const onMachine = rows.filter(({ machine }) => machine === index).sort((a, b) => a.start - b.start);
      for (const sequence of [ofJob, onMachine]) {
        expect(sequence.filter(({ start }, position) => start < (sequence[position - 1]?.end ?? 0))).toEqual([]);
      }
    }
    return Math.max(...rows.map(({ end }) => end));
  }
  return { text, format: "csv", check };
}
