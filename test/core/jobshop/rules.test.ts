import { describe, expect, it } from "vitest";
import { canEstimateMoves } from "../../../core/engine/solver/defaults.ts";
import { createShopModel } from "../../../core/jobshop/search/model.ts";
import { readProblem } from "../../../core/library/read-problem.ts";
import { bytesOf, check, read, refusal } from "../library/files.ts";
import { solve } from "../library/solving.ts";
import { planFor, shopOf, table, timesOf } from "./shops.ts";

describe("the objective", () => {
  const jobs = {
    long: { due: 6, weight: 3, family: "oak", operations: [6] },
    short: { due: 3, release: 1, family: "ash", operations: [2] },
  };
  const setups = [{ from: "oak", to: "ash", duration: 1 }];

  it.each([
    ["makespan", 9],
    ["tardiness", 6],
    ["lateJobs", 1],
    ["flowTime", 26],
    ["setupTime", 0],
    [{ tardiness: 1, setupTime: 4 }, 9],
  ])("may be %o", (objective, cost) => expect(planFor(shopOf(jobs, { objective, setups })).cost).toBe(cost));

  it("is shown term by term, with a gap to the bound", () => {
    const plan = planFor(shopOf(jobs, { objective: "tardiness", setups }));
    expect(plan).toMatchObject({
      makespan: 9,
      lateJobs: 1,
      flowTime: 26,
      setupTime: 1,
      lowerBound: 0,
      gap: 1,
      optimal: false,
    });
    expect(plan.jobs.map(({ lateness }) => lateness)).toEqual([0, 6]);
  });

  it("is searched by estimated moves where it is the makespan alone, also with a downtime or a pin", () => {
    const canEstimate = (shop) => canEstimateMoves(createShopModel(read(shop).data));
    const pinned = { a: [{ duration: 1, pinnedStart: 2 }] };
    expect(canEstimate(shopOf(jobs, { saw: { downtime: [{ start: 3, end: 4 }] } }))).toBe(true);
    expect(canEstimate(shopOf(pinned))).toBe(true);
    expect(canEstimate(shopOf(jobs, { objective: "tardiness" }))).toBe(false);
  });
});

it("waits on an arc, and for all of a job", () => {
  const parts = [
    { duration: 5, waitAfter: 2 },
    { machine: "drill", duration: 1, after: [] },
  ];
  const unit = [
    { duration: 1, after: [{ job: "parts" }] },
    { id: "last", duration: 1, after: [{ operation: "0", wait: 10 }] },
  ];
  expect(timesOf(shopOf({ parts, unit })).slice(2).flat()).toEqual([7, 8, 18, 19]);
});

it("takes the most specific rule for a setup", () => {
  const setups = [
    { duration: 1 },
    { from: "oak", duration: 2 },
    { to: "elm", duration: 3 },
    { from: "ash", to: "elm", duration: 4 },
    { from: "elm", to: "elm", duration: 5 },
    { machines: ["drill"], duration: 6 },
  ];
  const rules = read(shopOf({}, { setups })).data.setups;
  const changes = ["0 ash oak", "0 oak ash", "0 oak elm", "0 ash elm", "0 elm elm", "1 ash elm", "1 oak oak", "0 oak"];
  expect(
    changes.map((change) => change.split(" ")).map(([machine, from, to]) => rules.between(+machine, from, to)),
  ).toEqual([1, 2, 3, 4, 5, 6, 0, 0]);
});

it("keeps the order of operations of no length that share a moment", () => {
  const jobs = { a: { family: "oak", operations: [0] }, b: { family: "ash", operations: [0] } };
  const shop = shopOf(jobs, { setups: [{ from: "oak", to: "ash", duration: 5 }] });
  const { plan, write } = solve(shop);
  expect(plan.operations.map(({ position }) => position)).toEqual([1, 0]);
  expect(check(shop, write("csv"))).toMatchObject({ brokenRules: [], value: 0 });
  expect(read(shop, { from: write("csv") }).data.startingSequences[0]).toEqual([1, 0]);
});

