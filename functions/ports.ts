import { InputError } from "../core/input/input-error.ts";

export interface StoredObject {
  body: Uint8Array;
  etag: string;
  metadata: Record<string, string>;
}

export interface PutOptions {
  /** Write only over the object with this etag or, when `null`, only where there is none. */
  ifMatch?: string | null;
  contentType?: string;
}

export interface ObjectStore {
  /** Throws `TooLargeError` without reading an object of more than `maxBytes`. */
  get(key: string, maxBytes?: number): Promise<StoredObject | undefined>;
  etag(key: string): Promise<string | undefined>;
  /**
   * Atomic. False when the condition failed or raced. That can also follow the retry of a write that succeeded,
   * so only a read tells who won.
   */
  put(key: string, body: Uint8Array | string, options?: PutOptions): Promise<boolean>;
  /** Does nothing where there is no such object. */
  delete(key: string): Promise<void>;
  /** Up to `limit` keys in ascending order. */
  list(prefix: string, page: { limit: number; after?: string }): Promise<string[]>;
}

/** Delivers at least once, in any order. */
export interface Queue {
  send(body: string, options?: SendOptions): Promise<void>;
}

export interface SendOptions {
  delaySeconds?: number;
  /** A queue may hold back a group that takes more than its share of the consumers' time. */
  group?: string;
}

/** A message keeps its id when it is delivered again. Sending the same body twice gives two ids. */
export interface Delivery {
  id: string;
  body: string;
}

export class TooLargeError extends InputError {
  constructor(key: string, maxBytes: number) {
    super(`${key}: the object is larger than the limit of ${maxBytes / 2 ** 20} MB`);
  }
}
