import { describe, expect, it } from "vitest";
import { check, messageOf, refusal } from "../library/files.ts";
import { planFor, shopOf, table, timesOf } from "./shops.ts";

const inShifts = (start, shifts, jobs, rest) =>
  shopOf(jobs, {
    start,
    timeZone: "Europe/Berlin",
    calendars: [{ id: "week", shifts }],
    saw: { calendar: "week" },
    ...rest,
  });
const days = [{ days: ["mon", "tue", "wed", "thu", "fri"], start: "08:00", end: "16:00" }];
const nights = [{ start: "22:00", end: "06:00" }];
const FRIDAY = "2027-03-26T12:00:00";

describe("shifts", () => {
  it("make an operation wait for a period that it fits, or pause", () => {
    expect(timesOf(inShifts(FRIDAY, days, { a: ["PT6H"] }))).toEqual([["2027-03-29T08:00:00", "2027-03-29T14:00:00"]]);
    const plan = planFor(inShifts(FRIDAY, days, { a: ["PT6H"] }, { pauses: true }));
    expect(plan).toMatchObject({ start: FRIDAY, end: "2027-03-29T10:00:00", makespan: 69 * 3600, optimal: true });
    expect(plan.machines[0]).toMatchObject({ busy: 21_600, available: 21_600, utilisation: 1 });
  });

  it.each([
    ["2027-03-27T12:00:00+01:00", "2027-03-27T22:00:00+01:00", "2027-03-28T23:00:00+02:00"],
    ["2027-10-30T12:00:00+02:00", "2027-10-30T22:00:00+02:00", "2027-10-31T05:00:00+01:00"],
    ["2027-10-30T12:00:00Z", "2027-10-30T20:00:00Z", "2027-10-31T04:00:00Z"],
  ])("follow the wall clock through the night after %s", (start, ...run) => {
    expect(timesOf(inShifts(start, nights, { a: ["PT8H"] }, { pauses: true }))).toEqual([run]);
  });

  it("give the hour that comes twice its offset", () => {
    expect(timesOf(inShifts("2027-10-31T01:30", nights, { a: ["PT1H", "PT1H"] }))[1]).toEqual([
      "2027-10-31T02:30:00",
      "2027-10-31T02:30:00+01:00",
    ]);
  });

  it("merge where they touch, across the end of the week too", () => {
    const shifts = [
      { days: ["sun"], start: "16:00", end: "24:00" },
      { days: ["mon"], start: "00:00", end: "08:00" },
    ];
    expect(timesOf(inShifts(FRIDAY, shifts, { a: ["PT16H"] }))).toEqual([
      ["2027-03-28T16:00:00", "2027-03-29T08:00:00"],
    ]);
    expect(planFor(inShifts(FRIDAY, [{ start: "06:00", end: "06:00" }], { a: ["P30D"] })).makespan).toBe(30 * 86_400);
  });

  it("send an operation that is too long for them to another machine", () => {
    const shop = inShifts(FRIDAY, days, {
      a: [{ machines: ["saw", { machine: "drill", duration: "P9D" }], duration: "PT9H" }],
    });
    expect(planFor(shop).operations[0].machine).toBe("drill");
  });

  it("do not hold up an operation of no length", () => {
    expect(planFor(inShifts("2027-03-27T12:00:00", days, { a: [0] })).makespan).toBe(0);
  });

  it("let a setup pause, and show it as late as it can be", () => {
    const job = { family: "oak", release: "2027-03-29T08:30", operations: ["PT1H"] };
    const [row] = planFor(inShifts(FRIDAY, days, { a: job }, { setups: [{ duration: "PT2H" }] })).operations;
    expect(row).toMatchObject({ setup: 7200, setupStart: "2027-03-26T14:30:00", start: "2027-03-29T08:30:00" });
  });

  it.each([
    ["2027-03-26T14:00,2027-03-26T18:00", false, 'machine "saw" does not work all that time'],
    ["2027-03-26T14:00,2027-03-26T18:00", true, "in which its machine works for 7200, but takes 14400"],
    ["2027-03-28T14:00,2027-03-29T12:00", true, 'when machine "saw" does not work'],
    ["9027-03-26T10:00,9027-03-26T14:00", true, "more than 50 years"],
  ])("are checked: %s", (times, pauses, fault) => {
    const { brokenRules } = check(inShifts(FRIDAY, days, { a: ["PT4H"] }, { pauses }), table(`a,0,saw,${times}`));
    expect(brokenRules).toEqual([expect.stringContaining(fault)]);
  });
});

