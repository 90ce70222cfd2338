import { describe, expect, it } from "vitest";
import { solve } from "../library/solving.ts";
import { planFor, shopOf, timesOf } from "./shops.ts";

const drill = (duration) => ({ machine: "drill", duration });

describe("of schedules that cost the same, the one handed out has", () => {
  it("less tardiness, so a job that is late anyway is not parked", () => {
    const jobs = {
      overdue: { due: 5, operations: [10] },
      x: { due: 900, operations: [200, drill(200)] },
      y: { due: 900, operations: [drill(200), 200] },
    };
    const plan = planFor(shopOf(jobs, { objective: "lateJobs" }));
    expect([plan.cost, plan.optimal, plan.jobs[0].completion]).toEqual([1, true, 10]);
  });

  it("less tardiness by the jobs' weights, before a shorter makespan", () => {
    const jobs = {
      feeder: { operations: [5, drill(50)] },
      light: { due: 1, weight: 1, operations: [4] },
      heavy: { due: 1, weight: 9, operations: [8] },
    };
    expect(timesOf(shopOf(jobs, { objective: "lateJobs" })).map(([start]) => start)).toEqual([12, 17, 8, 0]);
  });

  it("a shorter makespan, before less setup time", () => {
    const oak = { due: 900, family: "oak" };
    const jobs = {
      a: { ...oak, operations: [10] },
      b: { due: 900, family: "ash", operations: [10, drill(100)] },
      c: { ...oak, operations: [10] },
    };
    const setups = [{ machines: ["saw"], duration: 3 }];
    const plan = planFor(shopOf(jobs, { objective: "tardiness", setups, saw: { initialFamily: "oak" } }));
    expect([plan.makespan, plan.setupTime]).toEqual([113, 6]);
  });

  it("less setup time, and then earlier ends", () => {
    const durations = [7, 1, 5, 2, 3, 9];
    const jobs = Object.fromEntries(
      durations.map((duration, at) => [`j${at}`, { family: at % 2 ? "ash" : "oak", operations: [duration] }]),
    );
    const shop = shopOf({ ...jobs, long: [drill(100)] }, { setups: [{ duration: 1 }] });
    const { plan } = solve(shop, { steps: 0 });
    expect([plan.optimal, plan.setupTime]).toEqual([true, 2]);
    expect(plan.operations.map(({ end }) => end)).toEqual([29, 2, 22, 4, 17, 13, 100]);
  });
});
