import { randomUUID } from "node:crypto";
import { CreateBucketCommand } from "@aws-sdk/client-s3";
import { CreateQueueCommand, GetQueueAttributesCommand } from "@aws-sdk/client-sqs";
import { s3, sqs } from "../aws.ts";

// Names are unique, so that an emulator which outlives a run can serve the next.

export async function createBucket() {
  const Bucket = `baton-test-${randomUUID()}`;
  await s3.send(new CreateBucketCommand({ Bucket }));
  return Bucket;
}

export async function createQueue(Attributes = {}) {
  const { QueueUrl } = await sqs.send(new CreateQueueCommand({ QueueName: `baton-test-${randomUUID()}`, Attributes }));
  const reply = await sqs.send(new GetQueueAttributesCommand({ QueueUrl, AttributeNames: ["QueueArn"] }));
  return { url: QueueUrl, arn: reply.Attributes.QueueArn };
}
