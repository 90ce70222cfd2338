import { sha256 } from "../digest.ts";
import type { ObjectStore } from "../ports.ts";
import type { Relay } from "./relay.ts";

/** Of every object that `writeStored` writes. */
export const FORMAT_VERSION = 1;
const WRITE_ATTEMPTS = 30;

export interface Stored<Data> {
  data: Data;
  etag: string;
}

/** A stored object cannot be used, and reading it again will not help. */
export class DamagedError extends Error {
  constructor(
    readonly key: string,
    readonly reason: string,
    readonly etag?: string,
  ) {
    super(`${key} ${reason}`);
  }
}

export class ContentionError extends Error {}

export async function readStored<Data>(store: ObjectStore, key: string): Promise<Stored<Data> | undefined> {
  const object = await store.get(key);
  if (!object) return undefined;
  const damaged = (reason: string): DamagedError => new DamagedError(key, reason, object.etag);
  let envelope: { formatVersion: number; sha256: string; data: Data };
  try {
    envelope = { ...JSON.parse(new TextDecoder().decode(object.body)) };
  } catch {
    throw damaged("is damaged: it is not valid JSON");
  }
  if (envelope.formatVersion > FORMAT_VERSION) {
    throw damaged(`has format version ${envelope.formatVersion}, which needs a later release of Baton`);
  }
  if (envelope.sha256 !== sha256(JSON.stringify(envelope.data ?? null))) {
    throw damaged("is damaged: its checksum does not match");
  }
  return { data: envelope.data, etag: object.etag };
}

/** For an object that we can do without. */
export async function unlessDamaged<Value>(reading: Promise<Value>): Promise<Value | undefined> {
  try {
    return await reading;
  } catch (error) {
    if (error instanceof DamagedError) return undefined;
    throw error;
  }
}

export function writeStored(store: ObjectStore, key: string, data: unknown, ifMatch?: string | null): Promise<boolean> {
  const json = JSON.stringify(data);
  const body = `{"formatVersion":${FORMAT_VERSION},"sha256":"${sha256(json)}","data":${json}}`;
  return store.put(key, body, { ifMatch, contentType: "application/json" });
}

export interface UpdateOptions<Data> {
  /** What the caller last read, to save the first read. */
  known?: { data: Data | undefined; etag: string | null };
  attempts?: number;
}

/**
 * Compare and swap, returning what is stored afterwards. `change` returns its argument to leave it as it is. It must
 * be idempotent, because after a lost reply it meets its own result.
 */
export async function updateStored<Data>(
  { store, clock }: Relay,
  key: string,
  change: (data: Data | undefined) => Data,
  { known, attempts = WRITE_ATTEMPTS }: UpdateOptions<Data> = {},
): Promise<Data> {
  for (let attempt = 0; attempt < attempts; attempt++) {
    if (attempt > 1) await clock.sleep(Math.random() * 0.02 * attempt);
    const stored = (attempt === 0 && known) || (await readStored<Data>(store, key));
    const data = change(stored?.data);
    if (data === stored?.data || (await writeStored(store, key, data, stored?.etag ?? null))) return data;
  }
  throw new ContentionError(`${key} changed under each of ${attempts} attempts to write it`);
}
