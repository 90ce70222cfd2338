import { pathToFileURL } from "node:url";
import { DeleteMessageCommand, ReceiveMessageCommand, SQSClient } from "@aws-sdk/client-sqs";

// Stands in for Lambda and its event source: feeds a bundle from a queue, and tells its parent when it is busy.
const [bundle, QueueUrl, eventSourceARN] = process.argv.slice(2);
process.on("disconnect", () => process.exit());

const { handler } = await import(pathToFileURL(bundle).href);
const sqs = new SQSClient();
for (;;) {
  const { Messages = [] } = await sqs.send(new ReceiveMessageCommand({ QueueUrl, WaitTimeSeconds: 1 }));
  for (const { MessageId, ReceiptHandle, Body } of Messages) {
    process.send("busy");
    const deadline = Date.now() + 1000 * Number(process.env.BATON_TIMEOUT_SECONDS);
    const record = { messageId: MessageId, receiptHandle: ReceiptHandle, body: Body, eventSourceARN };
    const context = { getRemainingTimeInMillis: () => deadline - Date.now() };
    const { batchItemFailures } = await handler({ Records: [record] }, context);
    if (batchItemFailures.length === 0) await sqs.send(new DeleteMessageCommand({ QueueUrl, ReceiptHandle }));
    process.send("idle");
  }
}
