/** Seeded mutations of sound requests, by each way in. Each must give a job that ends, or a clear refusal. */

import { expect, it } from "vitest";
import { jobSummarySchema } from "../../functions/schemas.ts";
import { seeds } from "../rounds.ts";
import { Cloud } from "./cloud.ts";
import { routingProblem, seededRandom, shopProblem } from "./problems.ts";

const selectors = [
  { type: "list_ruin_move_selector", mean_ruin_count: 3 },
  { type: "k_opt_move_selector", k: 3 },
];
const search = {
  type: "local_search",
  acceptor: { type: "simulated_annealing", starting_temperature: 9, ending_temperature: 1 },
  forager: { type: "accepted_count", limit: 2 },
  move_selector: { type: "union_move_selector", selectors, weights: [1, 2] },
  termination: { unimproved_step_count_limit: 5 },
};
const config = {
  random_seed: 1,
  termination: { minutes_spent_limit: 0.005, best_score_limit: "0hard/-5soft" },
  phases: [{ type: "construction_heuristic", construction_heuristic_type: "list_regret_insertion" }, search],
};
const options = { time: 0.2, steps: 5, seed: 1, chains: 1, segment: 1, rounding: "none", model: "routing", config };
const fleet = { vehicles: [{ id: "van", start: { x: 0, y: 0 } }], visits: [{ id: "mill", place: { x: 1, y: 2 } }] };
const requests = [
  { problem: routingProblem(4), from: "Route #1: 2 1\n", name: "monday", idempotencyKey: "monday", options },
  { key: "uploads/shop", options: { steps: 5, chains: 2 } },
  { problem: { ...fleet, model: "routing", options: { steps: 5, config } }, fromKey: "uploads/plan" },
];

const ODD_VALUES = [
  ...[null, true, 0, -1, 1, 2, 0.5, 65, 1e-320, 1e308, 2 ** 53 - 1, 2 ** 53, [], [[]], {}, { type: "local_search" }],
  ...["", " ", "7", "jobshop", "__proto__", "constructor", "uploads/", "uploads/../jobs", "\0", "\ud800", "\uffff"],
  ...[
    "x".repeat(5000),
    `${"9".repeat(400)}hard/0soft`,
    "list_dispatch",
    "list_precedence_move_selector",
    "tabu_search",
  ],
];
const ODD_KEYS = ["__proto__", "constructor", "toString", "", "Time", "options", "problem", "from", "key", "type"];
const ODD_TEXT = ["", '"', "\\", "{", "]", ",", "-", "e999", "\n", "é", "\ufeff"];

function mutator(seed) {
  const random = seededRandom(seed);
  const pick = (choices) => choices[Math.floor(random() * choices.length)];
  const slotsIn = (holder) =>
    Object.entries(holder).flatMap(([key, value]) => [
      [holder, key],
      ...(typeof value === "object" && value !== null ? slotsIn(value) : []),
    ]);
  const put = (holder, key, value) =>
    Object.defineProperty(holder, key, { value, enumerable: true, configurable: true });
  const value = (original) => {
    const copy = structuredClone(original);
    const [holder, key] = pick(slotsIn(copy));
    const odd = pick(ODD_VALUES.filter((each) => random() < 0.3 || typeof each === typeof holder[key]));
    pick([
      () => put(holder, key, odd),
      () => put(holder, key, odd),
      () => put(holder, pick(ODD_KEYS), odd),
      () => delete holder[key],
    ])();
    return copy;
  };
  const text = (original) => {
    if (random() < 0.85) return original;
    const at = Math.floor(random() * original.length);
    return original.slice(0, at) + pick(ODD_TEXT) + original.slice(at + pick([0, 1, 5, Infinity]));
  };
  return { pick, value, text, body: (original) => text(JSON.stringify(value(original))) };
}

/** Each gives the refusal's message, unless that is in a failed job. */
const waysIn = {
  "a call": async (cloud, mutate) => refusalIn(await cloud.call("POST", "/jobs", mutate.body(mutate.pick(requests)))),
  // SQS takes this character only when it is escaped.
  "a message": async (cloud, mutate) =>
    void cloud.send("requests", mutate.body(mutate.pick(requests)).replaceAll("\uffff", "\\uffff")),
  "an upload's metadata": async (cloud, mutate) => {
    const entries = Object.entries(mutate.value(options)).map(([name, value]) => [
      `baton-${name}`,
      typeof value === "string" ? value : mutate.text(JSON.stringify(value) ?? ""),
    ]);
    cloud.upload("inbox/day", routingProblem(4), Object.fromEntries(entries));
  },
  "a resume": async (cloud, mutate) => {
    const { id } = (await cloud.call("POST", "/jobs", { problem: fleet, options: { steps: 1 } })).json;
    await cloud.run();
    cloud.sqs.messages = [];
    const request = { time: 0.2, steps: 5, idempotencyKey: "again" };
    return refusalIn(await cloud.call("POST", `/jobs/${id}/resume`, mutate.body(request)));
  },
};

function refusalIn({ status, json }) {
  expect([202, 400, 409]).toContain(status);
  return json.detail;
}

it.each(Object.keys(waysIn))("%s gives a job or a clear error", { timeout: 0 }, async (way) => {
  const outcomes = new Set();
  for (const seed of seeds(20)) {
    const cloud = new Cloud(seed, { models: [], environment: { BATON_MAX_SOLVE_SECONDS: "1" } });
    cloud.s3.PutObjectCommand({ Key: "uploads/shop", Body: shopProblem(3) });
    cloud.s3.PutObjectCommand({ Key: "uploads/plan", Body: '{ "routes": [] }' });
    const refusal = await waysIn[way](cloud, mutator(seed));
    await cloud.run(() => cloud.errors.length > 0);
    expect(cloud.errors, `seed ${seed}`).toEqual([]);
    const job = refusal ? undefined : jobSummarySchema.parse(cloud.results[0]);
    const error = refusal ?? job.error;
    outcomes.add(error ? "refused" : job.status);
    // The wording of a TypeError or the like would show a fault of ours passed off as the user's.
    if (error) expect(error, `seed ${seed}`).not.toMatch(/undefined|\[object|NaN|is not a function|hook/);
    if (way.includes("upload")) expect(cloud.s3.json("outbox/day/result.json").id).toBe(job.id);
  }
  expect(outcomes).toEqual(new Set(["refused", "finished"]));
});
