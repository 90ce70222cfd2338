import { readFileSync } from "node:fs";
import { extendModel, forEach, readProblem, solve } from "baton-solver";
import { expect, test } from "vitest";
import { checkOwnPlan } from "../../../core/library/check-own-rules.ts";
import { checkPlan } from "../../../core/library/check-plan.ts";
import vans from "../../../examples/models/vans.ts";
import { file } from "./files.ts";

const at = (x) => ({ x, y: 0 });
const routing = (visit = {}) => ({
  vehicles: [
    {
      id: "van",
      count: 2,
      start: at(0),
      end: at(0),
      capacity: 9,
      cooled: true,
      breaks: [{ id: "tea", duration: 3, timeWindows: [{ start: 0, end: 15 }] }],
    },
  ],
  visits: [
    { id: "a", place: at(10), delivery: 2, service: 5, zone: 4711, ...visit },
    { id: "b", place: at(20), delivery: 3, timeWindows: [{ start: 50, end: 90 }] },
  ],
  shipments: [
    { id: "s", amount: 1, zone: "both", pickup: { place: at(30) }, delivery: { place: at(40), zone: "far" } },
  ],
});
const routingFields = { visits: { zone: "string" }, vehicles: { cooled: "boolean" } };
const shopFields = { jobs: { customer: "string" }, operations: { heat: "number" }, machines: { hall: "string" } };
const shop = {
  machines: [{ id: "saw", hall: "A" }],
  jobs: [
    {
      id: "j",
      customer: "acme",
      operations: [
        { machine: "saw", duration: 2, heat: 1.5 },
        { machine: "saw", duration: 3 },
      ],
    },
    { id: "k", operations: [{ machine: "saw", duration: 4 }] },
  ],
};
const shopTable = "job,machine,duration,Customer,heat,hall\nj,saw,2,acme,1.5,A\nj,saw,3,,,\nk,saw,4,,,A\n";

/** Solves, and returns the solution as it stands for the plan. */
async function seen(stock, fields, content) {
  const solution = {};
  const constraints = (given) => {
    Object.assign(solution, given);
    return [forEach([]).penalize("soft").named("none")];
  };
  const problem = readProblem(content, { model: extendModel(stock, { name: "own", fields, constraints }) });
  const { plan } = await solve(problem, { steps: 50 });
  return { ...solution, plan, warnings: problem.warnings };
}

test("visits, shipments and vehicles have their own fields, and the plan's times and loads", async () => {
  const { visits, vehicles, timing, plan, warnings } = await seen("routing", routingFields, routing());
  expect(visits.map(({ own }) => own.zone)).toEqual(["4711", undefined, "both", "far"]);
  expect([vehicles.map(({ own }) => own.cooled), warnings]).toEqual([[true, true], []]);
  for (const visit of visits.slice(0, 2)) {
    const { arrival, start, departure, load } = plan.routes
      .flatMap(({ stops }) => stops)
      .find(({ id }) => id === visit.id);
    expect(timing(visit)).toEqual({ arrival, start, departure, load: [load] });
  }
});

test.each([
  ["JSON", shop],
  ["a table", shopTable],
])("a shop's own fields are read from %s, and operations have ends", async (_, content) => {
  const { jobs, operations, machines, warnings } = await seen("jobshop", shopFields, content);
  expect([jobs, operations, machines].map((items) => items.map(({ own }) => own))).toEqual([
    [{ customer: "acme" }, {}],
    [{ heat: 1.5 }, {}, {}],
    [{ hall: "A" }],
  ]);
  expect([operations.map(({ start, end }) => end - start), warnings]).toEqual([[2, 3, 4], []]);
});

test.each([
  ["routing", routingFields, routing({ zone: [] }), "visits[0].zone: expected a string"],
  ["jobshop", shopFields, shopTable.replace("1.5", "hot"), /row 2.*heat.*hot/],
  ["jobshop", shopFields, shopTable.replace("4,,,A", "4,,,B"), /row 4.*hall.*contradicts "A"/],
  ["jobshop", shopFields, shopTable.replace("acme", "#N/A"), /row 2.*Customer.*left the error #N\/A/],
  ["routing", { visit: {} }, routing(), 'unknown key "fields.visit"; did you mean "visits"?'],
  ["routing", { visits: { prize: "number" } }, routing(), "fields.visits.prize: the name is taken"],
  ["routing", { visits: { zone: "text" } }, routing(), 'expected "string", "number" or "boolean"'],
])("a wrong field of %s is refused: %j", async (stock, fields, content, message) => {
  await expect(seen(stock, fields, content)).rejects.toThrow(message);
});

test("a field that nothing has is warned of", async () => {
  const { warnings } = await seen("jobshop", { ...shopFields, jobs: { customer: "string", rush: "boolean" } }, shop);
  expect(warnings).toEqual(['problem: none of the jobs has the model\'s field "rush"']);
});

test("check applies an extension's rules to the plan's order", () => {
  const lateFor = ({ operations }) => [
    forEach(operations)
      .filter(({ job, end }) => job.own.customer && end > 5)
      .penalize("hard")
      .named("late"),
  ];
  const model = extendModel("jobshop", { name: "own", fields: shopFields, constraints: lateFor });
  const brokenWith = (j, k) => {
    const rows = [
      ["j", 0, j, j + 2],
      ["j", 1, j + 2, j + 5],
      ["k", 0, k, k + 4],
    ];
    const operations = rows.map(([job, operation, start, end]) => ({ job, operation, machine: "saw", start, end }));
    return checkPlan(file("shop", shop), file("plan", { operations }), { model }).brokenRules;
  };
  expect(brokenWith(0, 5)).toEqual([]);
  expect(brokenWith(4, 0)).toEqual(["j/0", "j/1"].map((id) => `the constraint "late" is broken by (${id})`));
});

test("check applies an extension's rules to routes", async () => {
  const constraints = ({ visits }) => [
    forEach(visits)
      .filter(({ own, vehicle }) => vehicle && own.zone === "4711")
      .penalize("hard")
      .named("closed"),
  ];
  const model = extendModel("routing", { name: "own", fields: routingFields, constraints });
  const { plan } = await seen("routing", routingFields, routing());
  expect(checkPlan(file("routes", routing()), file("plan", plan), { model }).brokenRules).toEqual([
    'the constraint "closed" is broken by (a)',
  ]);
});

test("check scores the plan of a model of one's own", async () => {
  const json = JSON.parse(readFileSync("examples/models/vans.json", "utf8"));
  const { plan, score } = await solve(vans.open(json), { steps: 20 });
  const verdict = () => checkOwnPlan(file("vans", json), file("plan", plan), vans);
  expect(verdict()).toMatchObject({ value: -score.soft, brokenRules: [] });
  const [dropped] = plan.lists.find(({ elements }) => elements.length > 0).elements.splice(0, 1);
  expect(verdict().brokenRules).toEqual([`"${dropped}" is in no list`]);
});
