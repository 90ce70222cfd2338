import { type JobRecord, updateJob } from "./job.ts";
import { keys } from "./keys.ts";
import type { SegmentMessage } from "./messages.ts";
import type { Relay } from "./relay.ts";
import { ContentionError, readStored } from "./stored.ts";
import { isLive, type Report, withReport } from "./transitions.ts";

/**
 * Stores a chain's progress, and returns the job unless other chains kept it too busy. Giving up then loses nothing,
 * since the next report holds all that this one does. Only a chain's last report must get through.
 */
export async function storeReport(
  relay: Relay,
  message: SegmentMessage,
  report: Report,
): Promise<JobRecord | undefined> {
  const change = (job: JobRecord): JobRecord => withReport(job, message, report);
  try {
    return await updateJob(relay, message.job, change, { attempts: report.stopReason ? undefined : 3 });
  } catch (error) {
    if (error instanceof ContentionError && !report.stopReason) return undefined;
    throw error;
  }
}

/** Keeps a running segment and its job's record in touch. */
export class Watch {
  private etag?: string;
  private polledAt: number;
  private reportedAt: number;

  constructor(
    private readonly relay: Relay,
    private job: JobRecord,
    private readonly message: SegmentMessage,
  ) {
    this.polledAt = this.reportedAt = relay.clock.now();
  }

  get stopped(): boolean {
    return this.job.status === "cancelling" || !isLive(this.job, this.message);
  }

  async look(report: () => Report, hasPlan: boolean): Promise<void> {
    const { clock, settings, store } = this.relay;
    const now = clock.now();
    const isNews = this.job.status === "queued" || (hasPlan && !this.job.best);
    if (isNews || now - this.reportedAt >= settings.reportSeconds) {
      this.polledAt = this.reportedAt = now;
      this.job = (await storeReport(this.relay, this.message, report())) ?? this.job;
    } else if (now - this.polledAt >= settings.pollSeconds) {
      this.polledAt = now;
      // The record holds the best plan, which may be large.
      if ((await store.etag(keys.job(this.job.id))) === this.etag) return;
      const stored = await readStored<JobRecord>(store, keys.job(this.job.id));
      [this.job, this.etag] = [stored?.data ?? this.job, stored?.etag];
    }
  }
}
