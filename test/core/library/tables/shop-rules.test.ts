import { expect, it } from "vitest";
import { meaningOf, read, refusal } from "../files.ts";

const saw = { machines: [{ id: "saw" }] };
const job = (id, ...operations) => ({ id, operations: operations.map((each) => ({ machine: "saw", ...each })) });

it.each([
  [
    "job,machine,duration,operator,tool,needs,setup,setter\na,saw,5,kim,jig,crane: 0.5|kim: 0,2,lee",
    {
      ...saw,
      resources: ["crane", "kim", "jig", "lee"].map((id) => ({ id, capacity: 1 })),
      jobs: [job("a", { duration: 5, setup: 2, needs: { crane: 0.5, kim: 1, jig: 1 }, setupNeeds: { lee: 1 } })],
    },
  ],
  [
    "job,machine,Time per piece,Qty,transferBatch,setup\na,saw,2,10,5,3\na,saw,1,,,4",
    {
      ...saw,
      jobs: [{ ...job("a", { durationPerPiece: 2, transferBatch: 5, setup: 3 }, { duration: 14 }), quantity: 10 }],
    },
  ],
  [
    "job,machine,duration,maxWaitAfter,operationRelease,hardDeadline,deadline,sameMachine,objective\na,saw,1,0,,9,7,x,tardiness: 2|earliness\na,saw,1,,3,,,x,",
    {
      ...saw,
      objective: { tardiness: 2, earliness: 1 },
      jobs: [
        {
          ...job("a", { duration: 1, maxWaitAfter: 0, sameMachine: 1 }, { duration: 1, release: 3, sameMachine: 1 }),
          due: 7,
          deadline: 9,
        },
      ],
    },
  ],
  [
    "job,machine,duration,capacity,pinnedMachine\na,saw|oven,5,,oven\nb,oven,1,2,",
    {
      machines: ["saw", "oven", "oven (2)"].map((id) => ({ id })),
      jobs: [
        ["a", 5],
        ["b", 1],
      ].map(([id, duration]) => ({ id, operations: [{ machines: ["oven", "oven (2)"], duration }] })),
    },
  ],
])("reads %j as JSON does", (csv, json) => {
  expect(meaningOf(csv)).toEqual(meaningOf(json));
});

it("takes crews and dated shifts from a sheet, in a project with no machines", () => {
  const people = "operator,capacity,shifts\nfitter,3,mon-fri 06:00-14:00|2027-05-08 22:00-02:00\nfitter,1,14:00-22:00";
  const { data, warnings } = read("job,duration (h),needs,scheduleStart\na,1,fitter: 2,2027-05-08 00:00", {
    tables: { people },
  });
  const crews = data.resources[0].crews.map(({ capacity, calendar }) => [capacity, calendar.openAfter(0)]);
  expect(crews).toEqual([
    [3, { start: 22 * 3600, end: 26 * 3600 }],
    [1, { start: 14 * 3600, end: 22 * 3600 }],
  ]);
  expect([data.machines, warnings]).toEqual([[], []]);
});

it("prices an hour of change in the table's own unit", () => {
  expect(read("job,machine,duration (min),changeCostPerHour\na,saw,1,120").data.changeCosts.time).toBe(2);
});

it("warns of a row that names nothing to work on", () => {
  expect(read("job,machine,duration\na,saw,1\na,,2").warnings).toEqual([expect.stringMatching(/no machine.*row 3/)]);
});

it.each([
  ["Capacity", "large", 'expected a number, found "large"'],
  ["capacity", "7.5", "expected how many operations"],
  ["Tool", "T1|T2", '"T1|T2" names several'],
])("leaves out a column %s that holds %s, as release 0.1.0 did, unless it is asked for", (header, cell, cause) => {
  const csv = `job,machine,duration,${header}\na,saw,1,${cell}`;
  const { data, warnings } = meaningOf(csv);
  expect(data).toEqual(meaningOf("job,machine,duration\na,saw,1").data);
  expect(warnings).toEqual([expect.stringContaining(`the column "${header}" is not used, because of row 2: ${cause}`)]);
  expect(refusal(csv, { columns: { [header]: header } })).toContain(`row 2, column "${header}": ${cause}`);
});

it("does so for a routing table's new columns, but not for its capacity", () => {
  const csv = (capacity) =>
    `type,id,x,y,capacity,delivery,Profile\ndepot,hub,0,0,,,\nvehicle,van,,,${capacity},,\nvisit,a,1,1,,1,gold`;
  expect(read(csv(5)).warnings).toEqual([expect.stringContaining('"Profile" is not used, because of row 4')]);
  expect(refusal(csv("large"))).toContain('row 3, column "capacity"');
});

it.each([
  [
    "job,machine,duration,operator,maxWaitAfter\na,saw,1,kim|lee,0",
    'row 2, column "operator": "kim|lee" names several',
  ],
  ["job,machine,duration,operator\na,saw,soon,kim|lee", 'row 2, column "duration"'],
  ["job,machine,duration,needs\na,saw,1,kim: 2", 'row 2, column "needs": needs 2 of the resource "kim"'],
  ["job,machine,Time per piece\na,saw,1", 'row 2, column "Time per piece": needs a "quantity"'],
  ["job,step,machine,duration\na,1,saw,1\na,1,,1", 'row 3, column "machine": is empty'],
])("refuses %j", (csv, message) => {
  expect(refusal(csv)).toContain(message);
});
