/** Seeded jobs among random faults. `npm test` runs a few, and `npm run test:faults` as many as it is told. */
import assert from "node:assert/strict";
import ovens from "../stored-jobs/model.ts";
import { audit, auditAtRest } from "./audit.ts";
import { Cloud, faults } from "./cloud.ts";
import { routingProblem, shopProblem } from "./problems.ts";

const FAULT_RATE = 0.06;

const trays = Array.from({ length: 6 }, (_, at) => ({ id: `tray ${at}`, heat: 150 + 10 * at, urgency: 1 + (at % 3) }));
const bakery = JSON.stringify({ ovens: ["north", "south"].map((id) => ({ id, queue: [] })), trays });

/** The first two are large enough for the kernels. The third takes far less time, and so makes up most of a run. */
export const cases = [
  { problem: routingProblem(50), options: { steps: 80, seed: 3 } },
  { problem: shopProblem(8), options: { steps: 80, seed: 3 } },
  { problem: bakery, options: { steps: 12, seed: 3, model: "ovens", segment: 0.15 } },
];
export const setup = () => ({ models: [ovens], environment: { BATON_EVENT_BUS: "bus", BATON_CONCURRENCY: "5" } });

async function insist(cloud, ...request) {
  for (;;) {
    const reply = await cloud.call(...request);
    if (reply.status < 500) return reply;
  }
}

/** Runs the account to its rest, with an operator who sends back what even the last function could not take. */
async function drain(cloud, done = () => false) {
  for (await cloud.run(done); !done() && cloud.deadLetters.length > 0; await cloud.run(done)) cloud.redrive();
}

export const waysIn = {
  upload: async (cloud, { problem, options }) => {
    const metadata = Object.entries(options).map(([name, value]) => [`baton-${name}`, String(value)]);
    cloud.upload("inbox/day 1+2.txt", problem, Object.fromEntries(metadata));
  },
  message: async (cloud, request) => cloud.send("requests", request),
  api: (cloud, request) => insist(cloud, "POST", "/jobs", request, { "Idempotency-Key": "key" }),
  apiWithoutRetry: (cloud, request) => cloud.call("POST", "/jobs", request),
};

export async function faultFree(request) {
  const cloud = new Cloud(1, setup());
  cloud.send("requests", { ...request, options: { ...request.options, segment: 1000 } });
  await cloud.run();
  return cloud.records[0].best;
}
export const plans = await Promise.all(cases.map(faultFree));

/** Where a doomed message's first attempt dies. Its later ones die at once, as when a function is out of memory. */
const deaths = {
  diedBeforeCommit: ({ input }) => input.Body && input.Key.includes("/chain-") && "crashBefore",
  diedAfterCommit: ({ input }) => input.Body && input.Key.includes("/chain-") && "crashAfter",
  diedAfterHandOver: ({ input }) => input.QueueUrl === "segments" && input.MessageBody && "crashAfter",
};

