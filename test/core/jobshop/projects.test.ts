import { expect, it } from "vitest";
import { meaningOf, read, refusal } from "../library/files.ts";
import { patterson, psplib } from "../library/samples.ts";
import { solve } from "../library/solving.ts";

it("reads a project alike from PSPLIB's and Patterson's layouts, however the latter wraps", () => {
  const { resources, operations } = read(psplib).data;
  expect(resources.map(({ id, crews }) => [id, crews[0].capacity])).toEqual([
    ["R1", 4],
    ["R2", 2],
  ]);
  expect(operations[1]).toMatchObject({ id: "2", duration: 3, needs: [{ resource: 0, units: 2 }], successors: [3] });
  expect(meaningOf(patterson)).toEqual(meaningOf(psplib));
  expect(meaningOf(patterson.replace("2 2 3\n", "2\n2 3\n\n"))).toEqual(meaningOf(psplib));
  expect(read(psplib.replace("3      0 ", "3      9 ")).data.jobs[0].release).toBe(9);
});

it("solves it", () => {
  expect(solve(patterson).plan.makespan).toBe(8);
});

it.each([
  ["2        1          1 ", "2        3          1 ", "line 17: activity 2 has 3 modes; only single-mode files"],
  [
    "4    2    6",
    "4    2    5",
    "line 33: the activities use up 6 of the non-renewable resource in column 3, which has only 5",
  ],
  ["4    2    6", "2    2    6", "line 27: activity 3 needs 3 of the resource R1, whose capacity is 2"],
  ["2   3\n", "2\n", "line 16: the row promises 2 successors, but 1 follow"],
  ["2   3\n", "2   6\n", "line 16: a successor must be a whole number from 1 to 5, found 6"],
  ["1           4\n", "1           1\n", "wait for one another in a cycle"],
  [/ {2}5 {6}1.*\n/, "", "REQUESTS/DURATIONS needs 5 rows, found 4"],
  [/RESOURCEAV.*/s, "", "the section RESOURCEAVAILABILITIES is missing"],
  [":  1\n", ":  2\n", "line 2: only files of one project are supported"],
  [/$/, psplib, "a second instance begins here"],
])("refuses PSPLIB with a fault (%#)", (sound, faulty, message) => {
  expect(refusal(psplib.replace(sound, faulty))).toContain(message);
});

it.each([
  ["3 2 0 1 4", "3 2 0 1 4 5", "line 4: numbers are left over after the 1 successors of activity 2"],
  ["1 5\n0 0 0 0\n", "1 5\n", "the file ends before the end of activity 5"],
  [/$/, "1 0 0 0\n", "line 8: the header promises only 5 activities"],
  ["5 2", "500000 2", "more than the limit"],
])("refuses Patterson's layout with a fault (%#)", (sound, faulty, message) => {
  expect(refusal(patterson.replace(sound, faulty))).toContain(message);
});
