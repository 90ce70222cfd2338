import { prefixes } from "../functions/deployment.ts";
import type { HandlerName } from "./bundle.ts";

/** Prefixes of the bucket. */
export interface ObjectAccess {
  readonly read?: readonly string[];
  readonly write?: readonly string[];
  readonly delete?: readonly string[];
  /** By default, whoever may read may list the whole bucket. */
  readonly list?: readonly string[];
}

const { inbox, outbox, uploads, jobs, checkpoints } = prefixes;

/** Any function may be the one that ends a job and answers its upload, or that finds it deleted and cleans up. */
const relay = { read: [jobs, inbox], write: [jobs, outbox], delete: [jobs, checkpoints, outbox] };

export const handlerAccess: Readonly<Record<HandlerName, ObjectAccess>> = {
  segment: { ...relay, read: [...relay.read, checkpoints], write: [...relay.write, checkpoints] },
  "dead-letter": { ...relay, read: [...relay.read, checkpoints] },
  intake: { ...relay, read: [...relay.read, uploads] },
  // A presigned link has the rights of the function that signs it: uploads, and large plans to download.
  api: {
    read: [...relay.read, uploads, checkpoints],
    write: [...relay.write, uploads, checkpoints],
    delete: [...relay.delete, inbox, uploads],
  },
};
