import { expect, it } from "vitest";
import { jobSchema } from "../../functions/schemas.ts";
import { Cloud } from "./cloud.ts";

const depot = { x: 0, y: 0 };
const at = (x) => ({ place: { x, y: 0 } });
/** One van goes east and one west, for 40 each. Only the idle truck has a lift. */
const round = {
  vehicles: [
    { id: "van", count: 2, start: depot, end: depot, capacity: 3, maxDistance: 70 },
    { id: "truck", start: depot, end: depot, skills: ["lift"], costs: { fixed: 1000 } },
  ],
  visits: [10, 19, 20, -10, -20].map((x) => ({ id: `at ${x}`, ...at(x), delivery: 1 })),
  shipments: [{ id: "at 10", amount: 0, pickup: at(-11), delivery: at(-12) }],
};
const shop = {
  machines: [{ id: "new" }, { id: "old" }, { id: "saw" }],
  jobs: [
    { id: "shaft", operations: [{ id: "turn", duration: 10, machines: ["new", { machine: "old", duration: 30 }] }] },
  ],
};

async function solved(problem, options = {}) {
  const cloud = new Cloud();
  const planOf = async ({ json }) => {
    await cloud.run();
    return (await cloud.call("GET", `/jobs/${json.id}/plan`)).json;
  };
  const request = { problem, name: "monday", labels: { depot: "north" }, options: { steps: 100, ...options } };
  const first = await planOf(await cloud.call("POST", "/jobs", request));
  const replan = (request, id = first.id) => cloud.call("POST", `/jobs/${id}/replan`, { steps: 100, ...request });
  const reportOf = async ({ id }) =>
    JSON.parse(/id="report">([^<]*)/.exec((await cloud.call("GET", `/jobs/${id}/plan?format=html`)).text)[1]);
  return { cloud, first, planOf, replan, reportOf };
}

const vehicleOf = ({ routes }, id, type = "visit") =>
  routes.find(({ stops }) => stops.some((stop) => stop.id === id && stop.type === type)).vehicle;
const movedIn = ({ changes }) =>
  changes.filter(({ change }) => change === "moved").map(({ type, id }) => `${type} ${id}`);

it("moves a pinned visit and nothing else, where swapping the vans would cost nothing", async () => {
  const { cloud, first, planOf, replan, reportOf } = await solved(round);
  const west = vehicleOf(first, "at -20");
  const request = { pins: [{ visit: "at 10", vehicle: west }], idempotencyKey: "once" };
  const started = await replan(request);
  expect(jobSchema.strict().parse(started.json)).toMatchObject({
    name: "monday",
    labels: { depot: "north" },
    pins: request.pins,
    replanOf: { id: first.id, cost: 80 },
  });
  expect((await replan(request)).json.id).toBe(started.json.id);
  expect((await replan({ ...request, pins: [] })).status).toBe(409);

  // The new job needs nothing of the earlier one.
  const free = await replan({ pins: request.pins, moveCost: 0 });
  await cloud.call("DELETE", `/jobs/${first.id}`);
  const second = await planOf(started);
  expect([vehicleOf(second, "at 10"), movedIn(second)]).toEqual([west, ["visit at 10"]]);
  expect((await planOf(free)).cost).toBe(80);
  const { cost, work } = await reportOf(second);
  const moved = work.items.filter((item) => item.moved);
  expect([cost, moved.length, work.choices[moved[0].choices]]).toEqual([100, 1, ["van-1", "van-2", "truck"]]);

  const third = await planOf(await replan({ pins: [{ shipment: "at 10", vehicle: "truck" }] }, second.id));
  expect([vehicleOf(third, "at 10", "pickup"), vehicleOf(third, "at 10", "delivery")]).toEqual(["truck", "truck"]);
  expect(third.replanOf).toEqual({ id: second.id, cost: 100 });
});

it("pins an operation, still offers its other machines, and lets the pin go", async () => {
  const { first, planOf, replan, reportOf } = await solved(shop);
  const pinned = await planOf(await replan({ pins: [{ job: "shaft", operation: "turn", machine: "old" }] }));
  expect([first.makespan, pinned.makespan, pinned.operations[0].machine]).toEqual([10, 30, "old"]);
  expect([pinned.costs, pinned.changes]).toMatchObject([{ changes: 5 }, [{ job: "shaft", change: "moved" }]]);
  expect((await reportOf(pinned)).work.choices).toEqual([["new", "old"]]);
  expect((await planOf(await replan({ moveCost: 0 }, pinned.id))).makespan).toBe(10);
  const wrong = await replan({ pins: [{ job: "shaft", operation: "turn", machine: "saw" }] });
  expect([wrong.status, wrong.json.detail]).toEqual([400, expect.stringContaining('"saw" is not one of the machines')]);
});

it("takes along the operations that must share a pinned one's machine", async () => {
  const step = (id) => ({
    id,
    duration: 10,
    machines: ["new", { machine: "old", duration: 30 }],
    sameMachine: "chuck",
  });
  const { planOf, replan, reportOf } = await solved({
    ...shop,
    jobs: [{ id: "shaft", operations: [step("rough"), step("finish")] }],
  });
  const pin = (operation, machine) => ({ job: "shaft", operation, machine });
  const pinned = await planOf(await replan({ pins: [pin("rough", "old")] }));
  expect(pinned.operations.map(({ machine }) => machine)).toEqual(["old", "old"]);
  expect((await reportOf(pinned)).work.items.map(({ choices }) => choices)).toEqual([0, 0]);
  expect((await replan({ pins: [pin("rough", "old"), pin("finish", "new")] })).json.detail).toContain(
    "must run on one machine",
  );
});

it("reads a table again as its job did, and names each pin that cannot be set", async () => {
  const table = "Name,x,y,skills\nhub,0,0,\nfarm,5,0,\nmill,9,0,lift";
  const { replan } = await solved(table, { defaults: { count: 2, depot: "hub" }, steps: 0 });
  const pin = (visit, vehicle) => ({ visit, vehicle });
  const pins = [
    pin("farn", "vehicle-1"),
    pin("farm", "bus"),
    pin("mill", "vehicle-1"),
    pin("farm", "vehicle-1"),
    pin("farm", "vehicle-2"),
  ];
  const { status, json } = await replan({ pins: [...pins, { job: "a", operation: "b", machine: "c" }] });
  expect([status, ...json.detail.split("\n  ").slice(1)]).toEqual([
    400,
    'pins[0]: there is no visit "farn"; did you mean "farm"?',
    'pins[1]: there is no vehicle "bus"',
    'pins[2]: visit "mill" cannot go on "vehicle-1", which lacks the skill "lift"',
    'pins[4]: visit "farm" is pinned twice',
    "pins[5]: this is a routing problem; pin a visit or a shipment to a vehicle",
  ]);
});