it("tells apart operations whose ids join to the same text", () => {
  const shop = shopOf({ "a/b": [{ id: "c", duration: 1 }], a: [{ id: "b/c", duration: 1 }] });
  expect(
    readProblem(bytesOf(shop), { name: "shop" })
      .createModel()
      .elements.map(({ id }) => id),
  ).toEqual(["a%2Fb/c", "a/b/c"]);
});

it.each([
  [["a,0,saw,1,3", "a,1,saw,6,7"], "starts at 1, before 2"],
  [["a,0,saw,2,4", "a,1,saw,9,10"], "starts at 9, but is pinned to 8"],
  [["a,0,drill,5,7", "a,1,saw,8,9"], "ends at 7 and needs a wait of 2"],
  [["a,0,saw,4,6", "a,1,saw,8,9"], "needs a setup of 3, but has 2 for it"],
  [["a,0,saw,2,4", "a,1,saw,8,9,3,6"], "needs a setup of 3, but has 2 for it"],
  [["a,0,saw,2,4", "a,1,saw,8,9,3,3"], "starts at 3, before 4"],
  [["a,0,saw,2,4", "a,1,saw,8,9,1,5"], "has a setup of 1, but needs one of 3"],
  [["a,0,lathe,2,4", "a,1,saw,8,9"], 'is on machine "lathe", but needs "saw" or "drill"'],
])("finds broken rule %#", (rows, fault) => {
  const operations = [
    { machines: ["saw", "drill"], duration: 2, waitAfter: 2 },
    { duration: 1, family: "oak", pinnedStart: 8 },
  ];
  const shop = shopOf({ a: { release: 2, operations } }, { setups: [{ duration: 3 }] });
  expect(check(shop, table("a,0,saw,2,4", "a,1,saw,8,9,3,5")).brokenRules).toEqual([]);
  expect(check(shop, table(...rows)).brokenRules).toContainEqual(expect.stringContaining(fault));
});

it.each([
  [shopOf({ a: [{ machine: "saw", machines: ["drill"], duration: 1 }] }), 'give either "machine" or "machines"'],
  [shopOf({ a: [{ machines: ["saw", "saw"], duration: 1 }] }), 'the machine "saw" is listed twice'],
  [shopOf({ a: [{ machines: ["saw"] }] }), 'duration: is required for the machine "saw"'],
  [shopOf({ a: [{ machines: [], duration: 1 }] }), "must not be empty"],
  [shopOf({ a: [{ duration: 1, after: [{ wait: 1 }] }] }), "name a job, an operation or both"],
  [shopOf({ a: { dueDate: 1, operations: [1] } }), 'unknown key "dueDate"'],
  [shopOf({ a: [1] }, { machines: [] }), 'there is no machine "saw"'],
  [shopOf({ a: [1] }, { machines: [{ id: "saw" }, { id: "saw" }] }), 'the machine id "saw" is used twice'],
  [shopOf({}, { objective: "lateness" }), "expected makespan, tardiness"],
  [shopOf({}, { objective: { makespan: 0 } }), "a weight above 0"],
  [shopOf({}, { setups: [{ duration: 1 }, { duration: 2 }] }), "from any family to any family is given twice"],
  [
    shopOf(
      { a: Array.from({ length: 2300 }, (_, family) => ({ duration: 1, family })) },
      { setups: [{ duration: 1 }] },
    ),
    "limit of 10,000,000",
  ],
])("refuses problem %#", (problem, cause) => expect(refusal(problem)).toContain(cause));

it.each([
  [shopOf({ a: { due: 1, operations: [1] } }), 'set "objective"'],
  [shopOf({ a: [1] }, { objective: "lateJobs" }), "no job has a due date"],
  [shopOf({ a: [1] }, { objective: "setupTime" }), 'there are no "setups"'],
  [shopOf({ a: [{ duration: 1, family: "oak" }] }), "the families have no effect"],
  [shopOf({ a: [{ duration: 1, family: "oak" }] }, { setups: [{ to: "Oak", duration: 1 }] }), 'these families: "Oak"'],
  [shopOf({ a: [1] }, { calendars: [{ id: "week" }] }), 'no machine names these calendars: "week"'],
])("warns of what has no effect %#", (problem, cause) =>
  expect(read(problem).warnings).toEqual([expect.stringContaining(cause)]),
);
