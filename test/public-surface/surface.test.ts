/**
 * surface.txt lists all that a release promises to keep, and only ever grows. After adding to the surface on purpose,
 * run `BATON_ADD_SURFACE=1 npx vitest run test/public-surface`, which appends the new lines.
 */
import { appendFileSync, readFileSync } from "node:fs";
import { relative } from "node:path";
import { readProblem, solve } from "baton-solver";
import { expect, it } from "vitest";
import { verdictAsJson } from "../../cli/check.ts";
import { createProgram } from "../../cli/program.ts";
import { solverConfigSchema } from "../../core/engine/solver/config.ts";
import { shopLayout } from "../../core/jobshop/formats/table.ts";
import { shopSchema } from "../../core/jobshop/problem/schema.ts";
import { checkPlan } from "../../core/library/check-plan.ts";
import { listedModelPlan } from "../../core/library/earlier-plan.ts";
import { writePlan } from "../../core/library/write-plan.ts";
import { routingLayout } from "../../core/routing/formats/table.ts";
import { vroomSchema } from "../../core/routing/formats/vroom-schema.ts";
import { routingSchema } from "../../core/routing/problem/schema.ts";
import { routes } from "../../functions/api/routes.ts";
import { environmentNames, METRICS, prefixes } from "../../functions/deployment.ts";
import { messageSchema } from "../../functions/relay/messages.ts";
import { planFiles } from "../../functions/relay/plans.ts";
import * as schemas from "../../functions/schemas.ts";
import { keysIn, keysOf } from "./json-keys.ts";
import { typeSurface } from "./types.ts";

const { exports, types, files } = typeSurface();

const SURFACE = "test/public-surface/surface.txt";
/** These allowed only some values, where any will now do. */
const LIFTED = ["vroom.vehicles[].costs.per_task_hour: 0"];
/** These have become optional. Programs only pass them in. */
const RELAXED = [
  "ModelOptions.owners",
  "ModelOptions.elements",
  "jobshop.machines",
  "jobshop.startingPlan.operations[].machine",
];
/** What programs pass in must gain no key that is required. */
const PASSED_IN =
  /^(\w+Options|BatonProps|SubmitRequest|Matrix\w+|RouteHooks|Shadows|extendModel|request|resume|routing|jobshop|vroom\.(jobs|matri\w+|shipments|vehicles))\b(?! )/;

const listed = () =>
  readFileSync(SURFACE, "utf8")
    .split("\n")
    .filter((line) => line && !line.startsWith("#"));

/** A line is a subject and its members or choices. It keeps a promise if it has all that were promised, and maybe more. */
function keeps(line, promised) {
  const [[subject, ...members], [wanted, ...needed]] = [line, promised].map((each) => each.split(/: | \(|, |\)$/));
  const isKept = (member) =>
    members.includes(member) || (RELAXED.includes(`${subject}.${member}`) && members.includes(`${member}?`));
  const isDemanded = (member) => /^\w+$/.test(member) && !needed.includes(member);
  return subject === wanted && needed.every(isKept) && !(PASSED_IN.test(subject) && members.some(isDemanded));
}

it.each([
  ["ModelOptions: name, owners?, scalar?", "ModelOptions: name, owners", true],
  ["ModelOptions: name?, owners", "ModelOptions: name, owners", false],
  ["ModelOptions: name, owners", "ModelOptions: name, owners?", false],
  ["ModelOptions: name, owners, scalar", "ModelOptions: name, owners", false],
  ["routing.visits[]: id, place", "routing.visits[]: id", false],
  ["ModelPlan: lists, score", "ModelPlan: lists", true],
  ["ModelPlan: lists?", "ModelPlan: lists", false],
])("%s keeps %s: %s", (line, promised, isKept) => {
  expect(keeps(line, promised)).toBe(isKept);
});

function commands() {
  const choices = ({ argChoices }) => (argChoices ? ` (${argChoices.join(", ")})` : "");
  return createProgram().commands.flatMap((command) => [
    ["baton", command.name(), ...command.registeredArguments.map((each) => `<${each.name()}>${choices(each)}`)].join(
      " ",
    ),
    ...command.options.map(
      (option) =>
        `baton ${command.name()} ${option.long}${choices(option)}${option.envVar ? ` or ${option.envVar}` : ""}`,
    ),
  ]);
}

