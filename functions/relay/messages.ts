import { z } from "zod";
import { parseJson, validate } from "../../core/input/json.ts";
import type { JobRecord } from "./job.ts";
import { JOB_ID } from "./keys.ts";
import type { Relay } from "./relay.ts";

/** Longer than any call to the API can last. */
const BACKSTOP_SECONDS = 60;

export const messageSchema = z.object({
  job: z.string().regex(JOB_ID),
  run: z.int().positive(),
  chain: z.int().nonnegative(),
  /** Counts from 0 in each run. */
  segment: z.int().nonnegative(),
  /** The last clean-up after a delete. It names a run that has ended, so it runs no segment. */
  cleanUp: z.literal(true).optional(),
});
export type SegmentMessage = z.output<typeof messageSchema>;

export function parseMessage(body: string): SegmentMessage {
  return validate(messageSchema, parseJson(body, "segment message"), "segment message");
}

export function sendSegment(relay: Relay, message: SegmentMessage, delaySeconds?: number): Promise<void> {
  return relay.segments.send(JSON.stringify(message), { delaySeconds, group: message.job });
}

/** Sends each chain's first message. Doing so twice is harmless, as one copy drops out. */
export async function launch(relay: Relay, { id, run, chains }: JobRecord, delaySeconds?: number): Promise<void> {
  await Promise.all(chains.map((_, chain) => sendSegment(relay, { job: id, run, chain, segment: 0 }, delaySeconds)));
}

/**
 * Call this before storing a new run. If we die between storing and launching it, and the caller never retries, these
 * delayed copies launch it. If it is never stored, they find no such run and drop out.
 */
export function sendBackstop(relay: Relay, job: JobRecord): Promise<void> {
  return launch(relay, job, BACKSTOP_SECONDS);
}
