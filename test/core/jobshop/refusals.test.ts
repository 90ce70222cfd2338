import { expect, it } from "vitest";
import { capacitySteps, workCalendar } from "../../../core/jobshop/problem/resources.ts";
import { read, refusal } from "../library/files.ts";
import { shopOf, table } from "./shops.ts";

const HOUR = 3600;
const drill = (duration, more) => ({ machine: "drill", duration, ...more });
const either = (more) => ({ duration: 1, machines: ["saw", "drill"], sameMachine: "g", ...more });
const needs = { kim: 1 };
const kim = (more) => ({ resources: [{ id: "kim", capacity: 1, ...more }] });
const shifts = (id, start, end) => ({ id, shifts: [{ start, end }] });
const dated = {
  start: "2027-05-03T00:00",
  calendars: [shifts("early", "06:00", "14:00"), shifts("late", "12:00", "20:00"), shifts("night", "20:00", "12:00")],
};
const earlyAndLate = { ...dated, saw: { calendar: "early" }, ...kim({ calendar: "late" }) };

// Each makes a shop from a number: it can be scheduled with the first, and not with the second.
it.each([
  [
    (kim) => shopOf({ a: [{ duration: 1, needs: { kim } }] }, { resources: [{ id: "kim", capacity: 2 }] }),
    2,
    3,
    'operations[0].needs: needs 3 of the resource "kim", whose capacity is 2',
  ],
  [
    (hours) => shopOf({ a: [{ duration: hours * HOUR, needs }] }, earlyAndLate),
    2,
    3,
    'no period in which it can have machine "saw" and 1 of the resource "kim" is long enough',
  ],
  [
    (calendar) => shopOf({ a: [{ duration: 1, setup: 9, setupNeeds: needs }] }, { ...earlyAndLate, saw: { calendar } }),
    "early",
    "night",
    "finds no time for its setup",
  ],
  [
    (deadline) => shopOf({ a: { deadline, operations: [{ duration: 2, setup: 1 }, drill(3)] } }),
    6,
    5,
    'job "a" has the deadline 5, but its operation "1" cannot end before 6',
  ],
  [
    (deadline) => shopOf({ a: { deadline, quantity: 4, transferBatch: 1, operations: [8, drill(4)] } }),
    9,
    8.5,
    "cannot end before 9",
  ],
  [
    (deadline) => shopOf({ a: { deadline, operations: [3] }, b: { deadline: 4, operations: [3] } }),
    6,
    5,
    'the deadlines of the jobs "b", "a" cannot all be met: machine "saw" has 6',
  ],
  [
    (waitAfter) => shopOf({ a: [{ duration: 1, waitAfter, maxWaitAfter: 2 }, 1] }),
    2,
    3,
    "the waits contradict each other",
  ],
  [
    (maxWait) => shopOf({ a: [1, drill(4), { duration: 1, after: [1, { operation: 0, maxWait }] }] }),
    4,
    3,
    'at most 3 from operation "0" of job "a" to operation "2" of job "a"',
  ],
  [
    (hours) =>
      shopOf({ a: [{ duration: 4 * HOUR, maxWaitAfter: 0 }, hours * HOUR] }, { ...dated, saw: { calendar: "early" } }),
    4,
    5,
    "no shifts let these follow one another",
  ],
  [
    (pinnedStart) => shopOf({ a: [{ duration: 2, maxWaitAfter: 1, pinnedStart }, drill(1, { release: 9 })] }),
    6,
    5,
    'cannot start before 6, as a longest wait ties it to operation "1"',
  ],
  [
    (pinnedStart) =>
      shopOf({ a: [{ duration: 2, needs, pinnedStart: 0 }], b: [drill(1, { needs, pinnedStart })] }, kim()),
    2,
    1,
    'the pins clash: at 1, the resource "kim"',
  ],
  [
    (pinnedMachine) => shopOf({ a: [either({ pinnedMachine: "saw" }), either({ pinnedMachine })] }),
    "saw",
    "drill",
    "none that can take them all",
  ],
  [
    (pinnedStart) =>
      shopOf(
        { a: [either({ pinnedMachine: "saw" }), either({ pinnedStart })] },
        { saw: { downtime: [{ start: 5, end: 9 }] } },
      ),
    4,
    5,
    'machine "saw" cannot take it before 9',
  ],
])("refuses only what cannot be scheduled (%#)", (shopWith, possible, impossible, message) => {
  read(shopWith(possible));
  expect(refusal(shopWith(impossible))).toContain(message);
});

