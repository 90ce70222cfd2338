import { CfnOutput, Duration, Stack } from "aws-cdk-lib";
import type { RestApi } from "aws-cdk-lib/aws-apigateway";
import { Alarm, type Metric, TreatMissingData } from "aws-cdk-lib/aws-cloudwatch";
import { Grant, type IGrantable } from "aws-cdk-lib/aws-iam";
import { type Function as Lambda, RecursiveLoop } from "aws-cdk-lib/aws-lambda";
import type { Bucket } from "aws-cdk-lib/aws-s3";
import type { Queue } from "aws-cdk-lib/aws-sqs";
import { Construct } from "constructs";
import { environmentNames, prefixes } from "../functions/deployment.ts";
import { createBucket } from "./bucket.ts";
import type { HandlerName } from "./bundle.ts";
import { createFunction } from "./handler-function.ts";
import { grantObjects, handlerAccess } from "./permissions.ts";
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
  /** They tell nobody until you add an action. */
  readonly alarms: readonly Alarm[];

  constructor(scope: Construct, id: string, props: BatonProps = {}) {
    super(scope, id);
    const settings = settingsFrom(props);
    const segmentTimeout = Duration.seconds(settings.timeoutSeconds);

    const alarms: Alarm[] = [];
    this.alarms = alarms;
    const alarmOn = (name: string, metric: Metric, alarmDescription: string): void => {
      const onAny = { threshold: 1, evaluationPeriods: 1, treatMissingData: TreatMissingData.NOT_BREACHING };
      alarms.push(new Alarm(this, `${name}Alarm`, { metric, alarmDescription, ...onAny }));
    };
    const queueWithDeadLetters = (name: string, timeout: Duration): Queue => {
      const deadLetters = createQueue(this, `${name}DeadLetters`);
      const waiting = deadLetters.metricApproximateNumberOfMessagesVisible();
      alarmOn(
        `${name}DeadLetters`,
        waiting,
        `A message on the ${name} queue kept failing. Mend the cause and redrive.`,
      );
      return createQueue(this, name, retriedThen(deadLetters, timeout));
    };

    const uploadQueue = queueWithDeadLetters("Uploads", readingTimeout);
    this.requestQueue = queueWithDeadLetters("Requests", readingTimeout);
    this.resultsQueue = queueWithDeadLetters("Results", Duration.minutes(1));
    const deadSegments = queueWithDeadLetters("DeadSegments", readingTimeout);
    const segmentQueue = createQueue(this, "Segments", retriedThen(deadSegments, segmentTimeout));
    // A function empties this queue at once, so its depth would show nothing.
    alarmOn("DeadSegments", deadSegments.metricNumberOfMessagesReceived(), "A segment kept dying, so its job failed.");
    this.bucket = createBucket(this, uploadQueue);

    const environment = {
      [environmentNames.bucket]: this.bucket.bucketName,
      [environmentNames.segmentQueueUrl]: segmentQueue.queueUrl,
      [environmentNames.resultsQueueUrl]: this.resultsQueue.queueUrl,
      [environmentNames.uploadQueueArn]: uploadQueue.queueArn,
      [environmentNames.segmentSeconds]: String(settings.segmentSeconds),
      [environmentNames.maxSolveSeconds]: String(settings.maxSolveSeconds),
      [environmentNames.timeoutSeconds]: String(settings.timeoutSeconds),
      [environmentNames.memoryMb]: String(settings.memoryMb),
    };
    const handler = (name: HandlerName, timeout: Duration, recursiveLoop?: RecursiveLoop): Lambda => {
      // Each of them reads whole problems, so each gets the same memory.
      const options = { memorySize: settings.memoryMb, timeout, environment, recursiveLoop };
      const lambda = createFunction(this, name, settings.models, options);
      grantObjects(lambda, this.bucket, handlerAccess[name]);
      for (const queue of [segmentQueue, this.resultsQueue]) queue.grant(lambda, "sqs:SendMessage");
      alarmOn(`${name}Errors`, lambda.metricErrors(), `The ${name} function crashed or timed out. See its logs.`);
      return lambda;
    };

    // Lambda would take the relay for a runaway loop, and stop it after about 16 segments.
    consume(handler("segment", segmentTimeout, RecursiveLoop.ALLOW), segmentQueue, settings.concurrency);
    consume(handler("dead-letter", readingTimeout, RecursiveLoop.ALLOW), deadSegments, readingConcurrency);
    const intake = handler("intake", readingTimeout);
    for (const queue of [uploadQueue, this.requestQueue]) consume(intake, queue, readingConcurrency);
    this.api = createRestApi(this, handler("api", apiTimeout));
    alarmOn("ApiServerErrors", this.api.metricServerError(), "The API answered with a 5xx. See its function's logs.");

    this.output("ApiUrl", this.api.url);
    this.output("BucketName", this.bucket.bucketName);
    this.output("RequestQueueUrl", this.requestQueue.queueUrl);
    this.output("ResultsQueueUrl", this.resultsQueue.queueUrl);
  }

  /** Lets `grantee` write to `inbox/` and read `outbox/`. */
  grantUpload(grantee: IGrantable): Grant {
    return grantObjects(grantee, this.bucket, { read: [prefixes.outbox], write: [prefixes.inbox] });
  }

  /** Lets `grantee` send requests, and write the problems that they name to `uploads/`. */
  grantSendRequests(grantee: IGrantable): Grant {
    const write = grantObjects(grantee, this.bucket, { write: [prefixes.uploads] });
    return this.requestQueue.grantSendMessages(grantee).combine(write);
  }

  /** Lets `grantee` take messages from the results queue. */
  grantConsumeResults(grantee: IGrantable): Grant {
    return this.resultsQueue.grantConsumeMessages(grantee);
  }

  /** Lets `grantee` call every route of the API, for every job. */
  grantInvokeApi(grantee: IGrantable): Grant {
    const routes = this.api.arnForExecuteApi("*", "/*", this.api.deploymentStage.stageName);
    return Grant.addToPrincipal({ grantee, actions: ["execute-api:Invoke"], resourceArns: [routes] });
  }

  /** Named by the construct's path in its stack, with no hash: `BatonApiUrl`. */
  private output(name: string, value: string): void {
    const path = this.node.path.slice(Stack.of(this).node.path.length);
    new CfnOutput(this, name, { key: `${path.replace(/[^A-Za-z0-9]/g, "")}${name}`, value });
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
