import { readFileSync } from "node:fs";
import { memoryStore } from "../../functions/adapters/local-store.ts";
import { OsrmServers } from "../../functions/adapters/osrm.ts";
import { findJob } from "../../functions/relay/control.ts";
import { jobIdOf } from "../../functions/relay/keys.ts";
import { renderPlan } from "../../functions/relay/plans.ts";
import { createRelay } from "../../functions/relay/relay.ts";
import { runSegment } from "../../functions/relay/segment.ts";
import { startJob } from "../../functions/relay/start.ts";
import { summarize } from "../../functions/relay/views.ts";
import { routingProblem, shopProblem } from "../functions/problems.ts";
import ovens, { zones } from "./model.ts";

export const FIXTURES = "test/fixtures/stored-jobs";
const STEPS = 60;

const bakery = {
  ovens: ["north", "south"].map((id) => ({ id, queue: [] })),
  trays: Array.from({ length: 8 }, (_, at) => ({ id: `tray ${at}`, heat: 150 + 10 * at, urgency: 1 + (at % 3) })),
};

const project = {
  resources: [{ id: "crew", capacity: 5 }],
  jobs: Array.from({ length: 6 }, (_, id) => ({
    id,
    operations: [2, 3].map((step) => ({ duration: 3 + ((id * step) % 7), needs: { crew: 2 + ((id + step) % 3) } })),
  })),
};

const crewedOrders = [
  "job,step,machine,duration,operator,due,objective",
  ...[0, 1, 2, 3, 4].flatMap((job) =>
    ["20,saw", "10,mill", "15A,drill"].map(
      (step, at) => `${job},${step},${3 + (((job + 2) * (at + 3)) % 7)},crew ${at % 2},9,tardiness`,
    ),
  ),
].join("\n");

const stops = Array.from({ length: 9 }, (_, at) => ({
  id: `stop ${at}`,
  place: { x: 4000 * (at % 4), y: 3000 * (at % 5) },
  service: 1500,
}));
const rounds = {
  profiles: { van: { speed: 8, traffic: [{ start: "07:30", end: "09:00", factor: 1.5 }] } },
  vehicles: [
    {
      id: "van",
      count: 2,
      start: { x: 0, y: 0 },
      shift: { start: "08:00" },
      leavesAtShiftStart: true,
      costs: { perHour: 30 },
      overtime: { after: "PT2H", perHour: 45 },
      breaks: [{ id: "rest", duration: "PT15M", afterDriving: "PT50M" }],
    },
  ],
  visits: stops.slice(2),
  shipments: [
    { id: "parcel", pickup: { place: stops[0].place }, delivery: { place: stops[1].place }, maxRideTime: 1800 },
  ],
  relations: [{ type: "inOrder", visits: ["stop 8", "stop 2"] }],
};
const earlierRounds = {
  routes: [{ vehicle: "van-1", stops: [3, 4, 5].map((at) => ({ type: "visit", id: `stop ${at}` })) }],
};
const zoned = {
  vehicles: [{ id: "van", count: 3, start: { x: 0, y: 0 } }],
  visits: stops.map((stop, at) => ({ ...stop, zone: `zone ${at % 3}` })),
};

const kinds = {
  routing: () => ({ problem: readFileSync("examples/deliveries.json") }),
  shop: () => ({ problem: readFileSync("examples/workshop.json") }),
  "own model": () => ({ problem: JSON.stringify(bakery), model: "ovens" }),
  "routing, two chains": () => ({ problem: routingProblem(15), chains: 2 }),
  "shop, two chains": () => ({ problem: shopProblem(5, 3), chains: 2 }),
  "shop with further rules": () => ({ problem: readFileSync("examples/machine-shop.json") }),
  project: () => ({ problem: JSON.stringify(project) }),
  "table with operators": () => ({ problem: crewedOrders }),
  "re-plan with a pin": () => ({
    problem: JSON.stringify(rounds),
    from: { name: "the earlier plan", bytes: Buffer.from(JSON.stringify(earlierRounds)) },
    edits: { pins: [{ visit: "stop 3", vehicle: "van-2" }], moveCost: 5 },
  }),
  "routing with further rules": () => ({ problem: JSON.stringify(rounds) }),
  "own rule on own fields": () => ({ problem: JSON.stringify(zoned), model: "zones" }),
};

