/** The names that the stack and its functions must agree on. */

export const environmentNames = {
  bucket: "BATON_BUCKET",
  segmentQueueUrl: "BATON_SEGMENT_QUEUE_URL",
  resultsQueueUrl: "BATON_RESULTS_QUEUE_URL",
  uploadQueueArn: "BATON_UPLOAD_QUEUE_ARN",
  segmentSeconds: "BATON_SEGMENT_SECONDS",
  maxSolveSeconds: "BATON_MAX_SOLVE_SECONDS",
  /** The segment function's timeout. */
  timeoutSeconds: "BATON_TIMEOUT_SECONDS",
  /** The segment function's memory. */
  memoryMb: "BATON_MEMORY_MB",
  // The rest are optional, so that a stack which was built by hand for an earlier release keeps working.
  /** Tells this deployment's metrics and events from another's. */
  name: "BATON_NAME",
  eventBus: "BATON_EVENT_BUS",
  concurrency: "BATON_CONCURRENCY",
  maxJobDollars: "BATON_MAX_JOB_DOLLARS",
  maxDailyDollars: "BATON_MAX_DAILY_DOLLARS",
  separateCallers: "BATON_SEPARATE_CALLERS",
  /** Words of the form PROFILE=URL. */
  osrm: "BATON_OSRM",
} as const;

export const prefixes = {
  /** An object written here starts a job. */
  inbox: "inbox/",
  /** `inbox/KEY` is answered at `outbox/KEY/result.json`. */
  outbox: "outbox/",
  /** Problems that a request names by key. */
  uploads: "uploads/",
  /** Each job's input, status and plans. */
  jobs: "jobs/",
  /** May expire: a job can be read and resumed without them. */
  checkpoints: "checkpoints/",
} as const;

export const metricsNamespace = "Baton";

export const METRICS = {
  jobStarted: "JobsStarted",
  jobResumed: "JobsResumed",
  jobDeleted: "JobsDeleted",
  finished: "JobsFinished",
  cancelled: "JobsCancelled",
  failed: "JobsFailed",
  segmentCommitted: "Segments",
  messageDropped: "MessagesDropped",
  chainFailed: "ChainsFailed",
  attemptFailed: "AttemptsFailed",
  callFailed: "CallsFailed",
};

/** What EventBridge gets when a job ends. */
export const jobEndedEvent = { source: "baton", detailType: "Job Ended" } as const;

/** How often a message is delivered before it moves to a dead-letter queue. */
export const MAX_RECEIVES = 5;
/** An upload or a request has no job to resume yet, so its deliveries should outlast an outage of an hour. */
export const MAX_INTAKE_RECEIVES = 10;
/** A message keeps its receive count when it moves, so a dead segment arrives with up to six receives used. */
export const MAX_DEAD_SEGMENT_RECEIVES = 2 * MAX_RECEIVES + 1;
