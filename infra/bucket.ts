import { Aws, Duration, Fn, RemovalPolicy, Stack, Validations } from "aws-cdk-lib";
import { PolicyStatement, ServicePrincipal } from "aws-cdk-lib/aws-iam";
import { BlockPublicAccess, Bucket, BucketEncryption, type CfnBucket } from "aws-cdk-lib/aws-s3";
import type { Queue } from "aws-cdk-lib/aws-sqs";
import type { Construct } from "constructs";
import { prefixes } from "../functions/deployment.ts";

/** The bucket, which tells `uploadQueue` of each object that arrives in the inbox. */
export function createBucket(scope: Construct, uploadQueue: Queue): Bucket {
  // The queue's policy must name the bucket before the bucket exists, so the name is computed. With the stack's UUID
  // in it, nobody can take it first, and a bucket kept from a deleted stack is not in a new one's way.
  const bucketName = `baton-${scope.node.addr.slice(2, 10)}-${Fn.select(2, Fn.split("/", Aws.STACK_ID))}`;
  const bucket = new Bucket(scope, "Bucket", {
    bucketName,
    blockPublicAccess: BlockPublicAccess.BLOCK_ALL,
    encryption: BucketEncryption.S3_MANAGED,
    enforceSSL: true,
    removalPolicy: RemovalPolicy.RETAIN,
    lifecycleRules: [
      { prefix: prefixes.checkpoints, expiration: Duration.days(30) },
      { prefix: prefixes.uploads, expiration: Duration.days(30) },
      { abortIncompleteMultipartUploadAfter: Duration.days(1) },
    ],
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
