import { Duration } from "aws-cdk-lib";
import type { RestApi } from "aws-cdk-lib/aws-apigateway";
import {
  Alarm,
  AlarmStatusWidget,
  Dashboard,
  GraphWidget,
  type IMetric,
  Metric,
  TreatMissingData,
} from "aws-cdk-lib/aws-cloudwatch";
import type { Function as Lambda } from "aws-cdk-lib/aws-lambda";
import type { Queue } from "aws-cdk-lib/aws-sqs";
import type { Construct } from "constructs";
import { METRICS, metricsNamespace } from "../functions/deployment.ts";
import type { HandlerName } from "./bundle.ts";

export interface Monitored {
  /** The `deployment` dimension of the functions' own metrics. */
  readonly name: string;
  readonly functions: Readonly<Record<HandlerName, Lambda>>;
  readonly api: RestApi;
  /** The queues in which jobs wait for a function. */
  readonly backlogs: readonly Queue[];
  readonly deadSegments: Queue;
  readonly deadLetters: readonly Queue[];
}

/** One is a passing fault, which the retry mends. */
const FAILED_ATTEMPTS = 3;
/** Longer than a message's retries take. A segment may also have to wait for a few others. */
const BACKLOG_SECONDS = 1800;

/** An alarm's id, like any other in the construct, must stay as it was released. */
export function createAlarms(scope: Construct, parts: Monitored): Alarm[] {
  const alarm = (id: string, metric: IMetric, alarmDescription: string, threshold = 1): Alarm =>
    new Alarm(scope, `${id}Alarm`, {
      metric,
      alarmDescription,
      threshold,
      evaluationPeriods: 1,
      treatMissingData: TreatMissingData.NOT_BREACHING,
    });
  const functions = Object.entries(parts.functions);
  return [
    ...parts.deadLetters.map((queue) =>
      alarm(
        queue.node.id,
        queue.metricApproximateNumberOfMessagesVisible(),
        "A message kept failing. Mend the cause and redrive.",
      ),
    ),
    // A function empties this queue at once, so its depth would show nothing.
    alarm(
      "DeadSegments",
      parts.deadSegments.metricNumberOfMessagesReceived(),
      "A segment kept dying, so its job failed.",
    ),
    ...functions.map(([name, lambda]) =>
      alarm(`${name}Errors`, lambda.metricErrors(), `The ${name} function crashed or timed out. See its logs.`),
    ),
    alarm("ApiServerErrors", parts.api.metricServerError(), "The API answered with a 5xx. See its function's logs."),
    // Lambda's Errors leave out an error that a handler catches.
    alarm(
      "AttemptsFailed",
      counted(parts, METRICS.attemptFailed),
      "Calls to AWS keep failing. See the logs.",
      FAILED_ATTEMPTS,
    ),
    ...functions.map(([name, lambda]) =>
      alarm(
        `${name}Throttles`,
        lambda.metricThrottles(),
        `Lambda refused to run the ${name} function. Lower concurrency, or raise the account's quota.`,
      ),
    ),
    ...parts.backlogs.map((queue) =>
      alarm(
        `${queue.node.id}Backlog`,
        queue.metricApproximateAgeOfOldestMessage(),
        `A message has waited on the ${queue.node.id} queue for half an hour. Check its trigger, or raise concurrency.`,
        BACKLOG_SECONDS,
      ),
    ),
  ];
}

export function createDashboard(scope: Construct, parts: Monitored, alarms: Alarm[]): Dashboard {
  const graph = (title: string, left: IMetric[]): GraphWidget => new GraphWidget({ title, left, width: 8 });
  const own = (...names: string[]): IMetric[] => names.map((name) => counted(parts, name));
  const functions = Object.entries(parts.functions);
  const { api, backlogs } = parts;
  return new Dashboard(scope, "Dashboard", {
    defaultInterval: Duration.days(1),
    widgets: [
      [new AlarmStatusWidget({ title: "Alarms", alarms, width: 24 })],
      [
        graph("Jobs", own(METRICS.jobStarted, METRICS.finished, METRICS.cancelled, METRICS.failed)),
        graph(
          "Seconds that the oldest message has waited",
          backlogs.map((queue) => queue.metricApproximateAgeOfOldestMessage({ label: queue.node.id })),
        ),
        graph("Segments at once", [parts.functions.segment.metric("ConcurrentExecutions", { statistic: "Maximum" })]),
      ],
      [
        graph("Failures", [
          ...own(METRICS.attemptFailed, METRICS.callFailed, METRICS.chainFailed),
          ...functions.map(([name, lambda]) => lambda.metricErrors({ label: `${name} crashes` })),
        ]),
        graph(
          "Billed milliseconds",
          functions.map(([label, lambda]) => lambda.metricDuration({ label, statistic: "Sum" })),
        ),
        graph("API", [api.metricCount(), api.metricClientError(), api.metricServerError()]),
      ],
    ],
  });
}

function counted({ name }: Monitored, metricName: string): Metric {
  const dimensionsMap = { service: "baton", deployment: name };
  return new Metric({ namespace: metricsNamespace, metricName, dimensionsMap, statistic: "Sum" });
}
