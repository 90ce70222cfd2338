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
} as const;

export const prefixes = {
  /** An object written here starts a job. */
  inbox: "inbox/",
  /** `inbox/KEY` is answered at `outbox/KEY/result.json`. */
  outbox: "outbox/",
  /** Problems that a request names by key. */
  uploads: "uploads/",
  /** Kept: each job's input, status and best plan. */
  jobs: "jobs/",
  /** May expire: a job can be read and resumed without them. */
  checkpoints: "checkpoints/",
} as const;

export const metricsNamespace = "Baton";
