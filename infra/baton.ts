import { CfnOutput, Duration, Stack } from "aws-cdk-lib";
import type { RestApi } from "aws-cdk-lib/aws-apigateway";
import type { Alarm, Dashboard } from "aws-cdk-lib/aws-cloudwatch";
import { SnsAction } from "aws-cdk-lib/aws-cloudwatch-actions";
import { type IEventBus, type OnEventOptions, Rule } from "aws-cdk-lib/aws-events";
import { Grant, type IGrantable } from "aws-cdk-lib/aws-iam";
import { type Function as Lambda, RecursiveLoop } from "aws-cdk-lib/aws-lambda";
import type { Bucket } from "aws-cdk-lib/aws-s3";
import type { Queue } from "aws-cdk-lib/aws-sqs";
import { Construct } from "constructs";
import {
  environmentNames,
  jobEndedEvent,
  MAX_DEAD_SEGMENT_RECEIVES,
  MAX_INTAKE_RECEIVES,
  prefixes,
} from "../functions/deployment.ts";
import { createBucket, keepInboxNotification } from "./bucket.ts";
import type { HandlerName } from "./bundle.ts";
import { createFunction, letLogsUse } from "./handler-function.ts";
import { createAlarms, createDashboard } from "./monitoring.ts";
import { handlerAccess } from "./object-access.ts";
import { grantApi, grantObjects, grantQueue } from "./permissions.ts";
import { type BatonProps, settingsFrom } from "./props.ts";
import { createQueue, retriedThen } from "./queues.ts";
import { createRestApi } from "./rest-api.ts";

/** Long enough to read and check the largest problem. */
const readingTimeout = Duration.minutes(2);
/** API Gateway waits no longer. */
const apiTimeout = Duration.seconds(29);
/** The least that an event source takes, which leaves the account's concurrency to the segments. */
const readingConcurrency = 2;

/**
 * The whole solver: a bucket, queues, four functions and a REST API.
 *
 * The ids in here name deployed resources. Changing one replaces the resource, with the jobs or messages in it.
 */
export class Baton extends Construct {
  /** An object under `inbox/` starts a job, and is answered under `outbox/`. */
  readonly bucket: Bucket;
  /** A message here starts a job. */
  readonly requestQueue: Queue;
  /** Gets a message, at least once, when a job ends. */
  readonly resultsQueue: Queue;
  readonly api: RestApi;
  readonly functions: {
    readonly segment: Lambda;
    readonly intake: Lambda;
    readonly api: Lambda;
    readonly deadLetter: Lambda;
  };
  /** They tell nobody unless you give an `alarmTopic` or add an action. */
  readonly alarms: readonly Alarm[];
  readonly dashboard?: Dashboard;

  /** Tells this deployment's metrics and events from another's. */
  private readonly deployment: string;
  private readonly eventBus?: IEventBus;
  /** What follows a prefix in the keys that a grantee may use. */
  private readonly ownFolder: string;

