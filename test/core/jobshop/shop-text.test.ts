import { expect, it } from "vitest";
import { read, refusal } from "../library/files.ts";
import { orLibrary, taillard } from "../library/samples.ts";

const steps = (text) => {
  const { machines, operations } = read(text).data;
  return operations.map(
    ({ job, id, choices, successors }) =>
      `${job}.${id} ${choices.map(({ machine, duration }) => `m${machines[machine].id} ${duration}`).join(" or ")} >${successors}`,
  );
};

it.each([
  orLibrary,
  "instance tiny\n+++++\n2x2 shop, by us\n 2 2\n 0 3 1 2\n 1 4 0 1\n+++++\n",
  "2 2\n0 3 1 2 -1 -1\n1 4 0 1 -1 -1",
  "2 2\n0 3\n1 2\n1 4\n0 1",
  "2 2\n0 3\n1 2 -1 -1 1 4\n0 1 -1 -1",
])("reads OR-Library form %#", (text) => {
  expect(steps(text)).toEqual(["0.0 m0 3 >1", "0.1 m1 2 >", "1.0 m1 4 >3", "1.1 m0 1 >"]);
});

it("reads uneven rows, zero durations and a return to a machine", () => {
  expect(steps("2 2\n0 3 1 0 0 2 -1 -1\n1 4 -1 -1")).toEqual([
    "0.0 m0 3 >1",
    "0.1 m1 0 >2",
    "0.2 m0 2 >",
    "1.0 m1 4 >",
  ]);
});

it("keeps Taillard's machine numbers", () => {
  expect(steps(taillard)).toEqual(["0.0 m1 3 >1", "0.1 m2 2 >", "1.0 m2 4 >3", "1.1 m1 1 >"]);
});

it.each([
  ["2 2 1.33\n2 2 1 3 2 5 1 2 2\n1 1 1 4", 1],
  ["2\t2\t1\r\n2 2 1 3\r\n 2 5 1\r\n2 2\r\n\r\n1 1 1 4\r\n", 1],
  ["2 2\n2 2 1 3 2 5 1 2 2\n1 1 1 4", 1],
  ["2 2\n2 2 0 3 1 5 1 1 2\n1 1 0 4", 0],
  ["2 2 1.33\n2\n2 0 3 1 5\n1 1 2\n1\n1 0 4", 0],
])("reads FJSPLIB form %#, and keeps its machine numbers", (text, first) => {
  expect(steps(text)).toEqual([`0.0 m${first} 3 or m${first + 1} 5 >1`, `0.1 m${first + 1} 2 >`, `1.0 m${first} 4 >`]);
});

it("says which format it took when a file is sound as both", () => {
  const text = "2 2\n1 1 1 3\n1 1 0 4";
  expect(read(text).warnings).toEqual([expect.stringContaining("read as OR-Library")]);
  expect(steps(text)).toHaveLength(4);
  expect(steps(text.replace("2 2", "2 2 1"))).toHaveLength(2);
  expect(read(orLibrary).warnings).toEqual([]);
});

it("warns when only the last job is short", () => {
  expect(read("2 2\n0 3 1 2\n1 4").warnings[0]).toContain("cut short");
});

it.each([
  [taillard + taillard, "line 9: a second instance"],
  [orLibrary + orLibrary, "line 6: a second instance"],
  [`${orLibrary}instance two\n2 2\n0 1 1 1\n0 1 1 1`, "line 6: a second instance"],
  [taillard.replace("4 1\n", ""), "Times needs 2 x 2 numbers, found 2"],
  ["3 2\n0 3 1 2\n1 4 0 1", "promises 3 jobs, but 2 rows follow"],
  ["2 2\n0 3 1 2\n1 4 0", "line 3: expected pairs"],
  ["2 2\n0 3 5 2\n1 4 0 1", "line 2: a machine must be a whole number from 0 to 1, found 5"],
  ["2 2\n0 3 1 -2\n1 4 0 1", "a duration cannot be negative"],
  ["2 2\n0 3 1 x\n1 4 0 1", 'line 2: expected a number, found "x"'],
  ["900000 2", "limit of 200,000"],
  ["1000 1000 1 1 1 1\nTimes", "1,000,000 operations is more than the limit of 200,000"],
  ["2 2 1\n1 1 1 3", "line 2: the file ends before job 1"],
  ["2 2\n2 1 1 3 1 0 2\n2 1 1 4 1", "line 3: the file ends before the end of job 1"],
  ["2 2 1\n1 1 1 3 1\n1 1 2 4", "line 2: numbers are left over after the 1 operations of job 0"],
  ["1 2 1\n1 2 1 3 1 4", "lists machine 1 twice"],
  ["1 2 1\n1 2 0 3 2 4", "a machine must be a whole number from 0 to 1, found 2"],
  ["1 2 1\n1 0", "the number of machines for an operation of job 0 must be a whole number from 1 to 2"],
  ["1 2 1\n900000 1 1 1", "limit of 200,000"],
  ["1 2 1\n1 1 1 3\n1 1 1 3", "line 3: the header promises only 1 jobs"],
  ["1 2 1\n1 1 1 3\n1 2 1\n1 1 1 3", "line 3: a second instance"],
  [" \n", "the file is empty"],
  ["Dear planner,", "the format is not known"],
  ["Route #1: 1 2", "a plan, not a problem"],
])("refuses file %#", (text, cause) => expect(refusal(text)).toContain(cause));