/** The relay over a copy of `objects`, on a clock that ticks when it is read. */
export async function openJobs(objects = {}) {
  const store = memoryStore();
  for (const [key, body] of Object.entries(objects)) await store.put(key, body);
  const messages = [];
  let [now, sent] = [0, 0];
  // A delayed message is only a backstop.
  const send = async (body, { delaySeconds }) =>
    void (delaySeconds || messages.push({ id: `message-${++sent}`, body }));
  const times = { segmentSeconds: 0.1, minExchangeSeconds: 0.1, pollSeconds: 1, reportSeconds: 1 };
  const unlimited = { concurrency: Infinity, maxJobDollars: Infinity, maxDailyDollars: Infinity };
  const parts = {
    store,
    segments: { send },
    results: { send: async () => {} },
    roadServers: new OsrmServers({}),
    settings: { ...times, ...unlimited, storesPlans: true, maxSolveSeconds: 3600, maxSegments: 1000, memoryMb: 1769 },
    clock: { now: () => (now += 0.01), sleep: async () => {} },
    notify: () => {},
  };
  const relay = createRelay(parts, [ovens, zones]);
  const run = async (isDone = async () => false) => {
    while (messages.length > 0 && !(await isDone())) await runSegment(relay, messages.shift());
  };
  return { relay, run };
}

/** What a caller sees of a job. Its plan is cut down to the decisions, in the problem's own ids. */
export async function viewOf(relay, id) {
  const job = await findJob(relay, id);
  const { estimatedDollars: _atTodaysPrices, ...summary } = summarize(job);
  const { routes, operations, lists, values, cost, constraints } = JSON.parse(
    String(await renderPlan(relay, job, "json")),
  );
  const decisions = [
    routes?.map(({ vehicle, stops }) => `${vehicle}: ${stops.map(({ type, id }) => id ?? type).join(", ")}`),
    operations?.map(({ job, operation, machine, start }) => `${job}/${operation} on ${machine} at ${start}`),
    lists?.map(({ owner, elements }) => `${owner}: ${elements.join(", ")}`),
    values?.map(({ id, value }) => `${id} = ${value}`),
  ].flatMap((lines) => lines ?? []);
  const soft = constraints.reduce((sum, { score }) => sum + score.soft, 0);
  // A stock plan's cost leaves out the rules of an extension.
  const whole = constraints.some(({ name }) => name === "zones") ? undefined : cost;
  return JSON.parse(JSON.stringify({ summary, decisions, cost: Number((whole ?? -soft).toFixed(4)) }));
}

/** Each kind of job as today's code stores it, in mid-run and finished. */
export async function recordJobs() {
  const stages = { running: { objects: {}, views: {} }, finished: { objects: {}, views: {} } };
  for (const [name, kind] of Object.entries(kinds)) {
    const { problem, from, edits, ...options } = kind();
    const { relay, run } = await openJobs();
    const request = { id: jobIdOf(name), name, origin: { kind: "api" }, problem: Buffer.from(problem), from, edits };
    const { id } = await startJob(relay, { ...request, options: { ...options, steps: STEPS, seed: 1 } });
    const isMidRun = async () => (await findJob(relay, id)).chains.every(({ steps }) => steps >= STEPS / 3);
    for (const [stage, { objects, views }] of Object.entries(stages)) {
      await run(stage === "running" ? isMidRun : undefined);
      views[name] = await viewOf(relay, id);
      if (views[name].summary.status !== stage) throw new Error(`The job "${name}" is not ${stage}`);
      for (const key of await relay.store.list("", { limit: Infinity }))
        objects[key] = (await relay.store.get(key)).body;
    }
  }
  return stages;
}