it("gives the same plan for small numbers, epoch seconds, dates, times of day and weights in millions", () => {
  const shopAt = (time, scale = 1) =>
    shopOf(
      {
        a: { release: time(60), due: time(400), weight: scale, operations: [240, { machine: "drill", duration: 60 }] },
        b: { release: time(0), due: time(300), weight: 3 * scale, operations: [120.5, 60] },
      },
      { objective: "tardiness", saw: { downtime: [{ start: time(130), end: time(200) }] } },
    );
  const EPOCH = Date.parse("2027-03-24T08:00:00Z") / 1000;
  const forms = [
    [(time) => time, 500],
    [(time) => EPOCH + time, EPOCH + 500],
    [(time) => new Date(1000 * (EPOCH + time)).toISOString(), "2027-03-24T08:08:20Z"],
    [(time) => new Date(1000 * time).toISOString().slice(11, 19), "00:08:20"],
  ];
  for (const [time, end] of forms) {
    const plan = planFor(shopAt(time));
    expect([plan.cost, plan.makespan, plan.operations[0].end]).toEqual([160, 560, end]);
  }
  expect(planFor(shopAt(Number, 1e6)).cost).toBe(160e6);
});

it("fits 0.1 and 0.2 into a period of 0.3", () => {
  for (const pauses of [false, true]) {
    expect(planFor(shopOf({ a: [0.1, 0.2] }, { pauses, saw: { downtime: [{ start: 0.3, end: 9 }] } })).makespan).toBe(
      0.3,
    );
  }
  const shop = shopOf({ a: [0.1, 0.7, 1] }, { pauses: true, saw: { downtime: [{ start: 0.8, end: 9 }] } });
  expect(timesOf(shop)[2]).toEqual([9, 10]);
});

it("plans round a machine that is down until further notice", () => {
  const drill = { downtime: [{ start: "2027-03-26T13:00", end: "9999-12-31T00:00" }] };
  const either = { machines: ["saw", "drill"], duration: "PT40M" };
  expect(planFor(inShifts(FRIDAY, days, { a: [either, 60], b: [either, 60] }, { drill })).end).toBe(
    "2027-03-26T12:42:00",
  );
  const only = { machine: "drill", duration: "PT40M" };
  expect(messageOf(() => planFor(inShifts(FRIDAY, days, { a: [only], b: [only] }, { drill })))).toContain(
    "more than 50 years",
  );
});

it.each([
  [
    inShifts(FRIDAY, days, { a: ["PT9H"] }),
    'operation "0" of job "a" takes 32400 s on machine "saw", whose longest shift is 28800 s',
  ],
  [inShifts(FRIDAY, days, { a: [1e15] }, { pauses: true }), "within 50 years"],
  [inShifts(FRIDAY, [], {}), 'shifts (id "week"): must not be empty'],
  [inShifts(FRIDAY, [{ start: "8", end: "25:00" }], {}), '"25:00" is not a time of day'],
  [inShifts(FRIDAY, days, {}, { timeZone: "Europe/Berlinn" }), '"Europe/Berlinn" is not a time zone'],
  [inShifts(0, days, {}, { timeZone: undefined }), "timeZone: is required for weekly shifts"],
  [inShifts("08:00", days, {}), "need dates"],
  [inShifts(undefined, days, { a: [1] }), "start: is required"],
  [inShifts(FRIDAY, days, {}, { saw: { calendar: "weak" } }), 'there is no calendar "weak"; did you mean "week"?'],
  [shopOf({ a: { due: 5, operations: [1] } }, { start: FRIDAY }), "write all times in one form"],
  [
    shopOf({}, { saw: { downtime: [{ start: 5, end: 2 }] } }),
    'machines[0] (id "saw").downtime[0]: it ends at 2, before it starts at 5',
  ],
])("refuses problem %#", (problem, cause) => expect(refusal(problem)).toContain(cause));

it("refuses a schedule whose times are in another form", () => {
  expect(messageOf(() => check(shopOf({ a: [1] }, { start: FRIDAY }), table("a,0,saw,0,1")))).toContain(
    "as the problem does",
  );
});
