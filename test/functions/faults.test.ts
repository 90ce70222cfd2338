import { describe, expect, it } from "vitest";
import { handlerAccess } from "../../infra/permissions.ts";
import { Cloud, faults } from "./cloud.ts";
import { routingProblem, shopProblem } from "./problems.ts";

const JOBS = Number(process.env.BATON_FAULT_JOBS ?? 20);
const FAULT_RATE = 0.06;

const cases = [
  { problem: routingProblem(25), options: { steps: 80, seed: 3 } },
  { problem: shopProblem(8), options: { steps: 80, seed: 3 } },
];

const jobKey = (cloud) => cloud.s3.keys("jobs/").filter((key) => key.endsWith("/job.json"));
const recordOf = (cloud) => jobKey(cloud).map((key) => cloud.s3.json(key).data)[0];

/** Checks, at every write and every call, what must hold at all times. Returns the rules that were broken. */
function audit(cloud, chooseFault) {
  const broken = [];
  const [last, committers] = [new Map(), new Map()];
  cloud.s3.onWrite = (key, body) => {
    if (!/(job|chain-\d+)\.json$/.test(key)) return;
    const [before, after] = [last.get(key), JSON.parse(body).data];
    last.set(key, after);
    if (key.endsWith("job.json")) {
      if (before?.best && !(after.best?.score.soft >= before.best.score.soft)) broken.push("the best plan got worse");
      const [was, is] = [before, after].map((job) => JSON.stringify({ ...job, announced: true }));
      if (before?.endedAt && before.run === after.run && was !== is) broken.push("an ended run changed");
    } else {
      if (before && (after.run - before.run || after.segment - before.segment) <= 0) broken.push("a chain went back");
      committers.set(`${after.run} ${/(\d+)\.json$/.exec(key)[1]} ${after.segment}`, after.messageId);
    }
  };
  cloud.fault = (call) => {
    const { handler, message, command, input } = call;
    if (input.QueueUrl === "segments" && input.MessageBody && handler === "segment") {
      const { run, chain, segment } = JSON.parse(input.MessageBody);
      if (committers.get(`${run} ${chain} ${segment - 1}`) !== message.id) broken.push("a chain doubled");
    }
    const { read, write } = handlerAccess[handler];
    const needed = command !== "PutObjectCommand" ? [read] : input.IfMatch ? [read, write] : [write];
    if (input.Key && !needed.every((allowed) => allowed.some((prefix) => input.Key.startsWith(prefix)))) {
      broken.push(`the ${handler} function's role does not allow ${command} on ${input.Key}`);
    }
    return chooseFault(call);
  };
  return broken;
}

async function insist(cloud, ...request) {
  for (;;) {
    const reply = await cloud.call(...request);
    if (reply.status < 500) return reply;
  }
}

const waysIn = {
  upload: async (cloud, { problem, options }) => {
    const metadata = Object.fromEntries(
      Object.entries(options).map(([name, value]) => [`baton-${name}`, String(value)]),
    );
    cloud.upload("inbox/day 1+2.txt", problem, metadata);
  },
  message: async (cloud, request) => cloud.send("requests", request),
  api: (cloud, request) => insist(cloud, "POST", "/jobs", request, { "Idempotency-Key": "key" }),
  apiWithoutRetry: (cloud, request) => cloud.call("POST", "/jobs", request),
};

async function faultFree(request) {
  const cloud = new Cloud();
  cloud.send("requests", { ...request, options: { ...request.options, segment: 1000 } });
  await cloud.run();
  return recordOf(cloud).best;
}
const plans = await Promise.all(cases.map(faultFree));

function expectEndedOnce(cloud) {
  const job = recordOf(cloud);
  expect(jobKey(cloud)).toHaveLength(1);
  expect(job).toMatchObject({ endedAt: expect.any(String), announced: true });
  for (let run = 1; run <= job.run; run++) {
    const results = cloud.results.filter((result) => result.run === run);
    expect(new Set(results.map((result) => JSON.stringify(result))).size).toBe(1);
  }
  const result = cloud.results.find(({ run }) => run === job.run);
  expect([result.status, result.score]).toEqual([job.status, job.best?.score]);
  // Only the injected faults may have been thrown.
  expect(cloud.errors.filter((error) => !error.$metadata && !/changed under/.test(error.message))).toEqual([]);
}

// After its start, a job takes the same course whichever way it came in.
describe.each([
  ["upload", ["intake", "segment"]],
  ["message", ["intake"]],
  ["api", ["api"]],
])("one fault in a job started by %s, in the functions %j", (way, handlers) => {
  const request = { ...cases[0], options: { ...cases[0].options, segment: 1 } };

  it.each(["crashBefore", "crashAfter", "retried"])("survives %s at each call in turn", async (fault) => {
    for (let target = 0, calls = 1; target < calls; target++) {
      const cloud = new Cloud();
      calls = 0;
      const broken = audit(cloud, ({ handler }) =>
        handlers.includes(handler) && calls++ === target ? fault : undefined,
      );
      await waysIn[way](cloud, request);
      await cloud.run();
      expect(broken).toEqual([]);
      expectEndedOnce(cloud);
      const { status, best, chains } = recordOf(cloud);
      expect({ status, best }).toEqual({ status: "finished", best: plans[0] });
      expect(chains[0].segments).toBeGreaterThan(1);
    }
  });
});