/** Takes one job through a course that the seed decides, and checks it. Returns what happened to it. */
async function faultedJob(seed, count) {
  const cloud = new Cloud(seed, setup());
  const pick = (choices) => choices[Math.floor(cloud.random() * choices.length)];
  // Chance alone would seldom bring these together in a short run.
  const isInterrupted = seed % 7 === 1;
  const [which, chains, way] = [
    Math.min(seed % 101, 2),
    isInterrupted ? 3 : pick([1, 1, 3]),
    pick(Object.keys(waysIn)),
  ];
  const death = Object.keys(deaths)[seed % 10];
  // Many segments and a backlog keep the chain going until the doomed message, long since overtaken, is a dead letter.
  const isSlow = death === "diedAfterHandOver";
  let [calls, doomed] = [0, undefined];
  cloud.duplication = 0.15;
  const broken = audit(cloud, (call) => {
    calls++;
    if (call.handler === "segment" && call.message.id === doomed) return "crashBefore";
    const crash = death && !doomed && (isSlow || calls > 25) && call.handler === "segment" && deaths[death](call);
    if (crash) doomed = call.message.id;
    if (isSlow && call.handler === "segment" && call.input.QueueUrl === "segments") call.input.DelaySeconds = 100;
    const fault = crash || (cloud.random() < FAULT_RATE ? pick(faults) : undefined);
    if (fault) count(crash ? death : fault);
    return fault;
  });
  const record = () => cloud.records[0];
  const check = () => assert.ifError([...broken, ...auditAtRest(cloud)][0]);

  await waysIn[way](cloud, {
    ...cases[which],
    options: { ...cases[which].options, chains, ...(isSlow && { segment: 0.08 }) },
  });
  const action = isInterrupted ? "resume" : seed % 7 === 3 ? "delete" : pick(["", "", "", "", "cancel", "resume"]);
  const actAt = action ? 10 + 70 * cloud.random() : Infinity;
  await drain(cloud, () => calls > actAt && record() !== undefined);
  if (way === "apiWithoutRetry" && !record()) return ["neverStarted"];
  if (!record().spec) {
    // Its start met a fault four times running, which is taken for an input that cannot be read.
    await drain(cloud);
    check();
    assert.match(record().error, /could not be started in 4 attempts/);
    return ["jobs", "refused"];
  }

  const path = `/jobs/${record().id}`;
  const resume = async (body) => {
    const { status } = await insist(cloud, "POST", `${path}/resume`, {
      ...body,
      idempotencyKey: `run ${record().run}`,
    });
    assert.equal(status, 202);
  };
  if (action === "delete") {
    assert.equal((await insist(cloud, "DELETE", path)).status, 204);
    await drain(cloud);
    check();
    assert.deepEqual((await insist(cloud, "GET", "/jobs")).json.jobs, []);
    return ["jobs", "deleted"];
  }
  const cancelled = action && (await insist(cloud, "POST", `${path}/cancel`)).json.status === "cancelled";
  // The resume comes at once, and meets the cancelled run's messages. Half of its callers do not try again.
  if (cancelled && action === "resume") await pick([resume, () => cloud.call("POST", `${path}/resume`)])();
  await drain(cloud);
  while (record().status === "failed") {
    // The audit has seen to it that a dead letter was the cause, and that its segment was never committed.
    assert.match(record().error, /^Segment \d+ could not be completed: (its function died|SlowDown|TimeoutError)/);
    count("failedAndResumed");
    await resume();
    await drain(cloud);
  }

  check();
  const job = record();
  assert.deepEqual(
    (await insist(cloud, "GET", "/jobs")).json.jobs.map(({ id }) => id),
    [job.id],
  );
  assert.equal(new Set(cloud.eventBridge.entries.map(({ Detail }) => Detail.run)).size, job.run);
  assert.equal(job.status, cancelled && job.run === 1 ? "cancelled" : "finished");
  if (job.status === "finished") {
    for (const { stopReason, steps } of job.chains)
      if (stopReason !== "error") assert.equal(steps, cases[which].options.steps);
  }
  const samePlan = !cancelled && chains === 1;
  if (samePlan) assert.deepEqual(job.best, plans[which]);
  const resumed = cancelled && job.run > 1;
  const kinds = {
    jobs: true,
    inKernel: which < 2,
    samePlan,
    cancelled,
    resumed,
    severalChainsResumed: resumed && chains > 1,
  };
  return Object.keys(kinds).filter((kind) => kinds[kind]);
}

/** Throws at the first job that breaks a guarantee. Returns how often each fault and course occurred. */
export async function faultRun(jobs, firstSeed = 0, onJob = (_done) => {}) {
  const tally = { jobs: 0 };
  const count = (kind) => {
    tally[kind] = (tally[kind] ?? 0) + 1;
  };
  for (let seed = firstSeed; tally.jobs < jobs; seed++) {
    const kinds = await faultedJob(seed, count).catch((cause) => {
      throw new Error(`seed ${seed}: ${cause.message}`, { cause });
    });
    kinds.forEach(count);
    if (kinds.includes("jobs")) onJob(tally.jobs);
  }
  const courses = ["samePlan", "cancelled", "resumed", "severalChainsResumed", "deleted", "failedAndResumed"];
  return { tally, neverSeen: [...faults, ...Object.keys(deaths), ...courses].filter((kind) => !tally[kind]) };
}
