/** A smoke test for a deployed stack: it takes one small job through its whole life, and says where that fails. */
import { randomUUID } from "node:crypto";
import { setTimeout } from "node:timers/promises";
import { InputError } from "../core/input/input-error.ts";
import { checkPlan } from "../core/library/check-plan.ts";
import type { BatonClient, Job } from "../functions/client/index.ts";
import { hasEnded } from "../functions/status.ts";

/** Lambda ends what it takes for a recursive loop after about 16 invocations. */
const SEGMENTS = 20;
const RECURSION_LIMIT = 16;
/** More than travels inline, so that the problem goes through a presigned link. */
const PADDED_BYTES = 600_000;
const STOPS = 40;

const HINTS = {
  access: "Check --url and your credentials' account and region, and that your role has been given grantInvokeApi.",
  start: "Read the api function's logs. It needs S3 and SQS, also from a VPC, and the stack's KMS key if it has one.",
  queued:
    "No segment ran. Check that the segment function's SQS trigger is enabled, that the function is not throttled " +
    "or busy with other jobs, and that it reaches S3 and SQS.",
  recursion:
    "Lambda stops a relay there unless the segment function's recursive loop setting is Allow. Look at its " +
    "RecursiveInvocationsDropped metric.",
  segment: "Read the segment function's logs, and the stack's alarms.",
  api: "Read the api function's logs.",
};

/** `patience` is the seconds for which the job may make no progress. */
export async function doctor(client: BatonClient, patience = 150): Promise<void> {
  await check("The API answers", HINTS.access, () => client.list({ limit: 1 }));
  const problem = sampleProblem();
  const labels = { doctor: randomUUID() };
  // The job ends by itself if this command is killed. A time limit might be more than the stack allows.
  const options = { segment: 0.1, config: { termination: { unimproved_seconds_spent_limit: 60 } } };
  const { id } = await check("A job starts from an uploaded file", HINTS.start, () =>
    client.submit({ problem, name: "doctor", options, labels }),
  );
  try {
    await check(`It is handed on through ${SEGMENTS} segments`, HINTS.segment, async () => {
      const job = await follow(client, id, patience, ({ segments }) => segments >= SEGMENTS);
      if (job.segments < SEGMENTS) throw new Error(`it ended after ${job.segments}: ${job.error ?? job.stopReason}`);
    });
    await check("It is listed by its label", HINTS.api, async () => {
      const { jobs } = await client.list({ labels });
      if (jobs[0]?.id !== id) throw new Error(`job ${id} is not in the list`);
    });
    await check("It is cancelled, resumed and finished", HINTS.segment, async () => {
      await client.cancel(id);
      await client.resume(id, { steps: 100 });
      const job = await follow(client, id, patience);
      if (job.status !== "finished") throw new Error(`it is ${job.status}: ${job.error ?? job.stopReason}`);
    });
    await check("Its plan keeps every rule", HINTS.api, async () => {
      const plan = { name: "plan", bytes: Buffer.from(await client.plan(id, "csv")) };
      const { brokenRules, unassigned } = checkPlan({ name: "doctor", bytes: Buffer.from(problem) }, plan);
      if (brokenRules.length > 0 || unassigned > 0) throw new Error(brokenRules[0] ?? "visits are left out");
    });
  } catch (error) {
    // The job stays, since its status and its id in the logs help to find the cause.
    await client.cancel(id).catch(() => {});
    console.log(`job ${id} is kept; remove it with baton delete`);
    throw error;
  }
  await check("It is deleted", HINTS.api, () => client.delete(id));
}

async function check<Result>(claim: string, hint: string, attempt: () => Promise<Result>): Promise<Result> {
  try {
    const result = await attempt();
    console.log(`ok      ${claim}`);
    return result;
  } catch (error) {
    console.log(`FAILED  ${claim}`);
    const { message, hint: ownHint = hint } = error as Error & { hint?: string };
    throw new InputError(`${message}\n${ownHint}`);
  }
}

/** Until the job has ended or `isDone`. Throws when it stands still. */
async function follow(client: BatonClient, id: string, patience: number, isDone = (_: Job) => false): Promise<Job> {
  let [seen, seenAt] = [-1, 0];
  for (;;) {
    const job = await client.status(id);
    if (hasEnded(job) || isDone(job)) return job;
    if (job.segments > seen) [seen, seenAt] = [job.segments, Date.now()];
    if (Date.now() - seenAt >= 1000 * patience) {
      const stall = new Error(`the job is ${job.status}, and has stood at ${seen} segments for ${patience} s`);
      const hint =
        job.status === "queued" ? HINTS.queued : Math.abs(seen - RECURSION_LIMIT) <= 2 ? HINTS.recursion : undefined;
      throw Object.assign(stall, { hint });
    }
    await setTimeout(250);
  }
}

function sampleProblem(): string {
  const visits = Array.from({ length: STOPS }, (_, at) => ({
    id: `stop ${at + 1}`,
    place: { x: (at * 37) % 101, y: (at * at * 13) % 97 },
    delivery: 1,
  }));
  const depot = { x: 50, y: 50 };
  const vehicles = ["A", "B", "C", "D"].map((id) => ({ id, start: depot, end: depot, capacity: 12 }));
  return JSON.stringify({ vehicles, visits }).padEnd(PADDED_BYTES);
}
