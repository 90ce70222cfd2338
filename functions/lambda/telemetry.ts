import { Logger } from "@aws-lambda-powertools/logger";
import { Metrics } from "@aws-lambda-powertools/metrics";
import { metricsNamespace } from "../deployment.ts";
import type { RelayEvent } from "../relay/relay.ts";

export interface Telemetry {
  notify(event: RelayEvent): void;
  /** For a failure that is not the user's. */
  error(error: unknown, context: Record<string, string | undefined>): void;
}

export const METRICS = {
  jobStarted: "JobsStarted",
  jobResumed: "JobsResumed",
  finished: "JobsFinished",
  cancelled: "JobsCancelled",
  failed: "JobsFailed",
  segmentCommitted: "Segments",
  messageDropped: "MessagesDropped",
  chainFailed: "ChainsFailed",
  attemptFailed: "AttemptsFailed",
};

/** A JSON log line and a count for each event. */
export function powertoolsTelemetry(): Telemetry {
  const logger = new Logger({ serviceName: "baton" });
  const metrics = new Metrics({ serviceName: "baton", namespace: metricsNamespace });
  const count = (name: string): void => void metrics.addMetric(name, "Count", 1).publishStoredMetrics();
  return {
    notify(event) {
      if (event.type === "progress") return;
      const { type, ...fields } = event;
      logger[type === "chainFailed" ? "warn" : "info"](type, fields);
      count(METRICS[event.type === "jobEnded" ? event.status : event.type]);
    },
    error(error, context) {
      logger.error("attemptFailed", { error: error as Error, ...context });
      count(METRICS.attemptFailed);
    },
  };
}
