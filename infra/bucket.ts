import { Aws, Duration, Fn, RemovalPolicy, Stack, Validations } from "aws-cdk-lib";
import { PolicyStatement, ServicePrincipal } from "aws-cdk-lib/aws-iam";
import type { IKey } from "aws-cdk-lib/aws-kms";
import { BlockPublicAccess, Bucket, BucketEncryption, type CfnBucket, type LifecycleRule } from "aws-cdk-lib/aws-s3";
import type { Queue } from "aws-cdk-lib/aws-sqs";
import type { Construct } from "constructs";
import { MAX_FILE_BYTES } from "../core/input/limits.ts";
import { prefixes } from "../functions/deployment.ts";

const SCRATCH_DAYS = 30;

/**
 * Call it before `scope` has children. By default the CDK's `addEventNotification` and `enableEventBridgeNotification`
 * replace all of a bucket's notifications, and so turn the inbox off. Under this flag they keep the ones they find.
 */
export function keepInboxNotification(scope: Construct): void {
  scope.node.setContext("@aws-cdk/aws-s3:keepNotificationInImportedBucket", true);
}

/** The part of the bucket's name that is known before the stack is deployed. */
export function bucketNameStart(scope: Construct): string {
  return `baton-${scope.node.addr.slice(2, 10)}-`;
}

/** The bucket, which tells `uploadQueue` of each object that arrives in the inbox. */
export function createBucket(
  scope: Construct,
  uploadQueue: Queue,
  { encryptionKey, retentionDays }: { encryptionKey?: IKey; retentionDays?: number },
): Bucket {
  // The queue's policy must name the bucket before the bucket exists, so the name is computed. With the stack's UUID
  // in it, nobody can take it first, and a bucket kept from a deleted stack is not in a new one's way.
  const bucketName = bucketNameStart(scope) + Fn.select(2, Fn.split("/", Aws.STACK_ID));
  const expire = (days: number | undefined, ...under: string[]): LifecycleRule[] =>
    days === undefined ? [] : under.map((prefix) => ({ prefix, expiration: Duration.days(days) }));
  const bucket = new Bucket(scope, "Bucket", {
    bucketName,
    blockPublicAccess: BlockPublicAccess.BLOCK_ALL,
    encryption: encryptionKey ? BucketEncryption.KMS : BucketEncryption.S3_MANAGED,
    encryptionKey,
    // Otherwise each read and write would be a paid call to KMS.
    bucketKeyEnabled: encryptionKey && true,
    enforceSSL: true,
    removalPolicy: RemovalPolicy.RETAIN,
    lifecycleRules: [
      ...expire(Math.min(retentionDays ?? Infinity, SCRATCH_DAYS), prefixes.checkpoints, prefixes.uploads),
      ...expire(retentionDays, prefixes.jobs, prefixes.inbox, prefixes.outbox),
      // No job can read such a file, and a link that was asked for without a size does not refuse it.
      { prefix: prefixes.uploads, objectSizeGreaterThan: MAX_FILE_BYTES, expiration: Duration.days(1) },
      { abortIncompleteMultipartUploadAfter: Duration.days(1) },
    ],
  });
  Validations.of(bucket).acknowledge({
    id: "CloudFormation-Validate::W9003",
    reason: "The CDK writes a lifecycle rule's size as a number, which CloudFormation takes for the string it expects.",
  });
  Validations.of(bucket).acknowledge({
    id: "AwsSolutions-S1",
    reason: "Access logs need a second bucket and would mostly record the relay's own polling.",
  });

  const { policyDependable } = uploadQueue.addToResourcePolicy(
    new PolicyStatement({
      principals: [new ServicePrincipal("s3.amazonaws.com")],
      actions: ["sqs:SendMessage"],
      resources: [uploadQueue.queueArn],
      conditions: {
        ArnEquals: { "aws:SourceArn": `arn:${Aws.PARTITION}:s3:::${bucketName}` },
        StringEquals: { "aws:SourceAccount": Stack.of(scope).account },
      },
    }),
  );
  encryptionKey?.addToResourcePolicy(
    new PolicyStatement({
      principals: [new ServicePrincipal("s3.amazonaws.com")],
      actions: ["kms:GenerateDataKey", "kms:Decrypt"],
      resources: ["*"],
      // Naming the bucket would make a key in another stack depend on this one.
      conditions: { StringEquals: { "aws:SourceAccount": Stack.of(scope).account } },
    }),
  );
  // `addEventNotification` would deploy a custom resource. S3 tries the queue as it creates the bucket.
  const resource = bucket.node.defaultChild as CfnBucket;
  if (policyDependable) resource.node.addDependency(policyDependable);
  resource.notificationConfiguration = {
    queueConfigurations: [
      {
        event: "s3:ObjectCreated:*",
        queue: uploadQueue.queueArn,
        filter: { s3Key: { rules: [{ name: "prefix", value: prefixes.inbox }] } },
      },
    ],
  };
  return bucket;
}
