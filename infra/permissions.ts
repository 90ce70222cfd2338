import { Grant, type IGrantable } from "aws-cdk-lib/aws-iam";
import type { IBucket } from "aws-cdk-lib/aws-s3";
import { prefixes } from "../functions/deployment.ts";
import type { HandlerName } from "./bundle.ts";

/** Prefixes of the bucket. Nobody is allowed to delete. */
export interface ObjectAccess {
  readonly read?: readonly string[];
  readonly write?: readonly string[];
}

const { inbox, outbox, uploads, jobs, checkpoints } = prefixes;

/** Any function may be the one that ends a job. Before it answers an upload, it checks that no newer one is there. */
const relay = { read: [jobs, inbox], write: [jobs, outbox] };

export const handlerAccess: Readonly<Record<HandlerName, ObjectAccess>> = {
  segment: { read: [...relay.read, checkpoints], write: [...relay.write, checkpoints] },
  "dead-letter": { read: [...relay.read, checkpoints], write: relay.write },
  intake: { read: [...relay.read, uploads], write: relay.write },
  // A presigned link has the rights of the function that signs it: uploads, and large plans to download.
  api: { read: [...relay.read, uploads, checkpoints], write: [...relay.write, uploads, checkpoints] },
};

export function grantObjects(grantee: IGrantable, bucket: IBucket, { read, write }: ObjectAccess): Grant {
  const allow = (action: string, resourceArns: string[]): Grant =>
    Grant.addToPrincipalOrResource({ grantee, actions: [action], resourceArns, resource: bucket });
  const under = (prefix: string): string => bucket.arnForObjects(`${prefix}*`);
  const grants: Grant[] = [];
  // Without the right to list, S3 answers 403 for a key that is merely missing.
  if (read) grants.push(allow("s3:ListBucket", [bucket.bucketArn]), allow("s3:GetObject", read.map(under)));
  if (write) grants.push(allow("s3:PutObject", write.map(under)));
  return grants.reduce((all, grant) => all.combine(grant));
}
