import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { check, read, refusal } from "../library/files.ts";
import { solve } from "../library/solving.ts";
import { planFor, shopOf, table } from "./shops.ts";

const needs = { kim: 1 };
const kim = (more) => ({ resources: [{ id: "kim", capacity: 1, ...more }] });
const down = (start, end) => ({ downtime: [{ start, end }] });
const first = (more) => ({ duration: 10, pinnedStart: 0, ...more });

it.each([
  [[2], { b: [first()] }, {}, { by: "machine", machine: "saw", duration: 10 }],
  [[{ duration: 2, setup: 3 }], {}, {}, { by: "machine", machine: "saw", duration: 3 }],
  [
    [{ duration: 2, needs }],
    { b: [first({ machine: "drill", needs })], c: [first({ duration: 3 })] },
    kim(),
    { by: "resource", resource: "kim", duration: 10 },
  ],
  [[2], { b: [first({ duration: 3 })] }, { saw: down(4, 20) }, { by: "shift", machine: "saw", duration: 17 }],
  [
    [{ duration: 2, needs, pauses: true }],
    {},
    { ...kim(down(1, 8)), saw: down(2, 3) },
    { by: "shift", resource: "kim", duration: 7 },
  ],
  [[{ duration: 2, setup: 1, setupNeeds: needs }], {}, kim(down(0, 8)), { by: "shift", resource: "kim", duration: 8 }],
  [[2], { b: [first({ pauses: true })] }, { saw: down(4, 24) }, { by: "machine", machine: "saw", duration: 30 }],
  [[1, { duration: 1, release: 9 }], {}, {}, { by: "release", operation: "1", duration: 8 }],
  [
    [{ duration: 1, after: [{ job: "b" }] }],
    { b: [first({ machine: "drill" })] },
    {},
    { by: "job", job: "b", duration: 10 },
  ],
  [[{ duration: 1, pinnedStart: 4 }], {}, {}, { by: "pin", duration: 4 }],
  [[1], {}, { now: 6 }, { by: "now", duration: 6 }],
  [[{ duration: 2, waitAfter: 1 }, 3], {}, {}, { by: "work", operation: "1", duration: 6 }],
])("says what held a late job up (%#)", (operations, others, rest, heldUp) => {
  const { jobs } = planFor(shopOf({ a: { due: 1, operations }, ...others }, { objective: "tardiness", ...rest }));
  expect(jobs.map((job) => job.heldUp).filter(Boolean)).toEqual([{ operation: "0", ...heldUp }]);
});

it("blames a release only for the time that it leaves too short", () => {
  const heldUp = (due) =>
    planFor(shopOf({ a: { release: 100, due, operations: [5] }, b: [{ duration: 5, pinnedStart: 98 }] })).jobs[0]
      .heldUp;
  expect(heldUp(104)).toMatchObject({ by: "machine", duration: 3 });
  expect(heldUp(101)).toMatchObject({ by: "release", duration: 4 });
});

it("lists and prices the changes to a starting plan", () => {
  const jobs = {
    same: [2],
    moved: [{ machine: "drill", duration: 2 }],
    later: [{ duration: 2, release: 5 }],
    new: [{ duration: 1, pinnedStart: 20 }],
  };
  const from = table("same,0,saw,0,2", "moved,0,saw,2,4", "later,0,saw,4,6", "gone,0,saw,6,7");
  const plan = planFor(shopOf(jobs, { changeCosts: { machine: 10, perHour: 3600 } }), from);
  const on = (machine, start) => ({ machine, start });
  expect(plan.changes).toEqual([
    { job: "moved", operation: "0", change: "moved", before: on("saw", 2), after: on("drill", 2) },
    { job: "later", operation: "0", change: "retimed", before: on("saw", 4), after: on("saw", 5) },
    { job: "new", operation: "0", change: "added", after: on("saw", 20) },
    { job: "gone", operation: "0", change: "dropped", before: on("saw", 6) },
  ]);
  expect([plan.costs.changes, plan.cost]).toEqual([11, 32]);
});

it("gives each resource's use, and writes work on no machine so that it can be read again", async () => {
  const job = [
    { duration: 4, setup: 2, setupNeeds: needs },
    { machine: undefined, duration: 4, needs: { kim: 2 } },
  ];
  const shop = shopOf({ a: job }, kim({ capacity: 4 }));
  const { plan, write, workbook } = solve(shop);
  expect(plan.resources).toEqual([{ id: "kim", busy: 10, available: 40, utilisation: 0.25, peak: 2 }]);
  expect(plan.operations[1]).not.toHaveProperty("machine");
  for (const file of [write("csv"), await workbook()])
    expect(check(shop, file)).toMatchObject({ brokenRules: [], value: 10 });
});

describe("the case", () => {
  const json = (name) => JSON.parse(readFileSync(`test/core/jobshop/cases/${name}.json`, "utf8"));
  const csv = (name) => readFileSync(`test/fixtures/tables/${name}.csv`);

  it("line-40x10.json", () => {
    expect(solve(json("line-40x10"), { steps: 1_000_000 }).plan.tardiness).toBeLessThanOrEqual(422);
  });

  it("late-job-parked.json", () => {
    expect(planFor(json("late-job-parked")).jobs[0].completion).toBe(10);
  });

  it("family-wiped.json", () => {
    const shop = json("family-wiped");
    expect(read(shop).warnings[0]).toContain('"keepsFamily"');
    shop.jobs[1].operations[0].keepsFamily = true;
    expect([read(shop).warnings, planFor(shop).makespan]).toEqual([[], 151]);
  });

  it("impossible-pin.json", () => {
    expect(refusal(json("impossible-pin"))).toMatch(/first needs a setup of 600.*"initialFamily"/);
  });

  it("same-mould.json", () => {
    const shop = json("same-mould");
    for (const { id, operations } of shop.jobs) for (const operation of operations) operation.sameMachine = id;
    expect(planFor(shop).makespan).toBe(40);
  });

  it("saturday-overtime.json", () => {
    expect(planFor(json("saturday-overtime")).end).toBe("2027-05-08T12:00:00");
  });

  it.each([
    ["operator", 120],
    ["oven-for-three", 120],
    ["subcontract", 74 * 3600],
  ])("%s.csv", (name, makespan) => {
    expect(planFor(csv(name)).makespan).toBe(makespan);
  });
});
