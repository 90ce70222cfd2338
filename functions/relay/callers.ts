/** Who started a job, and whose it is where callers are kept apart. */

import { ForbiddenError } from "./errors.ts";
import type { Relay } from "./relay.ts";

export interface Caller {
  /** IAM's `aws:userid`, which the API, SQS and S3 all report. */
  userId?: string;
  /** Only the API reports it. */
  arn?: string;
}

/** All sessions of a role are one owner, since whoever assumes a role chooses the session's name. */
export function ownerOf({ settings }: Relay, { userId }: Caller): string | undefined {
  if (!settings.separatesCallers) return undefined;
  if (!userId) throw new ForbiddenError("This stack keeps callers apart, and cannot tell who sent the request");
  return userId.startsWith("AROA") ? userId.split(":")[0] : userId;
}

/** Where callers are kept apart, each may write only to the folder under `prefix` that is named by its user id. */
export function ownerOfKey(relay: Relay, prefix: string, key: string): string | undefined {
  return ownerOf(relay, { userId: key.slice(prefix.length).split("/")[0] || key });
}
