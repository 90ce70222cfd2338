import type { Delivery } from "../ports.ts";
import { announce } from "./announce.ts";
import { batonWithoutCheckpoint, type Checkpoint, comparePositions, readCheckpoint } from "./checkpoint.ts";
import { unlessDeleted } from "./deletion.ts";
import { isUsersFault, messageOf } from "./errors.ts";
import { storeReport } from "./heartbeat.ts";
import { type JobRecord, readJob, updateJob } from "./job.ts";
import { keys } from "./keys.ts";
import { parseMessage, type SegmentMessage, sendSegment } from "./messages.ts";
import type { Relay } from "./relay.ts";
import { fetchRoads, lacksRoads } from "./roads.ts";
import { search } from "./search.ts";
import { DamagedError, unlessDamaged, updateStored } from "./stored.ts";
import { isLive, withAttemptError, withEnd, withFailedChain, withWarning } from "./transitions.ts";

/** Both are times by `relay.clock`. */
export interface SegmentTiming {
  /** When the search must end, to leave time for the hand-over. */
  deadline?: number;
  /** If given, all the time since then counts as solve time. Otherwise only the time in segments does. */
  solveStart?: number;
}

/** Runs a message's segment and hands over to the next. When it throws, the message must be delivered again. */
export function runSegment(relay: Relay, delivery: Delivery, timing: SegmentTiming = {}): Promise<void> {
  const arrival = relay.clock.now();
  return withLiveJob(relay, delivery, async (job, message) => {
    let checkpoint: Checkpoint;
    try {
      if (lacksRoads(job)) return await fetchRoads(relay, job, message, timing.deadline ?? Infinity);
      checkpoint = await advance(relay, job, message, delivery.id, { ...timing, arrival });
    } catch (error) {
      return fail(relay, message, error);
    }
    // This one rule covers duplicates, a crash between commit and send, and a 412 against our own retried write.
    const holdsBaton = checkpoint.messageId === delivery.id && comparePositions(checkpoint, message) === 0;
    if (holdsBaton) await handOver(relay, message, checkpoint);
    else drop(relay, message);
  });
}

/** For a message that the queue has given up on. Its chain fails, unless the segment was committed after all. */
export function abandonSegment(relay: Relay, delivery: Delivery, cause: string): Promise<void> {
  return withLiveJob(relay, delivery, async (job, message) => {
    const checkpoint = await soundCheckpoint(relay, message);
    const lead = checkpoint ? comparePositions(checkpoint, message) : -1;
    if (lead > 0) return drop(relay, message);
    if (checkpoint && lead === 0) return handOver(relay, message, checkpoint);
    const { segments, error = cause } = job.chains[message.chain];
    await failChain(relay, message, `Segment ${segments} could not be completed: ${error}`);
  });
}

/** Sends again the messages of a job whose queue has been lost, as a local one is when its process ends. */
export async function recoverJob(relay: Relay, job: JobRecord): Promise<void> {
  for (const chain of job.chains.keys()) {
    const first = { job: job.id, run: job.run, chain, segment: 0 };
    if (!isLive(job, first)) continue;
    const checkpoint = await soundCheckpoint(relay, first);
    if (checkpoint?.run === job.run) await handOver(relay, { ...first, segment: checkpoint.segment }, checkpoint);
    else await sendSegment(relay, first);
  }
  await announce(relay, job);
}

/** Any message that finds its job ended makes sure that the end is announced, before it drops out. */
async function withLiveJob(
  relay: Relay,
  { body }: Delivery,
  work: (job: JobRecord, message: SegmentMessage) => Promise<void>,
): Promise<void> {
  const message = parseMessage(body);
  const workOrDrop = async (): Promise<void> => {
    const job = await readJob(relay, message.job);
    if (job && isLive(job, message)) return work(job, message);
    if (job) await announce(relay, job);
    drop(relay, message);
  };
  await unlessDeleted(relay, workOrDrop, message);
}

