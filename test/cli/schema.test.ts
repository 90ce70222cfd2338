import { readFileSync } from "node:fs";
import { parse as parseToml } from "smol-toml";
import { expect, it, vi } from "vitest";
import { z } from "zod";
import { runProgram } from "../../cli/program.ts";
import { vroom } from "../core/library/samples.ts";

const example = (name) => JSON.parse(readFileSync(`examples/${name}`, "utf8"));
const jobKeys = { $schema: "./schema.json", options: { time: 30 } };

it.each([
  ["routing", { ...example("deliveries.json"), ...jobKeys, model: "routing" }, { visits: [{ id: "nowhere" }] }],
  ["jobshop", { ...example("joinery.json"), ...jobKeys }, { objective: "speed" }],
  ["vroom", { ...vroom, options: { g: false } }, { job: [] }],
  ["config", parseToml(readFileSync("examples/models/solver.toml", "utf8")), { phases: [{ type: "guess" }] }],
  ["request", { key: "uploads/monday.csv", options: { time: 60 } }, { options: { time: "long" } }],
])("prints a schema of %s that tells a sound input from a mistake", async (input, sound, mistake) => {
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  await runProgram(["schema", input]);
  const schema = z.fromJSONSchema(JSON.parse(log.mock.lastCall[0]));
  log.mockRestore();
  expect(schema.safeParse(sound).error).toBeUndefined();
  expect(schema.safeParse({ ...sound, ...mistake }).success).toBe(false);
});