it(`loses none of ${JOBS} jobs among random faults, duplicates, cancels and resumes`, { timeout: 0 }, async () => {
  const tally = {
    jobs: 0,
    calls: 0,
    cancelled: 0,
    failed: 0,
    chainsFailed: 0,
    neverStarted: 0,
    samePlan: 0,
    severalChains: 0,
    severalChainsCancelled: 0,
    severalChainsResumed: 0,
    refused: 0,
  };
  for (let seed = 0; tally.jobs < JOBS; seed++) {
    const cloud = new Cloud(seed);
    const pick = (choices) => choices[Math.floor(cloud.random() * choices.length)];
    // Chance alone would seldom bring these three together in a short run.
    const isInterruptedCrew = seed % 7 === 1;
    const [which, chains, way] = [pick([0, 1]), isInterruptedCrew ? 3 : pick([1, 1, 3]), pick(Object.keys(waysIn))];
    let calls = 0;
    cloud.duplication = 0.15;
    // Enough deaths in a row to reach the dead letters, as when a segment runs out of memory.
    let deaths = seed % 5 === 0 ? 15 : 0;
    const broken = audit(cloud, ({ input }) => {
      if (++calls > 40 && input.Body && input.Key.endsWith("/chain-0.json") && deaths-- > 0) return "crashBefore";
      const fault = cloud.random() < FAULT_RATE ? pick(faults) : undefined;
      if (fault) tally[fault] = (tally[fault] ?? 0) + 1;
      return fault;
    });

    await waysIn[way](cloud, { ...cases[which], options: { ...cases[which].options, chains } });
    const cancelAt = isInterruptedCrew ? 30 : pick([Infinity, Infinity, 10 + 100 * cloud.random()]);
    await cloud.run(() => calls > cancelAt && jobKey(cloud).length > 0);
    if (way === "apiWithoutRetry" && !recordOf(cloud)) {
      tally.neverStarted++;
      continue;
    }
    if (!recordOf(cloud).spec) {
      // Its start met a fault four times running, which is taken for an input that kills its reader.
      await cloud.run();
      expectEndedOnce(cloud);
      expect(recordOf(cloud).error).toContain("could not be started in 4 attempts");
      tally.refused++;
      continue;
    }
    const path = `/jobs/${recordOf(cloud).id}`;
    const cancelled =
      cancelAt < Infinity && (await insist(cloud, "POST", `${path}/cancel`)).json.status === "cancelled";
    // Half of the resumes come at once, and meet the cancelled run's messages.
    if (cancelled && (isInterruptedCrew || pick([true, false])))
      await pick([insist, (_, ...call) => cloud.call(...call)])(cloud, "POST", `${path}/resume`, {
        idempotencyKey: "again",
      });
    await cloud.run();
    while (recordOf(cloud).status === "failed") {
      tally.failed++;
      await insist(cloud, "POST", `${path}/resume`, { idempotencyKey: `after run ${recordOf(cloud).run}` });
      await cloud.run();
    }

    const job = recordOf(cloud);
    expect(broken, `seed ${seed}`).toEqual([]);
    expectEndedOnce(cloud);
    expect((await insist(cloud, "GET", "/jobs")).json.jobs.map(({ id }) => id)).toEqual([job.id]);
    if (way === "upload") expect(cloud.s3.json("outbox/day 1+2.txt/result.json").id).toBe(job.id);
    if (!cancelled) expect(job.status, `seed ${seed}`).toBe("finished");
    if (!cancelled && chains === 1) {
      expect(job.best, `seed ${seed}`).toEqual(plans[which]);
      tally.samePlan++;
    }
    tally.jobs++;
    tally.chainsFailed += Number(cloud.events.some(({ type }) => type === "chainFailed"));
    tally.calls += calls;
    tally.cancelled += Number(cancelled);
    tally.severalChains += Number(chains > 1);
    tally.severalChainsCancelled += Number(chains > 1 && cancelled);
    tally.severalChainsResumed += Number(chains > 1 && job.run > 1);
  }
  const covered = [
    ...faults,
    "cancelled",
    "chainsFailed",
    "samePlan",
    "severalChainsCancelled",
    "severalChainsResumed",
  ];
  expect(covered.filter((kind) => !tally[kind])).toEqual([]);
  if (process.env.BATON_FAULT_JOBS) console.log(tally);
});
