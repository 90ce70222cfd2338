import { describe, expect, it } from "vitest";
import { check, messageOf, read, refusal } from "../library/files.ts";
import { planFor, shopOf, table, timesOf } from "./shops.ts";

const drilling = (duration, rest) => ({ machine: "drill", duration, ...rest });
const pinned = (pinnedStart, duration, rest) => ({ pinnedStart, duration, ...rest });

describe("now", () => {
  const jobs = { a: [10, drilling(5)], b: [10] };
  const from = table("a,0,saw,0,10", "a,1,drill,10,15", "b,0,saw,10,20");

  it("freezes what has begun, and lets a rush order pass the rest", () => {
    const shop = shopOf({ ...jobs, rush: { due: 0, operations: [2] } }, { now: 4, objective: "tardiness" });
    const { operations } = planFor(shop, from);
    expect(operations.map(({ start, frozen }) => [start, frozen])).toEqual([
      [0, true],
      [10, undefined],
      [12, undefined],
      [10, undefined],
    ]);
  });

  it("resumes a running operation after a breakdown, and says so", () => {
    const shop = shopOf(jobs, { now: 4, saw: { downtime: [{ start: 4, end: 7 }] } });
    expect(timesOf(shop, from).flat()).toEqual([0, 13, 13, 18, 13, 23]);
    expect(read(shop, { from }).warnings).toEqual([expect.stringMatching(/interrupted.*"0" of job "a"$/)]);
  });

  it("takes what has ended as it was, even against the problem", () => {
    const shop = shopOf({ ...jobs, a: [{ duration: 30, waitAfter: 3 }, drilling(5)] }, { now: 12 });
    expect(timesOf(shop, from).flat()).toEqual([0, 10, 10, 15, 10, 20]);
    expect(read(shop, { from }).warnings).toEqual([expect.stringContaining("taken as done before now")]);
  });

  it("moves the start back to what has begun", () => {
    const earlier = planFor(shopOf(jobs, { start: "2027-03-24T08:00:00Z" }));
    const plan = planFor(
      shopOf(
        { ...jobs, b: { due: "2027-03-24T08:00:15Z", operations: [10] } },
        { now: "2027-03-24T08:00:04Z", startingPlan: earlier },
      ),
    );
    expect(plan).toMatchObject({ start: earlier.start, now: "2027-03-24T08:00:04Z", makespan: 20, tardiness: 5 });
  });

  it("takes a pinned start before now as when the operation really began", () => {
    expect(timesOf(shopOf({ a: [pinned(2, 10)], b: [10] }, { now: 4 }), from).flat()).toEqual([2, 12, 12, 22]);
    expect(timesOf(shopOf({ a: [pinned(2, 10)], b: [drilling(1)] }, { now: 4 })).flat()).toEqual([2, 12, 4, 5]);
  });

  it("keeps a setup that has begun, while its operation waits for a late job", () => {
    const a = { family: "oak", operations: [drilling(9, { family: "none" }), 1] };
    const shop = shopOf({ a, rush: [1] }, { now: 3, setups: [{ to: "oak", duration: 4 }] });
    const { operations, setupTime } = planFor(shop, table("a,0,drill,0,6", "a,1,saw,6,7,4,2"));
    expect(operations[1]).toMatchObject({ setupStart: 2, setup: 4, start: 9, frozen: true });
    expect([operations[2].start, setupTime]).toEqual([10, 4]);
  });

  it("gives a setup up if its machine is needed first", () => {
    const shop = shopOf(
      {
        a: [
          { id: "new", duration: 1 },
          { id: "old", duration: 1, family: "oak" },
        ],
      },
      { now: 3, setups: [{ duration: 4 }] },
    );
    const from = table("a,old,saw,6,7,4,2");
    expect(timesOf(shop, from).flat()).toEqual([3, 4, 8, 9]);
    expect(read(shop, { from }).warnings).toEqual([expect.stringContaining("given up")]);
  });

  it.each([
    [
      { ...jobs, a: [drilling(10), drilling(5)] },
      from,
      '"0" of job "a" began before now on machine "saw", so that must stay',
    ],
    [jobs, table("a,1,drill,10,15"), 'waits for operation "0" of job "a", which did not'],
    [jobs, table("a,0,saw,0,10", "b,0,saw,9,19"), 'both began before now on machine "saw", and overlap'],
    [jobs, table("a,0,saw,9,1"), "ends before it starts"],
    [{ c: [pinned(1, 1, { machines: ["saw", "drill"] })] }, from, "needs a pinnedMachine"],
    [{ ...jobs, c: [pinned(13, 1)] }, from, 'is pinned to 13, but machine "saw" cannot take it before 20'],
  ])("refuses past %#", (changed, from, cause) =>
    expect(refusal(shopOf(changed, { now: 12 }), { from })).toContain(cause),
  );

  it("is checked against the earlier schedule, or else with a note", () => {
    const shop = shopOf(jobs, { now: 4, startingPlan: planFor(shopOf(jobs), from) });
    const moved = table("a,0,saw,1,11", "a,1,drill,11,16", "b,0,saw,11,21");
    expect(check(shop, moved).brokenRules).toEqual([expect.stringContaining("but is frozen from 0 to 10")]);
    expect(check(shopOf(jobs, { now: 4 }), moved)).toMatchObject({
      brokenRules: [],
      notes: [expect.stringContaining("--from")],
    });
  });

  it("returns a schedule in which everything is frozen", () => {
    expect(
      timesOf(shopOf(jobs, { now: 99 }), table("a,0,saw,1,11", "a,1,drill,30,35", "b,0,saw,40,50")).flat(),
    ).toEqual([1, 11, 30, 35, 40, 50]);
  });
});

describe("pins", () => {
  it("hold a machine and a start", () => {
    const slow = { machines: ["saw", { machine: "drill", duration: 4 }], duration: 1, pinnedMachine: "drill" };
    expect(timesOf(shopOf({ a: [slow], b: [pinned(3, 2)], c: [4], d: [3] })).flat()).toEqual([0, 4, 3, 5, 5, 9, 0, 3]);
  });

  it("may hold every operation", () => {
    expect(timesOf(shopOf({ a: [pinned(5, 1), pinned(9, 1)], b: [pinned(6, 3)] })).flat()).toEqual([5, 6, 9, 10, 6, 9]);
  });

  it.each([
    [
      { a: [pinned(0, 5)], b: [pinned(4, 5)] },
      'the pins of operation "0" of job "a" (0 to 5) and operation "0" of job "b" (4 to 9) clash on machine "saw"',
    ],
    [{ a: [5, pinned(4, 1)] }, 'is pinned to 4, but cannot start before 5, as it waits for operation "0" of job "a"'],
    [{ a: { release: 6, operations: [pinned(4, 1)] } }, "is pinned to 4, but cannot start before 6"],
    [{ a: [{ duration: 1, pinnedMachine: "drill" }] }, '"drill" is not one of this operation\'s machines'],
  ])("are refused before solving %#", (jobs, cause) => expect(refusal(shopOf(jobs))).toContain(cause));

  it("that only the search finds to clash are an error, not a schedule", () => {
    const shop = shopOf({ a: [5, drilling(1, { pinnedStart: 5 })], b: [5, drilling(1, { pinnedStart: 6 })] });
    expect(messageOf(() => planFor(shop))).toContain(
      'operation "1" of job "b" is pinned to 6, but starts at 10 on machine "drill", after operation "0" of job "b"',
    );
  });
});
