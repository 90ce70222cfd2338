import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { readProblem, solve } from "baton-solver";
import { BatonClient } from "baton-solver/client";
import { createSegmentHandler } from "baton-solver/functions";
import model from "./vans.js";

const problem = readProblem(await readFile("deliveries.csv"));
const { plan } = await solve(problem, { steps: 100 });
assert(plan.model === "routing");
const served: number = plan.totals.served;
assert.equal(served, 9);

const own = await solve(model.open(JSON.parse(await readFile("vans.json", "utf8"))), { steps: 100 });
assert.deepEqual(own.plan.unassigned, []);

// @ts-expect-error A plan's type has only the keys that the plan has.
own.plan.routes;
// @ts-expect-error The engine is no part of the public types.
problem.createModel;

assert.equal(typeof BatonClient.prototype.submit, "function");
assert.equal(typeof createSegmentHandler, "function");
