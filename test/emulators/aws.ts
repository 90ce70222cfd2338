import { GetObjectCommand, S3Client } from "@aws-sdk/client-s3";
import { DeleteMessageCommand, GetQueueAttributesCommand, ReceiveMessageCommand, SQSClient } from "@aws-sdk/client-sqs";
import { vi } from "vitest";

// The script that starts the tests points this at the emulator. Without it, a client would go looking for real AWS.
if (!process.env.AWS_ENDPOINT_URL) {
  throw new Error("These tests need an emulator: run `npm run test:localstack` or `npm run test:deploy`.");
}

export const s3 = new S3Client({ forcePathStyle: true, requestChecksumCalculation: "WHEN_REQUIRED" });
export const sqs = new SQSClient();

/** Retries `attempt` until it stops throwing. The limit is only there to end a run that is stuck. */
export function eventually(attempt) {
  return vi.waitFor(attempt, { timeout: 150_000, interval: 250 });
}

/** The files that answer an upload to `inbox/KEY`, once they are there. */
export async function answerTo(Bucket, key) {
  const read = async (file) => {
    const { Body } = await s3.send(new GetObjectCommand({ Bucket, Key: `outbox/${key}/${file}` }));
    return Body.transformToString();
  };
  const result = JSON.parse(await eventually(() => read("result.json")));
  return { result, plan: ({ format }) => read(`plan.${format}`) };
}

/** Returns a function that empties a queue, and gives every message that it has ever taken from it. */
export function readerOf(QueueUrl) {
  const seen = [];
  return async () => {
    for (;;) {
      const { Messages } = await sqs.send(new ReceiveMessageCommand({ QueueUrl, MaxNumberOfMessages: 10 }));
      if (!Messages?.length) return seen;
      for (const { Body, ReceiptHandle } of Messages) {
        seen.push(JSON.parse(Body));
        await sqs.send(new DeleteMessageCommand({ QueueUrl, ReceiptHandle }));
      }
    }
  };
}

/** The messages that are waiting or being worked on. */
export async function depthOf(QueueUrl) {
  const AttributeNames = ["ApproximateNumberOfMessages", "ApproximateNumberOfMessagesNotVisible"];
  const { Attributes } = await sqs.send(new GetQueueAttributesCommand({ QueueUrl, AttributeNames }));
  return AttributeNames.reduce((sum, name) => sum + Number(Attributes[name]), 0);
}
