import { DeleteMessageCommand, ReceiveMessageCommand } from "@aws-sdk/client-sqs";
import { S3Store } from "../../../functions/adapters/s3-store.ts";
import { SqsQueue } from "../../../functions/adapters/sqs-queue.ts";
import { lambdaSurroundings } from "../../../functions/lambda/aws.ts";
import { portsContract } from "../../functions/ports-contract.ts";
import { createBucket, createQueue } from "./resources.ts";

const { s3, sqs } = lambdaSurroundings();

portsContract("S3 and SQS adapters on LocalStack", {
  createStore: async () => new S3Store(s3, await createBucket()),
  async createQueue() {
    const { url: QueueUrl } = await createQueue();
    async function receive() {
      const { Messages } = await sqs.send(new ReceiveMessageCommand({ QueueUrl, WaitTimeSeconds: 9 }));
      const [{ MessageId, Body, ReceiptHandle }] = Messages;
      await sqs.send(new DeleteMessageCommand({ QueueUrl, ReceiptHandle }));
      return { id: MessageId, body: Body };
    }
    return { queue: new SqsQueue(sqs, QueueUrl), receive };
  },
});