  constructor(scope: Construct, id: string, props: BatonProps = {}) {
    super(scope, id);
    keepInboxNotification(this);
    const settings = settingsFrom(props);
    const { encryptionKey, vpc, vpcSubnets, securityGroups, eventBus, alarmTopic, separateCallers = false } = props;
    const stack = Stack.of(this);
    const segmentTimeout = Duration.seconds(settings.timeoutSeconds);
    this.deployment = stack.stackName + this.pathInStack;
    this.eventBus = eventBus;
    // biome-ignore lint/suspicious/noTemplateCurlyInString: IAM fills this in.
    this.ownFolder = separateCallers ? "${aws:userid}/" : "";

    const deadLetters: Queue[] = [];
    const encrypted = { encryptionMasterKey: encryptionKey };
    const queueWithDeadLetters = (name: string, timeout: Duration, maxReceives?: number): Queue => {
      const queue = createQueue(this, `${name}DeadLetters`, encrypted);
      deadLetters.push(queue);
      return createQueue(this, name, { ...encrypted, ...retriedThen(queue, timeout, maxReceives) });
    };
    const uploadQueue = queueWithDeadLetters("Uploads", readingTimeout, MAX_INTAKE_RECEIVES);
    this.requestQueue = queueWithDeadLetters("Requests", readingTimeout, MAX_INTAKE_RECEIVES);
    this.resultsQueue = queueWithDeadLetters("Results", Duration.minutes(1));
    const deadSegments = queueWithDeadLetters("DeadSegments", readingTimeout, MAX_DEAD_SEGMENT_RECEIVES);
    const segmentQueue = createQueue(this, "Segments", { ...encrypted, ...retriedThen(deadSegments, segmentTimeout) });
    this.bucket = createBucket(this, uploadQueue, { encryptionKey, retentionDays: settings.retentionDays });
    if (encryptionKey) letLogsUse(encryptionKey, stack);

    const busArn = eventBus?.eventBusArn ?? stack.formatArn({ service: "events", resource: "event-bus/default" });
    const osrm = Object.entries(settings.osrm).map((entry) => entry.join("="));
    const environment = {
      [environmentNames.bucket]: this.bucket.bucketName,
      [environmentNames.segmentQueueUrl]: segmentQueue.queueUrl,
      [environmentNames.resultsQueueUrl]: this.resultsQueue.queueUrl,
      [environmentNames.uploadQueueArn]: uploadQueue.queueArn,
      [environmentNames.segmentSeconds]: String(settings.segmentSeconds),
      [environmentNames.maxSolveSeconds]: String(settings.maxSolveSeconds),
      [environmentNames.timeoutSeconds]: String(settings.timeoutSeconds),
      [environmentNames.memoryMb]: String(settings.memoryMb),
      [environmentNames.name]: this.deployment,
      [environmentNames.eventBus]: busArn,
      [environmentNames.concurrency]: String(settings.concurrency),
      [environmentNames.maxJobDollars]: String(settings.maxJobDollars),
      [environmentNames.maxDailyDollars]: String(settings.maxDailyDollars),
      [environmentNames.separateCallers]: String(separateCallers),
      ...(osrm.length > 0 && { [environmentNames.osrm]: osrm.join(" ") }),
    };
    const network = { vpc, vpcSubnets, securityGroups: securityGroups && [...securityGroups] };
    const handler = (name: HandlerName, timeout: Duration, recursiveLoop?: RecursiveLoop): Lambda => {
      // Each of them reads whole problems, so each gets the same memory.
      const options = { memorySize: settings.memoryMb, timeout, environment, recursiveLoop, encryptionKey, ...network };
      const lambda = createFunction(this, name, settings.models, options);
      grantObjects(lambda, this.bucket, handlerAccess[name]);
      for (const queue of [segmentQueue, this.resultsQueue]) queue.grant(lambda, "sqs:SendMessage");
      Grant.addToPrincipal({ grantee: lambda, actions: ["events:PutEvents"], resourceArns: [busArn] });
      return lambda;
    };

    // Lambda would take the relay for a runaway loop, and stop it after about 16 segments.
    const segment = handler("segment", segmentTimeout, RecursiveLoop.ALLOW);
    const deadLetter = handler("dead-letter", readingTimeout, RecursiveLoop.ALLOW);
    const [intake, api] = [handler("intake", readingTimeout), handler("api", apiTimeout)];
    this.functions = { segment, intake, api, deadLetter };
    consume(segment, segmentQueue, settings.concurrency);
    consume(deadLetter, deadSegments, readingConcurrency);
    for (const queue of [uploadQueue, this.requestQueue]) consume(intake, queue, readingConcurrency);
    this.api = createRestApi(this, api);

    const monitored = {
      name: this.deployment,
      functions: { segment, "dead-letter": deadLetter, intake, api },
      api: this.api,
      backlogs: [uploadQueue, this.requestQueue, segmentQueue],
      deadSegments,
      deadLetters,
    };
    const alarms = createAlarms(this, monitored);
    this.alarms = alarms;
    if (alarmTopic) for (const alarm of alarms) alarm.addAlarmAction(new SnsAction(alarmTopic));
    if (props.dashboard ?? true) this.dashboard = createDashboard(this, monitored, alarms);

    this.output("ApiUrl", this.api.url);
    this.output("BucketName", this.bucket.bucketName);
    this.output("RequestQueueUrl", this.requestQueue.queueUrl);
    this.output("ResultsQueueUrl", this.resultsQueue.queueUrl);
  }

  /** Lets `grantee` write to `inbox/` and read `outbox/`. With `separateCallers`, only its own folder in each. */
  grantUpload(grantee: IGrantable): Grant {
    const [inbox, outbox] = [prefixes.inbox + this.ownFolder, prefixes.outbox + this.ownFolder];
    const list = this.ownFolder ? [inbox, outbox] : undefined;
    return grantObjects(grantee, this.bucket, { read: [outbox], write: [inbox], list });
  }

  /** Lets `grantee` send requests, and write the problems that they name to `uploads/`, or to its own folder there. */
  grantSendRequests(grantee: IGrantable): Grant {
    const write = grantObjects(grantee, this.bucket, { write: [prefixes.uploads + this.ownFolder] });
    return grantQueue(grantee, this.requestQueue, "sqs:SendMessage").combine(write);
  }

  /** Lets `grantee` take messages from the results queue, which tells of every caller's jobs. */
  grantConsumeResults(grantee: IGrantable): Grant {
    const actions = ["sqs:ReceiveMessage", "sqs:ChangeMessageVisibility", "sqs:DeleteMessage"];
    return grantQueue(grantee, this.resultsQueue, ...actions);
  }

  /** Lets `grantee` call every route of the API: for every job or, with `separateCallers`, for its own. */
  grantInvokeApi(grantee: IGrantable): Grant {
    return grantApi(grantee, this.api);
  }

  /** A rule for the event, sent at least once, that one of this deployment's jobs has ended. Its `detail` is the job. */
  onJobEnded(id: string, { target, eventPattern, ...options }: OnEventOptions = {}): Rule {
    const rule = new Rule(this, id, { ...options, eventBus: this.eventBus });
    const { source, detailType } = jobEndedEvent;
    rule.addEventPattern({ source: [source], detailType: [detailType], detail: { deployment: [this.deployment] } });
    rule.addEventPattern(eventPattern);
    rule.addTarget(target);
    return rule;
  }

  private get pathInStack(): string {
    return this.node.path.slice(Stack.of(this).node.path.length);
  }

  /** Named by the construct's path in its stack, with no hash: `BatonApiUrl`. */
  private output(name: string, value: string): void {
    new CfnOutput(this, name, { key: `${this.pathInStack.replace(/[^A-Za-z0-9]/g, "")}${name}`, value });
  }
}

function consume(lambda: Lambda, queue: Queue, maxConcurrency: number): void {
  queue.grantConsumeMessages(lambda);
  lambda.addEventSourceMapping(queue.node.id, {
    eventSourceArn: queue.queueArn,
    // A segment takes a whole invocation, and a file that crashes its reader must take no other with it.
    batchSize: 1,
    reportBatchItemFailures: true,
    maxConcurrency,
  });
}
