import { ChangeMessageVisibilityCommand } from "@aws-sdk/client-sqs";
import type { Deployment } from "./aws.ts";

const VISIBILITY_SLACK_SECONDS = 2;

/** The parts of Lambda's events and context that we use. */
export interface QueueRecord {
  messageId: string;
  receiptHandle: string;
  eventSourceARN: string;
  body: string;
  attributes?: { ApproximateReceiveCount?: string; SenderId?: string };
}

export interface LambdaContext {
  getRemainingTimeInMillis(): number;
}

export type QueueHandler = (
  event: { Records: QueueRecord[] },
  context: LambdaContext,
) => Promise<{ batchItemFailures: { itemIdentifier: string }[] }>;

export function receiveCount({ attributes }: QueueRecord): number {
  return Number(attributes?.ApproximateReceiveCount ?? 1);
}

/**
 * Takes the records one by one. Only those that throw are delivered again. A queue hides a message for several of its
 * function's timeouts, and a job should not wait that long after an error or a crash. So a failed record comes
 * back after one timeout or, if it threw, after the `retrySeconds` for that attempt.
 */
export function eachRecord(
  { sqs, setting, telemetry }: Deployment,
  handle: (record: QueueRecord, context: LambdaContext) => Promise<void>,
  retrySeconds: readonly number[] = [],
): QueueHandler {
  const reappearIn = async (
    seconds: number,
    { messageId, receiptHandle, eventSourceARN }: QueueRecord,
  ): Promise<void> => {
    // The URLs of one stack's queues differ only in the name, with which the ARN ends too.
    const QueueUrl = setting("segmentQueueUrl").replace(/[^/]*$/, eventSourceARN.replace(/.*:/, ""));
    const change = { QueueUrl, ReceiptHandle: receiptHandle, VisibilityTimeout: seconds };
    await sqs.send(new ChangeMessageVisibilityCommand(change)).catch((error) => telemetry.error(error, { messageId }));
  };
  return async ({ Records }, context) => {
    const batchItemFailures = [];
    for (const record of Records) {
      try {
        await reappearIn(Math.ceil(context.getRemainingTimeInMillis() / 1000) + VISIBILITY_SLACK_SECONDS, record);
        await handle(record, context);
      } catch (error) {
        telemetry.error(error, { messageId: record.messageId, job: /^{"job":"(\w+)"/.exec(record.body)?.[1] });
        batchItemFailures.push({ itemIdentifier: record.messageId });
        const pause = retrySeconds[Math.min(receiveCount(record), retrySeconds.length) - 1];
        if (pause !== undefined) await reappearIn(pause, record);
      }
    }
    return { batchItemFailures };
  };
}
