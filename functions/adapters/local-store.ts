import { sha256 } from "../digest.ts";
import { type ObjectStore, type PutOptions, type StoredObject, TooLargeError } from "../ports.ts";

/** Where a local store keeps its bytes. Each method is atomic. */
export interface Storage {
  size(key: string): number | undefined;
  read(key: string): Uint8Array;
  write(key: string, body: Uint8Array): void;
  remove(key: string): void;
  keys(prefix: string): string[];
}

/** A conditional write is atomic here because nothing awaits inside it, and one thread owns the storage. */
export class LocalStore implements ObjectStore {
  constructor(private readonly storage: Storage) {}

  async get(key: string, maxBytes = Infinity): Promise<StoredObject | undefined> {
    const size = this.storage.size(key);
    if (size === undefined) return undefined;
    if (size > maxBytes) throw new TooLargeError(key, maxBytes);
    const body = this.storage.read(key);
    return { body, etag: sha256(body), metadata: {} };
  }

  async etag(key: string): Promise<string | undefined> {
    return this.currentEtag(key) ?? undefined;
  }

  async put(key: string, body: Uint8Array | string, { ifMatch }: PutOptions = {}): Promise<boolean> {
    if (ifMatch !== undefined && ifMatch !== this.currentEtag(key)) return false;
    this.storage.write(key, typeof body === "string" ? Buffer.from(body) : body);
    return true;
  }

  async delete(key: string): Promise<void> {
    if (this.storage.size(key) !== undefined) this.storage.remove(key);
  }

  async list(prefix: string, { limit, after = "" }: { limit: number; after?: string }): Promise<string[]> {
    const keys = this.storage.keys(prefix).filter((key) => key > after);
    return keys.sort().slice(0, limit);
  }

  private currentEtag(key: string): string | null {
    return this.storage.size(key) === undefined ? null : sha256(this.storage.read(key));
  }
}

export function memoryStore(): ObjectStore {
  const objects = new Map<string, Uint8Array>();
  return new LocalStore({
    size: (key) => objects.get(key)?.length,
    read: (key) => objects.get(key) as Uint8Array,
    write: (key, body) => void objects.set(key, body),
    remove: (key) => void objects.delete(key),
    keys: (prefix) => [...objects.keys()].filter((key) => key.startsWith(prefix)),
  });
}