/** Ours are in the types `RoutingPlan`, `ShopPlan` and `ModelPlan`. These have no public type. */
async function otherOutputs() {
  const lines = [];
  for (const name of ["deliveries", "workshop"]) {
    const bytes = readFileSync(`examples/${name}.json`);
    const { plan } = await solve(readProblem(bytes), { steps: 0 });
    const problem = readProblem(bytes, { from: plan });
    const csv = writePlan(problem, problem.createModel().start, {}, "csv");
    const verdict = checkPlan({ name, bytes }, { name, bytes: Buffer.from(csv) });
    lines.push(`${plan.model} csv: ${csv.trim().split(/\r?\n/)[0]}`);
    if (plan.model === "routing") {
      lines.push(...keysIn("vroom", JSON.parse(writePlan(problem, problem.createModel().start, {}, "vroom"))));
    }
    lines.push(...keysIn(`${plan.model} check --json`, JSON.parse(verdictAsJson(verdict))));
  }
  return lines;
}

it("is what surface.txt lists", async () => {
  const sections = {
    Exports: exports,
    "Types that the exports reach": types,
    Commands: commands(),
    Routes: routes.flatMap(({ method, path, operationId, status, query }) => [
      `${method.toUpperCase()} ${path} (${operationId}): ${status}`,
      ...(query ? keysOf(`${method.toUpperCase()} ${path} query`, query) : []),
    ]),
    "Requests and messages": [
      ...keysOf("request", schemas.submissionSchema.omit({ options: true })),
      ...keysOf("request.options", schemas.jobOptionsSchema.omit({ config: true })),
      ...keysOf("request.options.config", solverConfigSchema),
      ...keysOf("resume", schemas.resumeRequestSchema),
      ...keysOf("replan", schemas.replanRequestSchema),
      ...keysOf("segment message", messageSchema),
    ],
    Replies: [
      ...keysOf("job", schemas.jobSchema),
      ...keysOf("page", schemas.jobPageSchema).filter((line) => /^page(\.jobs\[\])?:/.test(line)),
      ...keysOf("preview", schemas.previewSchema),
      ...keysOf("upload", schemas.uploadSchema),
      ...keysOf("error", schemas.problemDetailsSchema),
    ],
    Problems: [
      ...keysOf("routing", routingSchema),
      ...keysOf("jobshop", shopSchema),
      ...keysOf("vroom", vroomSchema),
      ...Object.entries({ routing: routingLayout, jobshop: shopLayout }).flatMap(
        ([name, { columns, aliases = {} }]) => [
          `${name} table: ${[...new Set(columns)].sort().join(", ")}`,
          `${name} table, other headers: ${Object.keys(aliases).sort().join(", ")}`,
        ],
      ),
      ...keysOf("own model's starting plan", listedModelPlan),
    ],
    "Other outputs": await otherOutputs(),
    Deployment: [
      `prefixes: ${Object.values(prefixes).join(", ")}`,
      `outbox: ${Object.values(planFiles)
        .map(({ name }) => name)
        .join(", ")}`,
      `environment: ${Object.values(environmentNames).join(", ")}`,
      `cdk context: ${Array.from(readFileSync("infra/app.ts", "utf8").matchAll(/setting\("(\w+)"/g), ([, name]) => name).join(", ")}`,
      `metrics: ${Object.values(METRICS).join(", ")}`,
    ],
  };
  const today = Object.values(sections).flat();
  const unlisted = () => {
    const known = new Set(listed());
    return today.filter((line) => !known.has(line));
  };
  if (process.env.BATON_ADD_SURFACE && unlisted().length > 0) {
    const { version } = JSON.parse(readFileSync("package.json", "utf8"));
    appendFileSync(SURFACE, `\n# Added or widened in ${version}\n\n${unlisted().join("\n")}\n`);
  }
  expect(unlisted()).toEqual([]);
  const broken = listed().filter(
    (promised) =>
      !LIFTED.includes(promised) && !today.includes(promised) && !today.some((line) => keeps(line, promised)),
  );
  expect(broken).toEqual([]);
});

it("reaches nothing of the engine or the relay", () => {
  const inner = /^(core\/(engine|routing\/search)|functions\/relay)\//;
  const reached = files.map((file) => relative(".", file)).filter((file) => inner.test(file));
  // These hold the vocabulary in which a model is written.
  expect(reached.sort()).toEqual(
    [
      "model/constraint",
      "model/definition",
      "streams/collectors",
      "streams/stream",
      "variables/hook-error",
      "variables/hooks",
      "variables/score",
    ].map((name) => `core/engine/${name}.ts`),
  );
});