it.each([
  [{ durationPerPiece: 2 }, 'durationPerPiece: needs a "quantity"'],
  [{ duration: 1, transferBatch: 2 }, 'a "transferBatch" needs a "quantity"'],
  [{ duration: 1, machine: undefined, setup: 2 }, 'setup: needs a "machine"'],
  [{ duration: 1, family: "oak", keepsFamily: true }, 'either "family" or "keepsFamily"'],
  [{ duration: 1, needs: { kin: 1 } }, 'there is no resource "kin"; did you mean "kim"?'],
  [{ duration: 1, needs: JSON.parse('{"__proto__":1}') }, "__proto__"],
])("refuses the operation %j", (operation, message) => {
  expect(refusal(shopOf({ a: [operation] }, kim()))).toContain(message);
});

it.each([
  [{ start: "08:00", end: "2027-05-08T12:00" }, "write both times in one form"],
  [{ start: "2027-05-08T13:00", end: "2027-05-08T12:00" }, "before it starts"],
  [{ days: ["sat"], start: "2027-05-08T08:00", end: "2027-05-08T12:00" }, "is worked once"],
  [{ start: 8, end: 16 }, "8 is not a time of day"],
])("refuses the shift %j", (shift, message) => {
  expect(refusal(shopOf({ a: [1] }, { ...dated, calendars: [{ id: "c", shifts: [shift] }] }))).toContain(message);
});

it.each([
  [{}, kim(), 'no operation needs these resources: "kim"'],
  [{ setupNeeds: needs }, kim(), '"setupNeeds" has no effect'],
  [{ quantity: 5 }, {}, '"quantity" has no effect'],
  [{ quantity: 5, transferBatch: 1 }, {}, '"transferBatch" has no effect'],
  [{ maxWaitAfter: 0 }, {}, '"maxWaitAfter" has no effect'],
  [{ keepsFamily: true }, {}, '"keepsFamily" has no effect'],
  [{ sameMachine: "g" }, {}, 'no other operation has the "sameMachine"'],
  [{}, { changeCosts: { machine: 1 } }, "there is no starting plan"],
  [{}, { objective: "earliness" }, "no job has a due date"],
])("warns of %j with %j", (keys, rest, warning) => {
  expect(read(shopOf({ a: [{ duration: 1, ...keys }] }, rest)).warnings).toEqual([expect.stringContaining(warning)]);
});

it("takes a duration from a fixed part and the pieces, on each machine", () => {
  const machines = ["saw", { machine: "drill", durationPerPiece: 0.3 }];
  const { data } = read(shopOf({ a: { quantity: 10, operations: [{ duration: 5, durationPerPiece: 2, machines }] } }));
  expect(data.operations[0].choices.map(({ duration }) => duration)).toEqual([25, 8]);
});

