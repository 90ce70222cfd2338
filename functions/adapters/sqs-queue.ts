import { SendMessageCommand, type SQSClient } from "@aws-sdk/client-sqs";
import type { Queue, SendOptions } from "../ports.ts";

export class SqsQueue implements Queue {
  constructor(
    private readonly client: SQSClient,
    private readonly url: string,
  ) {}

  async send(body: string, { delaySeconds, group }: SendOptions = {}): Promise<void> {
    // Each body is JSON, which leaves two characters unescaped that SQS refuses. An error may quote them from a file.
    const MessageBody = body.replaceAll("\ufffe", "\\ufffe").replaceAll("\uffff", "\\uffff");
    // On a standard queue, a group id turns on SQS's fair queuing.
    const message = { MessageBody, DelaySeconds: delaySeconds, MessageGroupId: group };
    await this.client.send(new SendMessageCommand({ QueueUrl: this.url, ...message }));
  }
}
