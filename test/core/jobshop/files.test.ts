import { describe, expect, it } from "vitest";
import { check, messageOf, read, refusal } from "../library/files.ts";
import { orLibrary } from "../library/samples.ts";

const step = (id, rest) => ({ id, machine: "saw", duration: 1, ...rest });
const shop = (jobs) => ({
  machines: [{ id: "saw" }],
  jobs: Object.entries(jobs).map(([id, operations]) => ({ id, operations })),
});
const table = (...rows) => ["job,operation,machine,start,end", ...rows].join("\n");
const rows = ["0,0,0,0,3", "0,1,1,4,6", "1,0,1,0,4", "1,1,0,4,5"];

describe("shop JSON", () => {
  it("chains a job's operations unless `after` says otherwise", () => {
    const after = ["c", { job: "x" }, { job: "x", operation: "a" }, "c"];
    const { operations } = read(
      shop({ x: [step("a"), step("b")], y: [step("c"), step("d", { after: [] }), step("e", { after })] }),
    ).data;
    expect(operations.map(({ successors }) => successors)).toEqual([[1, 4], [4], [4], [], []]);
  });

  it.each([
    [shop({ x: [step("a", { machine: "sav" })] }), 'there is no machine "sav"; did you mean "saw"?'],
    [shop({ x: [step("a"), step("a")] }), 'the operation id "a" is used twice'],
    [shop({ x: [step("a", { after: [{ job: "y" }] })] }), 'there is no job "y"'],
    [shop({ x: [step("a", { durations: 2 })] }), 'did you mean "duration"?'],
    [shop({ x: [] }), 'operations (id "x"): must not be empty'],
    [shop({ x: Array(200_001).fill(0) }), "limit of 200,000"],
  ])("refuses problem %#", (problem, cause) => expect(refusal(problem)).toContain(cause));

  it("names a cycle's members and no others", () => {
    const message = refusal(shop({ x: [step("a"), step("b", { after: ["a", "c"] }), step("c"), step("d")] }));
    expect(message).toContain("in a cycle");
    expect(message.match(/operation "\w"/g).sort()).toEqual(['operation "b"', 'operation "c"']);
  });
});

describe("checking a schedule", () => {
  it("reads a table as a spreadsheet saves it", () => {
    const saved = `Week 12\r\n\r\n Job ;Operation;Machine;Start;End;Note\r\n${rows.join("\r\n").replaceAll(",", ";")},0\r\n;;;;\r\n`;
    for (const text of [table(...rows), saved])
      expect(check(orLibrary, text)).toMatchObject({ value: 6, brokenRules: [] });
  });

  it.each([
    [rows.with(3, "1,1,0,3,4"), 'operation "0" of job "1" ends at 4, but operation "1" of job "1" starts at 3'],
    [
      rows.with(1, "0,1,1,3,5"),
      'on machine "1", operation "0" of job "1" (0 to 4) overlaps operation "1" of job "0" (3 to 5)',
    ],
    [rows.with(3, "1,1,1,6,7"), 'is on machine "1", but needs "0"'],
    [rows.with(3, "1,1,0,4,6"), "runs from 4 to 6, but takes 1"],
    [rows.with(0, "0,0,0,-1,2"), "before 0"],
    [rows.slice(1), 'operation "0" of job "0" is not scheduled'],
    [[...rows, rows[0]], "is scheduled twice"],
    [[...rows, "2,0,0,9,9"], 'the problem has no operation "0" of job "2"'],
  ])("finds broken rule %#", (edited, fault) => {
    expect(check(orLibrary, table(...edited)).brokenRules).toEqual([expect.stringContaining(fault)]);
  });

  it("makes an operation of no length wait its turn", () => {
    const broken = (time) => check("2 1\n0 4\n0 0", table("0,0,0,0,4", `1,0,0,${time},${time}`)).brokenRules.length;
    expect([0, 2, 4].map(broken)).toEqual([0, 1, 0]);
  });

  it("does not guess at a point among semicolons", () => {
    expect(messageOf(() => check(orLibrary, table("0,0,0,1.000,1.003").replaceAll(",", ";")))).toContain("ambiguous");
  });

  it("gives the row and column of a bad cell", () => {
    expect(messageOf(() => check(orLibrary, table(rows[0], "0,1,1,soon,6")))).toBe(
      'plan: row 3, column "start": expected a time such as 08:30 or 2027-03-24 08:30, found "soon"',
    );
  });
});

describe("starting from a schedule", () => {
  const sequences = (...listed) => read(orLibrary, { from: table(...listed) }).data.startingSequences;

  it("keeps each machine's order", () => {
    expect(sequences("0,0,0,5,8", "0,1,1,8,10", ...rows.slice(2))).toEqual([
      [3, 0],
      [2, 1],
    ]);
  });

  it("closes no cycle when the old times break precedence, or operations are new", () => {
    expect(sequences("0,0,0,9,12", "0,1,1,0,2", "1,0,1,9,13", "1,1,0,0,1")).toEqual([
      [0, 3],
      [2, 1],
    ]);
    expect(sequences(rows[1], "7,0,0,0,1")).toEqual([
      [0, 3],
      [2, 1],
    ]);
  });
});
