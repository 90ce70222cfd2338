import { messageOf } from "./errors.ts";
import { DeletedError, type JobRecord, undeleted, updateJob } from "./job.ts";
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

/** For a call that a segment can do without: its failure is logged, and must not throw the segment's search away. */
export async function bestEffort<Value>(relay: Relay, job: string, call: Promise<Value>): Promise<Value | undefined> {
  try {
    return await call;
  } catch (error) {
    if (error instanceof DeletedError) throw error;
    relay.notify({ type: "callFailed", job, error: messageOf(error) });
    return undefined;
  }
}

/** While a segment searches, this stores its progress and notices when its job is cancelled, ended or deleted. */
export class Heartbeat {
  private etag?: string;
  private polledAt: number;
  private reportedAt: number;
  private lastReportFailed = false;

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

  async beat(report: () => Report, hasPlan: boolean): Promise<void> {
    const { relay, message } = this;
    const now = relay.clock.now();
    // The start and the first plan are reported at once, unless the store is failing.
    const isUrgent = !this.lastReportFailed && (this.job.status === "queued" || (hasPlan && !this.job.best));
    if (isUrgent || now - this.reportedAt >= relay.settings.reportSeconds) {
      this.polledAt = this.reportedAt = now;
      const job = await bestEffort(relay, message.job, storeReport(relay, message, report()));
      this.lastReportFailed = !job;
      this.job = job ?? this.job;
    } else if (now - this.polledAt >= relay.settings.pollSeconds) {
      this.polledAt = now;
      await bestEffort(relay, message.job, this.poll());
    }
  }

  private async poll(): Promise<void> {
    const [{ store }, key] = [this.relay, keys.job(this.job.id)];
    // The record holds the best plan, which may be large.
    if ((await store.etag(key)) === this.etag) return;
    const stored = await readStored<JobRecord>(store, key);
    [this.job, this.etag] = [undeleted(stored?.data ?? this.job), stored?.etag];
  }
}
