import { describe, expect, it } from "vitest";
import { read, refusal } from "../library/files.ts";
import { shopOf, timesOf } from "./shops.ts";

describe("a pin that leaves no time for the first setup", () => {
  const pinned = (pinnedStart) => ({ family: "oak", operations: [{ duration: 60, pinnedStart }] });

  it("is refused before any search, with the cure", () => {
    const shop = shopOf({ p: pinned(5), other: { family: "ash", operations: [1] } }, { setups: [{ duration: 10 }] });
    expect(refusal(shop)).toMatch(
      /pinned to 5, but machine "saw" first needs a setup of 10 .* ends at 10; .*"initialFamily" "oak"/,
    );
  });

  it("is met once the cure is followed", () => {
    expect(timesOf(shopOf({ p: pinned(5) }, { setups: [{ duration: 10 }], saw: { initialFamily: "oak" } }))).toEqual([
      [5, 65],
    ]);
  });

  it("is met where another operation on the way is quicker than the setup", () => {
    const setups = [{ duration: 10 }, { to: "ash", duration: 1 }, { from: "ash", to: "oak", duration: 2 }];
    const shop = shopOf({ p: pinned(5), other: { family: "ash", operations: [2] } }, { setups });
    expect(timesOf(shop)).toEqual([
      [5, 65],
      [1, 3],
    ]);
  });

  it("goes to another of its machines", () => {
    const p = { family: "oak", operations: [{ machines: ["saw", "drill"], duration: 60, pinnedStart: 5 }] };
    expect(timesOf(shopOf({ p }, { setups: [{ machines: ["saw"], duration: 10 }] }))).toEqual([[5, 65]]);
  });
});

describe("an operation of no family", () => {
  const jobs = { door: { family: "white", operations: [30] }, check: [1] };
  const warnings = (...setups) => read(shopOf(jobs, { setups, saw: { initialFamily: "black" } })).warnings;
  const changeover = { from: "black", to: "white", duration: 120 };

  it("is warned of where it would erase a changeover", () => {
    expect(warnings(changeover)).toEqual([expect.stringMatching(/set up for nothing.*operation "0" of job "check"/)]);
  });

  it("is not, where a setup from nothing is given", () => {
    expect(warnings(changeover, { to: "white", duration: 120 })).toEqual([]);
  });
});
