import { sha256 } from "../digest.ts";
import { type ObjectStore, type PutOptions, type StoredObject, TooLargeError } from "../ports.ts";

/** Where a local store keeps its bytes. Each method is atomic. */
export interface Shelf {
  size(key: string): number | undefined;
  read(key: string): Uint8Array;
  write(key: string, body: Uint8Array): void;
  keys(prefix: string): string[];
}

/** A conditional write is atomic here because nothing awaits inside it, and one thread owns the shelf. */
export class LocalStore implements ObjectStore {
  constructor(private readonly shelf: Shelf) {}

  async get(key: string, maxBytes = Infinity): Promise<StoredObject | undefined> {
    const size = this.shelf.size(key);
    if (size === undefined) return undefined;
    if (size > maxBytes) throw new TooLargeError(key, maxBytes);
    const body = this.shelf.read(key);
    return { body, etag: sha256(body), metadata: {} };
  }

  async etag(key: string): Promise<string | undefined> {
    return this.currentEtag(key) ?? undefined;
  }

  async put(key: string, body: Uint8Array | string, { ifMatch }: PutOptions = {}): Promise<boolean> {
    if (ifMatch !== undefined && ifMatch !== this.currentEtag(key)) return false;
    this.shelf.write(key, typeof body === "string" ? Buffer.from(body) : body);
    return true;
  }

  async list(prefix: string, { limit, after = "" }: { limit: number; after?: string }): Promise<string[]> {
    const keys = this.shelf.keys(prefix).filter((key) => key > after);
    return keys.sort().slice(0, limit);
  }

  private currentEtag(key: string): string | null {
    return this.shelf.size(key) === undefined ? null : sha256(this.shelf.read(key));
  }
}

export function memoryStore(): ObjectStore {
  const objects = new Map<string, Uint8Array>();
  return new LocalStore({
    size: (key) => objects.get(key)?.length,
    read: (key) => objects.get(key) as Uint8Array,
    write: (key, body) => void objects.set(key, body),
    keys: (prefix) => [...objects.keys()].filter((key) => key.startsWith(prefix)),
  });
}
