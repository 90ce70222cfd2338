import { Aws, Stack, Token, TokenComparison } from "aws-cdk-lib";
import type { RestApi } from "aws-cdk-lib/aws-apigateway";
import { Grant, type IGrantable, type IResourceWithPolicy, PolicyStatement } from "aws-cdk-lib/aws-iam";
import type { IKey } from "aws-cdk-lib/aws-kms";
import type { Bucket } from "aws-cdk-lib/aws-s3";
import type { Queue } from "aws-cdk-lib/aws-sqs";
import type { Construct } from "constructs";
import { bucketNameStart } from "./bucket.ts";
import type { ObjectAccess } from "./object-access.ts";
import { STAGE } from "./rest-api.ts";

export function grantObjects(grantee: IGrantable, bucket: Bucket, access: ObjectAccess): Grant {
  const pattern = `arn:${Aws.PARTITION}:s3:::${bucketNameStart(bucket.node.scope as Construct)}*`;
  const allowOn = (action: string, paths: string[], conditions?: Permission["conditions"]): Grant =>
    allow(grantee, bucket, {
      actions: [action],
      arns: paths.map((path) => bucket.bucketArn + path),
      patterns: paths.map((path) => pattern + path),
      conditions,
    });
  const actions = { "s3:GetObject": access.read, "s3:PutObject": access.write, "s3:DeleteObject": access.delete };
  const grants = Object.entries(actions).flatMap(([action, under]) =>
    under
      ? allowOn(
          action,
          under.map((prefix) => `/${prefix}*`),
        )
      : [],
  );
  // Without the right to list, S3 answers 403 for a key that is merely missing.
  const listed = access.list && { StringLike: { "s3:prefix": access.list.map((prefix) => `${prefix}*`) } };
  if (access.read) grants.push(allowOn("s3:ListBucket", [""], listed));
  grantKey(grantee, bucket.encryptionKey);
  return grants.reduce((all, grant) => all.combine(grant));
}

export function grantQueue(grantee: IGrantable, queue: Queue, ...actions: string[]): Grant {
  grantKey(grantee, queue.encryptionMasterKey);
  return allow(grantee, queue, {
    actions: [...actions, "sqs:GetQueueAttributes", "sqs:GetQueueUrl"],
    arns: [queue.queueArn],
    patterns: [Stack.of(queue).formatArn({ service: "sqs", resource: "*" })],
  });
}

export function grantApi(grantee: IGrantable, api: RestApi): Grant {
  const actions = ["execute-api:Invoke"];
  if (!isElsewhere(grantee, api)) {
    const routes = api.arnForExecuteApi("*", "/*", api.deploymentStage.stageName);
    return Grant.addToPrincipal({ grantee, actions, resourceArns: [routes] });
  }
  const principals = [grantee.grantPrincipal];
  api.addToResourcePolicy(new PolicyStatement({ principals, actions, resources: ["execute-api:/*"] }));
  const routes = Stack.of(api).formatArn({ service: "execute-api", resource: "*", resourceName: `${STAGE}/*/*` });
  return Grant.addToPrincipal({ grantee, actions, resourceArns: [routes] });
}

interface Permission {
  actions: string[];
  arns: string[];
  /** Match `arns`, with a wildcard for what is known only once the stack is deployed. */
  patterns: string[];
  conditions?: Record<string, Record<string, unknown>>;
}

/**
 * A stack in another account cannot refer to a name that ours computes. So such a grantee's own policy gets a pattern,
 * and the resource's policy, which must agree across accounts, gets the exact ARN.
 */
function allow(grantee: IGrantable, resource: IResourceWithPolicy, permission: Permission): Grant {
  const { actions, arns, patterns, conditions } = permission;
  if (!isElsewhere(grantee, resource)) {
    return Grant.addToPrincipalOrResource({ grantee, actions, resourceArns: arns, resource, conditions });
  }
  return Grant.addToPrincipalAndResource({
    grantee,
    actions,
    resourceArns: patterns,
    resourceSelfArns: arns,
    resource,
    conditions: { ...conditions, StringEquals: { "aws:ResourceAccount": Stack.of(resource).account } },
  });
}

function isElsewhere({ grantPrincipal: { principalAccount } }: IGrantable, resource: Construct): boolean {
  const ours = Stack.of(resource).account;
  return principalAccount !== undefined && Token.compareStrings(principalAccount, ours) === TokenComparison.DIFFERENT;
}

function grantKey(grantee: IGrantable, key: IKey | undefined): void {
  key?.grant(grantee, "kms:Decrypt", "kms:GenerateDataKey");
}
