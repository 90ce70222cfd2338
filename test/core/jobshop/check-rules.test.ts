import { expect, it } from "vitest";
import { check } from "../library/files.ts";
import { shopOf, table } from "./shops.ts";

const drill = (duration, more) => ({ machine: "drill", duration, ...more });
const kim = (more) => ({ resources: [{ id: "kim", capacity: 1, ...more }] });
const needs = { kim: 1 };
const down = (start, end) => ({ downtime: [{ start, end }] });
const faultsOf = (shop, rows, options) => check(shop, table(...rows.split(" ")), options).brokenRules;

// Each has a schedule at the very edge of the rule, and one just past it.
it.each([
  [
    "a resource",
    shopOf({ a: [{ duration: 5, needs }], b: [drill(5, { needs })] }, kim()),
    "a,0,saw,0,5 b,0,drill,5,10",
    "a,0,saw,0,5 b,0,drill,4,9",
    'at 4, the resource "kim" has a capacity of 1, but 2 is needed by operation "0" of job "a", operation "0" of job "b"',
  ],
  [
    "fractions of a unit",
    shopOf(
      { a: [0.1, 0.2, 0.1].map((kim) => ({ machine: undefined, duration: 1, needs: { kim }, after: [] })) },
      kim({ capacity: 0.3 }),
    ),
    "a,0,,0,1 a,1,,0,1 a,2,,1,2",
    "a,0,,0,1 a,1,,0,1 a,2,,0,1",
    "but 0.4 is needed",
  ],
  [
    "a resource that is held through a pause",
    shopOf({ a: [{ duration: 4, needs, pauses: true }], b: [drill(2, { needs })] }, { ...kim(), saw: down(2, 4) }),
    "a,0,saw,0,6 b,0,drill,6,8",
    "a,0,saw,0,6 b,0,drill,2,4",
    'at 2, the resource "kim"',
  ],
  [
    "a resource with a calendar, which is let go in a pause",
    shopOf(
      { a: [{ duration: 4, needs, pauses: true }], b: [drill(2, { needs })] },
      { ...kim(down(50, 60)), saw: down(2, 4) },
    ),
    "a,0,saw,0,6 b,0,drill,2,4",
    "a,0,saw,0,6 b,0,drill,3,5",
    'at 4, the resource "kim"',
  ],
  [
    "a crew that goes home",
    shopOf(
      { a: [{ duration: 5, needs }], b: [drill(5, { needs })] },
      kim({ capacity: [{ capacity: 1 }, { capacity: 1, ...down(5, 9) }] }),
    ),
    "a,0,saw,0,5 b,0,drill,0,5",
    "a,0,saw,1,6 b,0,drill,1,6",
    'at 5, the resource "kim" has a capacity of 1',
  ],
  [
    "a pause for the operator",
    shopOf({ a: [{ duration: 4, needs, pauses: true }] }, kim(down(2, 4))),
    "a,0,saw,0,6",
    "a,0,saw,0,5",
    "in which it can work for 3, but takes 4",
  ],
  [
    "a setter, as late as can be",
    shopOf({ a: [{ duration: 5, setup: 2, setupNeeds: needs }], b: [drill(3, { needs })] }, kim()),
    "a,0,saw,5,10 b,0,drill,0,3",
    "a,0,saw,4,9 b,0,drill,0,3",
    'the setup of operation "0" of job "a"',
  ],
  [
    "a setter who sets up early",
    shopOf({ a: [{ duration: 5, setup: 2, setupNeeds: needs }], b: [drill(3, { needs })] }, kim()),
    "a,0,saw,4,9,2,0 b,0,drill,2,5",
    "a,0,saw,4,9,2,1 b,0,drill,2,5",
    'at 2, the resource "kim"',
  ],
  [
    "an own setup on top of a changeover that another operation leaves due",
    shopOf(
      {
        a: [
          { duration: 1, keepsFamily: true },
          { duration: 1, family: "pine", setup: 2 },
        ],
      },
      { saw: { initialFamily: "oak" }, setups: [{ from: "oak", duration: 5 }] },
    ),
    "a,0,saw,0,1 a,1,saw,8,9",
    "a,0,saw,0,1 a,1,saw,7,8",
    "needs a setup of 7, but has 6",
  ],
  [
    "the first transfer batch",
    shopOf({ a: { quantity: 10, transferBatch: 2, operations: [{ durationPerPiece: 1, waitAfter: 1 }, drill(20)] } }),
    "a,0,saw,0,10 a,1,drill,3,23",
    "a,0,saw,0,10 a,1,drill,2,22",
    "has not handed over its first transfer batch",
  ],
  [
    "the last transfer batch",
    shopOf({ a: { quantity: 10, transferBatch: 2, operations: [{ duration: 20, waitAfter: 1 }, drill(10)] } }),
    "a,0,saw,0,20 a,1,drill,13,23",
    "a,0,saw,0,20 a,1,drill,12,22",
    "too little time for the last transfer batch",
  ],
  [
    "a longest wait",
    shopOf({ a: [{ duration: 2, maxWaitAfter: 0 }, drill(2, { after: [{ operation: 0, maxWait: 3 }] })] }),
    "a,0,saw,0,2 a,1,drill,5,7",
    "a,0,saw,0,2 a,1,drill,6,8",
    "may wait at most 3",
  ],
  ["a release", shopOf({ a: [{ duration: 2, release: 3 }] }), "a,0,saw,3,5", "a,0,saw,2,4", "before 3"],
  ["a deadline", shopOf({ a: { deadline: 5, operations: [2] } }), "a,0,saw,3,5", "a,0,saw,4,6", "deadline of 5"],
  [
    "a group",
    shopOf({ a: [1, 1].map((duration) => ({ duration, machines: ["saw", "drill"], sameMachine: "g" })) }),
    "a,0,drill,0,1 a,1,drill,1,2",
    "a,0,saw,0,1 a,1,drill,1,2",
    "must run on one machine",
  ],
  ["no machine", shopOf({ a: [{ machine: undefined, duration: 2 }] }), "a,0,,0,2", "a,0,gone,0,2", "but needs none"],
  ["a machine", shopOf({ a: [2] }), "a,0,saw,0,2", "a,0,,0,2", 'is on no machine, but needs "saw"'],
])("keeps to %s", (_, shop, sound, broken, fault) => {
  expect(faultsOf(shop, sound)).toEqual([]);
  expect(faultsOf(shop, broken)).toEqual([expect.stringContaining(fault)]);
});

it("prices earliness, and changes to what is not frozen", () => {
  const either = { duration: 2, machines: ["saw", "drill"] };
  const rest = { objective: "earliness", changeCosts: { machine: 100, perHour: 7200 }, now: 1 };
  const shop = shopOf({ a: { due: 20, weight: 3, operations: [either, either, either] } }, rest);
  const from = { name: "earlier", bytes: Buffer.from(table("a,0,saw,0,2", "a,1,saw,9,11", "a,2,gone,11,13")) };
  const verdict = check(shop, table("a,0,saw,0,2", "a,1,drill,5,7", "a,2,saw,12,14"), { from });
  expect(verdict).toMatchObject({ brokenRules: [], value: 3 * 6 + 100 + 2 * (4 + 1) });
});

it("lets frozen work overload a resource, but nothing else join it", () => {
  const free = { machine: undefined, duration: 5, needs };
  const shop = shopOf({ a: [free], b: [free], c: [free] }, { ...kim(), now: 2 });
  expect(faultsOf(shop, "a,0,,0,5 b,0,,1,6 c,0,,6,11")).toEqual([]);
  expect(faultsOf(shop, "a,0,,0,5 b,0,,1,6 c,0,,5,10")).toEqual([expect.stringContaining("at 5")]);
});
