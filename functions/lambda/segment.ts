import { ChangeMessageVisibilityCommand } from "@aws-sdk/client-sqs";
import type { UserModel } from "../../core/library/problem.ts";
import { runSegment } from "../relay/segment.ts";
import { connect, lambdaSurroundings } from "./aws.ts";
import { eachRecord, type QueueHandler } from "./batch.ts";

/** Kept back from the timeout for the hand-over, or a quarter of a short timeout. */
const MARGIN_SECONDS = 10;
const VISIBILITY_SLACK_SECONDS = 2;

export function createHandler(models: readonly UserModel[] = [], surroundings = lambdaSurroundings()): QueueHandler {
  const { relay, sqs, setting, telemetry } = connect(models, surroundings);
  const timeout = Number(setting("timeoutSeconds"));

  return eachRecord(telemetry, async ({ messageId, receiptHandle, body }, context) => {
    const remaining = Math.min(context.getRemainingTimeInMillis() / 1000, timeout);
    const deadline = relay.clock.now() + remaining - Math.min(MARGIN_SECONDS, timeout / 4);
    // The queue hides a message for several timeouts. If we die, the job should not wait that long.
    const reappear = new ChangeMessageVisibilityCommand({
      QueueUrl: setting("segmentQueueUrl"),
      ReceiptHandle: receiptHandle,
      VisibilityTimeout: Math.ceil(remaining) + VISIBILITY_SLACK_SECONDS,
    });
    await sqs.send(reappear).catch((error) => telemetry.error(error, { messageId }));
    await runSegment(relay, { id: messageId, body }, { deadline });
  });
}
