import { randomUUID } from "node:crypto";
import { describe, expect, it } from "vitest";
import { type Delivery, type ObjectStore, type Queue, TooLargeError } from "../../functions/ports.ts";

export interface PortFactories {
  /** The store need not be empty: each test keeps to a prefix of its own. */
  createStore(): ObjectStore | Promise<ObjectStore>;
  /** An empty queue. `receive` waits for the next message and takes it off. */
  createQueue(): TestQueue | Promise<TestQueue>;
}

interface TestQueue {
  queue: Queue;
  receive(): Promise<Delivery>;
}

const text = (object) => object && Buffer.from(object.body).toString();

/** What the relay relies on, for any set of adapters. */
export function portsContract(name: string, { createStore, createQueue }: PortFactories): void {
  const fresh = async () => ({ store: await createStore(), key: `contract/${randomUUID()}` });

  describe(`${name}: object store`, () => {
    it("has nothing at a key that was never written", async () => {
      const { store, key } = await fresh();
      expect(await store.get(key)).toBeUndefined();
      expect(await store.etag(key)).toBeUndefined();
      expect(await store.list(`${key}/`, { limit: 5 })).toEqual([]);
    });

    it("gives back text, bytes and an empty body, under an etag that follows the content", async () => {
      const { store, key } = await fresh();
      const etags = new Set();
      for (const body of ["Zürich €", new Uint8Array([0, 255, 128]), ""]) {
        expect(await store.put(key, body)).toBe(true);
        const object = await store.get(key);
        expect(Buffer.from(object.body)).toEqual(Buffer.from(body));
        expect(await store.etag(key)).toBe(object.etag);
        etags.add(object.etag);
      }
      expect(etags.size).toBe(3);
    });

    it("creates only where nothing is", async () => {
      const { store, key } = await fresh();
      expect(await store.put(key, "first", { ifMatch: null })).toBe(true);
      expect(await store.put(key, "second", { ifMatch: null })).toBe(false);
      expect(text(await store.get(key))).toBe("first");
    });

    it("replaces only the version that was read", async () => {
      const { store, key } = await fresh();
      await store.put(key, "first");
      const { etag } = await store.get(key);
      expect(await store.put(key, "second", { ifMatch: etag })).toBe(true);
      expect(await store.put(key, "third", { ifMatch: etag })).toBe(false);
      expect(await store.put(`${key}-missing`, "fourth", { ifMatch: etag })).toBe(false);
      expect(text(await store.get(key))).toBe("second");
    });

    it("lets one of several simultaneous writers win", async () => {
      const { store, key } = await fresh();
      const bodies = ["a", "b", "c", "d", "e"];
      const won = await Promise.all(bodies.map((body) => store.put(key, body, { ifMatch: null })));
      expect(bodies.filter((_, at) => won[at])).toEqual([text(await store.get(key))]);
    });

    it("refuses to read more than it is asked to", async () => {
      const { store, key } = await fresh();
      await store.put(key, "12345");
      expect(text(await store.get(key, 5))).toBe("12345");
      await expect(store.get(key, 4)).rejects.toThrow(TooLargeError);
    });

    it("deletes one key, and takes it calmly when there is none", async () => {
      const { store, key } = await fresh();
      for (const last of ["a/gone", "kept"]) await store.put(`${key}/${last}`, last);
      for (const _ of ["first", "again"]) await store.delete(`${key}/a/gone`);
      expect(await store.list(`${key}/`, { limit: Infinity })).toEqual([`${key}/kept`]);
      expect(await store.put(`${key}/a/gone`, "back", { ifMatch: null })).toBe(true);
    });

    it("lists keys of any spelling in order, in pages, within the prefix", async () => {
      const { store, key } = await fresh();
      const keys = [".hidden", "100%", "a b", "a+b", "deep/er", "été"].map((last) => `${key}/${last}`);
      for (const each of [...keys.toReversed(), `${key}-outside`]) await store.put(each, each);
      expect(await store.list(`${key}/`, { limit: 4 })).toEqual(keys.slice(0, 4));
      expect(await store.list(`${key}/`, { limit: 4, after: keys[3] })).toEqual(keys.slice(4));
      for (const each of keys) expect(text(await store.get(each))).toBe(each);
    });
  });

  describe(`${name}: queue`, () => {
    it("delivers each message that was sent under an id of its own", async () => {
      const { queue, receive } = await createQueue();
      await queue.send('{"é":1}');
      await queue.send('{"é":1}');
      const [first, second] = [await receive(), await receive()];
      expect([first.body, second.body]).toEqual(['{"é":1}', '{"é":1}']);
      expect(first.id).not.toBe(second.id);
    });

    it("lets a later message pass one that is delayed", async () => {
      const { queue, receive } = await createQueue();
      await queue.send("delayed", { delaySeconds: 1 });
      await queue.send("prompt", { group: "job" });
      expect([(await receive()).body, (await receive()).body]).toEqual(["prompt", "delayed"]);
    });
  });
}
