/**
 * Breakages of `functions/relay`, by file: what goes wrong, the code, what replaces it, and what must notice. That is
 * the fault run, or else a test file in `test/functions`.
 */
const byFile = {
  transitions: [
    ["no run fence", "job.run === run && !hasEnded(job)", "!hasEnded(job)", "fault run"],
    ["an ended run takes reports", "job.run === run && !hasEnded(job)", "job.run === run", "fault run"],
    ["a stopped chain stays live", " && !job.chains[chain].stopReason;", ";", "transitions"],
    ["a worse plan replaces the best", "gain > 0 || (", "true || (", "fault run"],
    ["a late report lowers the steps", "Math.max(before.steps, report.steps)", "report.steps", "transitions"],
    ["an end changes an ended run", "job.run !== run || hasEnded(job)", "job.run !== run", "fault run"],
    ["an end reaches a later run", "job.run !== run || hasEnded(job)", "hasEnded(job)", "races"],
    [
      "one failed chain fails the job",
      'reasons.every((reason) => reason === "error")',
      'reasons.includes("error")',
      "life-cycle",
    ],
    ["the first chain to stop ends the job", "if (reasons.includes(undefined)) return job;", "", "life-cycle"],
    ["a spare chain counts as finished", 'stopReason !== "spare")', "true)", "limits"],
  ],
  segment: [
    [
      "a dead letter ignores a committed segment",
      "if (checkpoint && lead === 0) return handOver(relay, message, checkpoint);",
      "",
      "fault run",
    ],
    ["a stale dead letter fails its chain", "if (lead > 0) return drop(relay, message);", "", "fault run"],
    ["any copy hands over", "checkpoint.messageId === delivery.id && ", "", "interleavings"],
    [
      "a commit overwrites a later one",
      "stored && comparePositions(stored, ours) >= 0 ? stored : ours",
      "ours",
      "fault run",
    ],
    ["a dropped message does not announce", "if (job) await announce(relay, job);", "", "fault run"],
    ["a hook's error is retried", "if (isUsersFault(error)) {", "if (false) {", "life-cycle"],
    ["a damaged checkpoint is overwritten", " && message.run > 1 && message.segment === 0", "", "life-cycle"],
    ["a busy record stops the chain", "!job || isLive(job, message)", "job && isLive(job, message)", "races"],
  ],
  start: [
    ["a start has no backstop", "await sendBackstop(relay, job);", "", "fault run"],
    ["a second start overwrites the job", "undeleted(stored ?? job)", "job", "races"],
    ["a refusal is not announced", "else if (!job.spec) await announce(relay, job);", "", "intake"],
    ["chains are not capped", "Math.min(chains, concurrency)", "chains", "limits"],
    ["a key takes other labels", " && isDeepStrictEqual(job.labels, wanted.labels)", "", "callers"],
  ],
  control: [
    ["a resume has no backstop", "await sendBackstop(relay, reopened(job));", "", "races"],
    ["a resume skips the last run's result", "await announce(relay, job);", "", "fault run"],
    ["two resumes both begin a run", "stored.run === job.run ? reopened(stored) : stored", "reopened(stored)", "races"],
    ["a repeated resume is refused", "job.resumedBy === idempotencyKey", "false", "life-cycle"],
    ["any caller is the owner", "job?.owner !== owner", "!job", "callers"],
  ],
  announce: [
    [
      "a late announcement marks the next run",
      "stored.run === job.run ? { ...stored, announced: true } : stored",
      "{ ...stored, announced: true }",
      "races",
    ],
    ["plans are not stored", 'if (job.status !== "failed") await storePlans(relay, job);', "", "outbox"],
    ["a failed job's plan is not stored", 'if (status === "failed") await storePlans(relay, job);', "", "outbox"],
  ],
  outbox: [
    [
      "the last event is the newest upload",
      "newest && newest.order >= upload.order ? newest : upload",
      "upload",
      "outbox",
    ],
    ["a writer does not look again", "written = answer;", "return;", "outbox"],
    ["an earlier upload's plans stay", "await store.delete(target)", "{}", "outbox"],
    ["a deleted job's answer stays", " && !isDeleted", "", "deletion"],
  ],
  deletion: [
    [
      "there is no last clean-up",
      "await sendSegment(relay, { job: id, run, chain: 0, segment: 0, cleanUp: true }, LAST_CLEAN_UP_SECONDS);",
      "",
      "deletion",
    ],
    ["a delete tells nobody", "if (!job.announced) await sendResult(relay, job);", "", "deletion"],
    [
      "a delete takes a later upload's file",
      "upload && (await newestJobId(relay, upload, id)) === id",
      "upload",
      "deletion",
    ],
    ["a delete takes a replaced file", "(await relay.store.etag(key)) === etag", "true", "deletion"],
    ["a delete drops a resumed run unannounced", " || stored.run !== run", "", "races"],
  ],
  heartbeat: [
    ["a failed progress write is thrown", "if (error instanceof DeletedError) throw error;", "throw error;", "limits"],
    [
      "a cancel is not heard",
      'this.job.status === "cancelling" || !isLive(this.job, this.message)',
      "false",
      "life-cycle",
    ],
  ],
  search: [
    ["a job has no limit on cost", " || dollarsOf(job) + dollars >= maxJobDollars", "", "limits"],
    ["a day has no limit on cost", "isDaySpent || ", "", "limits"],
  ],
  messages: [["segments are not grouped by job", ", group: message.job", "", "limits"]],
  stored: [["writes are unconditional", "stored?.etag ?? null)", "undefined)", "fault run"]],
  submission: [
    ["anyone's upload can be named", "ownerOfKey(relay, prefixes.uploads, key) !== owner", "false", "callers"],
  ],
  keys: [["callers share idempotency keys", "owner === undefined ? jobIdOf(", "true ? jobIdOf(", "callers"]],
  intake: [["an old error is blamed for crashes", "last?.attempt === begun[RETRIES - 1]", "last", "outbox"]],
  "../deployment": [["a dead segment has no deliveries left", "2 * MAX_RECEIVES + 1", "MAX_RECEIVES", "life-cycle"]],
};

export const mutants = Object.entries(byFile).flatMap(([file, list]) =>
  list.map(([name, code, replacement, killer]) => ({
    name,
    path: `functions/relay/${file}.ts`,
    code,
    replacement,
    killer,
  })),
);
