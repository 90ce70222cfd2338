import type { Telemetry } from "./telemetry.ts";

/** The parts of Lambda's events and context that we use. */
export interface QueueRecord {
  messageId: string;
  receiptHandle: string;
  eventSourceARN: string;
  body: string;
  attributes?: { ApproximateReceiveCount?: string };
}

export interface LambdaContext {
  getRemainingTimeInMillis(): number;
}

export type QueueHandler = (
  event: { Records: QueueRecord[] },
  context: LambdaContext,
) => Promise<{ batchItemFailures: { itemIdentifier: string }[] }>;

/** Takes the records one by one. Only those that throw are delivered again. */
export function eachRecord(
  telemetry: Telemetry,
  handle: (record: QueueRecord, context: LambdaContext) => Promise<void>,
): QueueHandler {
  return async ({ Records }, context) => {
    const batchItemFailures = [];
    for (const record of Records) {
      try {
        await handle(record, context);
      } catch (error) {
        telemetry.error(error, { messageId: record.messageId, job: /^{"job":"(\w+)"/.exec(record.body)?.[1] });
        batchItemFailures.push({ itemIdentifier: record.messageId });
      }
    }
    return { batchItemFailures };
  };
}
