import { describe, expect, it } from "vitest";
import { drawConvergence, meanCurve } from "../../bench/convergence.ts";
import { instanceLine, summary } from "../../bench/tables.ts";

const attempt = (solver, instance, seed) => ({ solver, instance, seed, best: 100 });
const solved = (solver, instance, value, more = {}) => ({
  ...attempt(solver, instance, 1),
  ...{ value, gap: value - 100, seconds: 10, trace: [], ...more },
});
const cells = (line) => line.split(/\s*\|\s*/).slice(1, -1);
const rowOf = (table, label) => cells(table.split("\n").find((line) => line.startsWith(`| ${label} `)));

const results = {
  suite: "a<b",
  seconds: 10,
  solvers: { Baton: "1", Whole: "1", Partial: "1" },
  rows: [
    solved("Baton", "easy", 101, { trace: [[0.5, 120]] }),
    solved("Baton", "hard", 109),
    solved("Baton", "rich", 102),
    solved("Whole", "easy", 101),
    solved("Whole", "hard", 104, { seconds: 25 }),
    solved("Whole", "rich", 110),
    solved("Partial", "easy", 102),
    solved("Partial", "hard", 100),
    { ...attempt("Partial", "hard", 2), failure: "timed out" },
  ],
};

describe("the tables", () => {
  it("show an overrun, a failed seed and a solver that does not fit", () => {
    expect(cells(instanceLine(results, "hard"))).toEqual([
      "hard",
      "100",
      "9.00",
      "4.00 (25.0 s)",
      "timed out (1 of 2)",
    ]);
    expect(cells(instanceLine(results, "rich"))).toEqual(["rich", "100", "2.00", "10.00", "n/a"]);
  });

  it("give a mean only to a solver that solved everything", () => {
    expect(rowOf(summary(results), "mean")).toEqual(["mean", "", "4.00", "5.00", ""]);
  });

  it("say once what a peer could not model on several instances", () => {
    const note = (instance, text) => ({ solver: "Partial", instance, text });
    const notes = [note("easy", "no wages"), note("rich", "sat out"), note("hard", "no wages")];
    const lines = summary({ ...results, notes }).split("\n");
    expect(lines.slice(-3)).toEqual(["", "- Partial on easy, hard: no wages", "- Partial on rich: sat out"]);
  });

  it("compare on the instances that both solved", () => {
    const table = summary(results);
    expect(rowOf(table, "Partial").join(";")).toBe("Partial;2 of 3;1;1.00;2.00;1;0;0;-0.98;10.0;10.0;10.0");
    expect(rowOf(table, "Whole").join(";")).toBe("Whole;3 of 3;3;4.00;5.00;1;1;1;-0.82;10.0;15.0;25.0");
  });
});

describe("the plot", () => {
  it("begins when every run has a plan, and ends at the checked values", () => {
    const early = solved("Baton", "a", 102, { trace: JSON.parse("[[0.2, 150], [1, 110], [5, 103]]") });
    const late = solved("Baton", "b", 104, { trace: [[2, 120]] });
    const curve = meanCurve([early, late], 0.1);
    expect(curve[0]).toEqual([2, 15]);
    expect(curve.find(([seconds]) => seconds > 5)[1]).toBe(11.5);
    expect(curve.at(-1)).toEqual([10, 3]);
  });

  it("makes a point of a solver without a trace", () => {
    expect(meanCurve([solved("Whole", "a", 101), solved("Whole", "b", 105, { seconds: 20 })], 0.1)).toEqual([[15, 3]]);
  });

  it("draws every solver over the same instances, and says how many", () => {
    const svg = drawConvergence(results, ["Baton", "Whole", "Partial"]);
    expect(svg).toContain("a&lt;b: mean gap to the best known, over the 1 of 3 instances that all solved");
    expect(svg.match(/\w+ \d\.\d\d %/g)).toEqual(["Baton 1.00 %", "Whole 1.00 %", "Partial 2.00 %"]);
    expect(svg.match(/<polyline/g)).toHaveLength(1);
    expect(svg).not.toMatch(/NaN|Infinity/);
    expect(() => drawConvergence(results, ["Baton", "Absent"])).toThrow("no instance was solved by all");
  });
});
