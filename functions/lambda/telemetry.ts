import { Logger } from "@aws-lambda-powertools/logger";
import { Metrics } from "@aws-lambda-powertools/metrics";
import { METRICS, metricsNamespace } from "../deployment.ts";
import type { RelayEvent } from "../relay/relay.ts";

export interface Telemetry {
  notify(event: RelayEvent): void;
  /** For a failure that is not the user's. */
  error(error: unknown, context: Record<string, string | undefined>): void;
}

/** A JSON log line and a count for each event. It counts for the account as a whole, and for the named deployment. */
export function powertoolsTelemetry(deployment?: string): Telemetry {
  const logger = new Logger({ serviceName: "baton" });
  const metrics = new Metrics({ serviceName: "baton", namespace: metricsNamespace });
  const count = (name: string): void => {
    // Each call adds a set of dimensions, beside `service`.
    if (deployment) metrics.addDimensions({}).addDimensions({ deployment });
    metrics.addMetric(name, "Count", 1).publishStoredMetrics();
  };
  return {
    notify(event) {
      if (event.type === "progress" || event.type === "roadsProgress") return;
      const { type, ...fields } = event;
      logger[type.endsWith("Failed") ? "warn" : "info"](type, fields);
      count(METRICS[event.type === "jobEnded" ? event.status : event.type]);
    },
    error(error, context) {
      logger.error("attemptFailed", { error: error as Error, ...context });
      count(METRICS.attemptFailed);
    },
  };
}
