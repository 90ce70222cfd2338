import { Duration } from "aws-cdk-lib";
import { type IQueue, Queue, QueueEncryption, type QueueProps } from "aws-cdk-lib/aws-sqs";
import type { Construct } from "constructs";
import { MAX_RECEIVES } from "../functions/deployment.ts";

/** A queue that is encrypted, takes only TLS, and keeps a message for as long as SQS can. */
export function createQueue(scope: Construct, id: string, props: QueueProps = {}): Queue {
  return new Queue(scope, id, {
    // S3 can send to a queue under a customer's KMS key, but not under the one that AWS manages.
    encryption: props.encryptionMasterKey ? QueueEncryption.KMS : QueueEncryption.SQS_MANAGED,
    enforceSSL: true,
    retentionPeriod: Duration.days(14),
    ...props,
  });
}

/** AWS's advice for a queue that a function reads, which leaves room for throttled attempts. */
export function retriedThen(deadLetters: IQueue, timeout: Duration, maxReceiveCount = MAX_RECEIVES): QueueProps {
  return {
    visibilityTimeout: Duration.seconds(6 * timeout.toSeconds()),
    deadLetterQueue: { queue: deadLetters, maxReceiveCount },
  };
}