/** Runs and commits the message's segment, unless that has been done. Returns the checkpoint that then stands. */
async function advance(
  relay: Relay,
  job: JobRecord,
  message: SegmentMessage,
  messageId: string,
  { deadline = Infinity, solveStart, arrival }: SegmentTiming & { arrival: number },
): Promise<Checkpoint> {
  const known = await takeCheckpoint(relay, message);
  if (known.data && comparePositions(known.data, message) >= 0) return known.data;

  const baton = known.data ?? batonWithoutCheckpoint(job, message.chain);
  const start = Math.min(solveStart ?? Infinity, arrival - baton.seconds);
  const segment = { job, message, baton, deadline, elapsed: () => relay.clock.now() - start };
  const open = await relay.problems.of(job);
  const outcome = await open.withModel((model) => search(relay, segment, open.problem, model));

  const ours: Checkpoint = { run: message.run, segment: message.segment, messageId, ...outcome };
  const commit = (stored?: Checkpoint): Checkpoint => (stored && comparePositions(stored, ours) >= 0 ? stored : ours);
  const standing = await updateStored(relay, keys.checkpoint(job.id, message.chain), commit, { known });
  if (standing.messageId === messageId) {
    const { steps, best } = ours.snapshot.durable;
    relay.notify({ type: "segmentCommitted", ...message, seconds: ours.seconds, steps, score: best?.score });
  }
  return standing;
}

/** A damaged checkpoint fails its chain. Only a resume replaces it, and says so in the job's warnings. */
async function takeCheckpoint(
  relay: Relay,
  message: SegmentMessage,
): Promise<{ data: Checkpoint | undefined; etag: string | null }> {
  try {
    return (await readCheckpoint(relay, message)) ?? { data: undefined, etag: null };
  } catch (error) {
    if (!(error instanceof DamagedError && error.etag && message.run > 1 && message.segment === 0)) throw error;
    await updateJob(relay, message.job, (job) => withWarning(job, `${error.message}; the best plan took its place`));
    return { data: undefined, etag: error.etag };
  }
}

async function soundCheckpoint(relay: Relay, message: SegmentMessage): Promise<Checkpoint | undefined> {
  return (await unlessDamaged(readCheckpoint(relay, message)))?.data;
}

/** Everything after the commit. Each step can be repeated. */
async function handOver(relay: Relay, message: SegmentMessage, checkpoint: Checkpoint): Promise<void> {
  const { segments, seconds, improvements, stopReason, error } = checkpoint;
  const { steps, best } = checkpoint.snapshot.durable;
  const segmentEnd = { segment: segments - 1, seconds };
  const report = { segments, seconds, steps, best, improvements, segmentEnd, stopReason, error };
  const job = await storeReport(relay, message, report);
  if (error !== undefined) relay.notify({ type: "chainFailed", job: message.job, chain: message.chain, error });
  if (!job || isLive(job, message)) await sendSegment(relay, { ...message, segment: message.segment + 1 });
  else await announce(relay, job);
}

async function fail(relay: Relay, message: SegmentMessage, error: unknown): Promise<void> {
  const cause = messageOf(error);
  if (error instanceof DamagedError) return failChain(relay, message, cause);
  if (isUsersFault(error)) {
    return announce(relay, await updateJob(relay, message.job, (job) => withEnd(job, message.run, "error", cause)));
  }
  // The store may be what failed, and then the first error is the one to report.
  await updateJob(relay, message.job, (job) => withAttemptError(job, message, cause)).catch(() => {});
  throw error;
}

async function failChain(relay: Relay, message: SegmentMessage, error: string): Promise<void> {
  const job = await updateJob(relay, message.job, (stored) => withFailedChain(stored, message, error));
  relay.notify({ type: "chainFailed", job: job.id, chain: message.chain, error });
  await announce(relay, job);
}

function drop(relay: Relay, message: SegmentMessage): void {
  relay.notify({ type: "messageDropped", ...message });
}
