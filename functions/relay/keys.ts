import { InputError } from "../../core/input/input-error.ts";
import type { Strip } from "../../core/routing/problem/roads.ts";
import { prefixes } from "../deployment.ts";
import { sha256 } from "../digest.ts";

/** S3 takes 1,024 bytes, and the keys that we derive from a caller's are longer. */
const MAX_KEY_BYTES = 960;
/** Subtracting from this makes the newest job's entry sort first. */
const LAST_MILLISECOND = 10 ** 13 - 1;

export const JOB_ID = /^[0-9a-f]{24}$/;

/** Ids are digests, so no text from a caller is ever part of a job's keys. */
export function jobIdOf(...cause: string[]): string {
  return sha256(JSON.stringify(cause)).slice(0, 24);
}

/** Each owner has idempotency keys of its own. */
export function jobIdOfKey(idempotencyKey: string, owner: string | undefined): string {
  return owner === undefined ? jobIdOf("key", idempotencyKey) : jobIdOf("key", idempotencyKey, owner);
}

/** A job's name in an index. */
export function indexEntry({ id, createdAt }: { id: string; createdAt: string }): string {
  return `${String(LAST_MILLISECOND - Date.parse(createdAt)).padStart(13, "0")}-${id}`;
}

/** Every job is in the index of all jobs, and one with an owner also in that owner's. */
export function indexKeys(job: { id: string; createdAt: string; owner?: string }): string[] {
  return [...new Set([keys.index(), keys.index(job.owner)])].map((index) => index + indexEntry(job));
}

export const keys = {
  index: (owner?: string): string => `${prefixes.jobs}${owner === undefined ? "index" : `owners/${sha256(owner)}`}/`,
  /** All else of a job lies under these, but for its index entries and its answer in the outbox. */
  folders: (job: string): string[] => [`${prefixes.jobs}${job}/`, `${prefixes.checkpoints}${job}/`],
  job: (job: string): string => `${prefixes.jobs}${job}/job.json`,
  attempts: (job: string): string => `${prefixes.jobs}${job}/attempts.json`,
  startError: (job: string): string => `${prefixes.jobs}${job}/start-error.json`,
  plan: (job: string, run: number, file: string): string => `${prefixes.jobs}${job}/plans/${run}/${file}`,
  newestUpload: (inboxKey: string): string => `${prefixes.jobs}inbox/${sha256(inboxKey)}.json`,
  spending: (day: string, part: number): string => `${prefixes.jobs}spending/${day}-${part}.json`,
  input: (job: string, digest: string): string => `${prefixes.jobs}${job}/input/${digest}`,
  strips: (job: string): string => `${prefixes.jobs}${job}/roads/`,
  /** The server's name is the operator's, never a caller's. */
  strip: (job: string, { server, first }: Strip): string => `${keys.strips(job)}${server}/${first}`,
  checkpoint: (job: string, chain: number): string => `${prefixes.checkpoints}${job}/chain-${chain}.json`,
  share: (job: string, chain: number): string => `${prefixes.checkpoints}${job}/share-${chain}.json`,
  download: (job: string, digest: string): string => `${prefixes.checkpoints}${job}/downloads/${digest}`,
  outbox: (inboxKey: string, file: string): string =>
    `${prefixes.outbox}${inboxKey.slice(prefixes.inbox.length)}/${file}`,
};

/** Tools that treat keys as paths resolve `..`, which would lead out of the prefix. */
export function isKeyUnder(prefix: string, key: string): boolean {
  const plain = !key.split(/[/\\]/).some((part) => part === "." || part === "..") && !/[\p{Cc}\p{Cs}]/u.test(key);
  return plain && key.startsWith(prefix) && key !== prefix && Buffer.byteLength(key) <= MAX_KEY_BYTES;
}

export function assertKeyUnder(prefix: string, key: string): void {
  if (isKeyUnder(prefix, key)) return;
  throw new InputError(
    `key ${JSON.stringify(key.slice(0, 100))}: must lie under ${prefix}, have no "." or ".." part ` +
      `and no control character, and be at most ${MAX_KEY_BYTES} bytes long`,
  );
}