it("adds up crews, and works where there are enough of them", () => {
  const capacity = [
    { capacity: 3, calendar: "late" },
    { capacity: 1, calendar: "night" },
  ];
  const { data } = read(shopOf({ a: [{ duration: 1, needs }] }, { ...earlyAndLate, ...kim({ capacity }) }));
  const [night, day] = capacitySteps(data.resources[0], 0);
  expect([night, day]).toEqual([
    { start: 0, end: 12 * HOUR, capacity: 1 },
    { start: 12 * HOUR, end: 20 * HOUR, capacity: 3 },
  ]);
  const calendar = (machine, units) => workCalendar(data, machine, [{ resource: 0, units }]);
  expect(calendar(undefined, 1).openAfter(5)).toEqual({ start: 5, end: Infinity });
  expect(calendar(0, 2).openAfter(15 * HOUR)).toEqual({ start: 36 * HOUR, end: 38 * HOUR });
  expect(calendar(0, 2)).toBe(calendar(0, 2.5));
});

it("joins a dated shift to the weekly one that it touches", () => {
  const calendars = [
    {
      id: "c",
      shifts: [
        { start: "06:00", end: "14:00" },
        { start: "2027-05-04T14:00", end: "2027-05-04T18:00" },
      ],
    },
  ];
  const shop = (hours) => shopOf({ a: [hours * HOUR] }, { ...dated, calendars, saw: { calendar: "c" } });
  expect(read(shop(12)).data.machines[0].calendar.earliestRun(0, 12 * HOUR, false).start).toBe(30 * HOUR);
  expect(refusal(shop(13))).toContain('cannot end on machine "saw"');
});

// Each makes a re-planning from a number: the rule stands with the first, and has lapsed with the second.
it.each([
  [
    (now) => shopOf({ a: [{ duration: 2, maxWaitAfter: 3 }, drill(1)] }, { now }),
    5,
    6,
    "the longest wait can no longer be kept",
  ],
  [
    (end) =>
      shopOf(
        { a: [{ duration: 2, maxWaitAfter: 3 }, { duration: 1, maxWaitAfter: 0 }, drill(1)] },
        { now: 1, drill: { downtime: [{ start: 0, end }] } },
      ),
    6,
    7,
    'dropped: from operation "0" of job "a" to operation "1" of job "a"',
  ],
  [
    (duration) =>
      shopOf(
        {
          a: [
            { duration: 2, maxWaitAfter: 3 },
            { duration: 1, needs },
          ],
          b: [drill(duration, { needs, pinnedStart: 0 })],
        },
        { now: 1, ...kim() },
      ),
    5,
    6,
    "the longest wait can no longer be kept",
  ],
  [
    (duration) => shopOf({ a: { deadline: 4, operations: [duration] } }, { now: 1 }),
    4,
    5,
    'the deadline is dropped, as work that began before now ends after it: job "a"',
  ],
])("drops a rule that the past has broken (%#)", (shopWith, kept, lapsed, warning) => {
  const warningsWith = (value) => read(shopWith(value), { from: table("a,0,saw,0,2") }).warnings;
  expect(warningsWith(kept)).toEqual([]);
  expect(warningsWith(lapsed)).toEqual([expect.stringContaining(warning)]);
});

it("lets a group that the past has split go on where it ran last", () => {
  const from = table("a,0,saw,0,1", "a,1,drill,1,2");
  const { data, warnings } = read(shopOf({ a: [either(), either(), either()] }, { now: 3 }), { from });
  expect(data.operations[2].choices).toEqual([{ machine: 1, duration: 1 }]);
  expect(warnings).toEqual([expect.stringContaining("on another machine than later work of its sameMachine label")]);
});

it("keeps a group where its setup has begun, and moves the new times back with the start", () => {
  const job = { deadline: 30, operations: [either({ setup: 4 }), either({ release: 20 })] };
  const { data } = read(shopOf({ a: job }, { start: 10, now: 10 }), {
    from: table("a,0,drill,12,13,4,8", "a,1,saw,20,21"),
  });
  expect(data.operations.map(({ choices }) => choices)).toEqual([0, 1].map(() => [{ machine: 1, duration: 1 }]));
  expect(data.startingSequences).toEqual([[], [0, 1]]);
  expect([data.jobs[0].deadline, data.operations[1].release, data.earlier[1].start]).toEqual([22, 12, 12]);
});
