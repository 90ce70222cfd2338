/** Before a job on roads can search, its matrices are fetched and stored, one strip after another. */

import { roadsOf } from "../../core/library/roads.ts";
import type { Roads } from "../../core/routing/problem/roads.ts";
import { announce } from "./announce.ts";
import { estimateDollars } from "./dollars.ts";
import { bestEffort } from "./heartbeat.ts";
import { type JobRecord, updateJob } from "./job.ts";
import { keys } from "./keys.ts";
import { type SegmentMessage, sendSegment } from "./messages.ts";
import type { Relay } from "./relay.ts";
import { chargeDay } from "./spending.ts";
import { writeStrip } from "./strips.ts";
import { isLive, withEnd, withRoadsProgress, withWarning } from "./transitions.ts";

export function lacksRoads({ roadsProgress = 1 }: JobRecord): boolean {
  return roadsProgress < 1;
}

/**
 * Fetches for a segment's length, and then sends the same message again. It commits no checkpoint, since the stored
 * strips tell how far it came. Each turn stores a strip or throws, so the turns come to an end.
 */
export async function fetchRoads(
  relay: Relay,
  given: JobRecord,
  message: SegmentMessage,
  deadline: number,
): Promise<void> {
  const { clock, store, settings } = relay;
  const begun = clock.now();
  const roads = roadsOf((await relay.problems.unloaded(given)).problem) as Roads;
  const signal = deadline < Infinity ? AbortSignal.timeout(Math.ceil(Math.max(0, deadline - begun) * 1000)) : undefined;
  // Each chain begins elsewhere, so that they share the work.
  const offset = Math.floor((message.chain * roads.strips.length) / given.chains.length);
  const strips = [...roads.strips.slice(offset), ...roads.strips.slice(0, offset)];

  let job = given;
  for (let fetched = 0; isLive(job, message) && job.status !== "cancelling"; fetched++) {
    const stored = new Set(await store.list(keys.strips(job.id), { limit: Infinity }));
    const missing = strips.filter((strip) => !stored.has(keys.strip(job.id, strip)));
    // What is wrong with the places or the starting plan shows only once all legs are known.
    const warnings = missing.length === 0 ? (await relay.problems.of(job)).problem.warnings : [];
    const progress = 1 - missing.length / strips.length;
    job = await updateJob(relay, job.id, (record) =>
      isLive(record, message) ? warnings.reduce(withWarning, withRoadsProgress(record, progress)) : record,
    );
    relay.notify({ type: "roadsProgress", job: job.id, progress });
    const isTurnOver = fetched > 0 && clock.now() - begun >= settings.segmentSeconds;
    if (missing.length === 0 || isTurnOver || !isLive(job, message) || job.status === "cancelling") break;
    try {
      await writeStrip(store, job.id, missing[0], await roads.fetch(relay.roadServers, missing[0], signal));
    } catch (error) {
      if (signal?.aborted && fetched > 0) break;
      throw error;
    }
  }

  const usage = { chains: 1, memoryMb: settings.memoryMb, seconds: clock.now() - begun, segments: 1 };
  await bestEffort(relay, job.id, chargeDay(relay, estimateDollars(usage)));
  if (job.status === "cancelling")
    job = await updateJob(relay, job.id, (record) => withEnd(record, message.run, "cancelled"));
  if (isLive(job, message)) await sendSegment(relay, message);
  else await announce(relay, job);
}
