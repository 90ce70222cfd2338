import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, it } from "vitest";
import { lockFolder } from "../../functions/adapters/folder-lock.ts";
import { folderStore } from "../../functions/adapters/folder-store.ts";
import { LocalQueue } from "../../functions/adapters/local-queue.ts";
import { memoryStore } from "../../functions/adapters/local-store.ts";
import { S3Store } from "../../functions/adapters/s3-store.ts";
import { SqsQueue } from "../../functions/adapters/sqs-queue.ts";
import { awsError, clientOf, FakeS3, FakeSqs } from "./fake-aws.ts";
import { portsContract } from "./ports-contract.ts";

const root = mkdtempSync(join(tmpdir(), "baton-test-"));
const newFolder = () => mkdtempSync(join(root, "store-"));
afterAll(() => rmSync(root, { recursive: true }));

function createQueue() {
  const queue = new LocalQueue();
  return { queue, receive: () => queue.receive() };
}

portsContract("folder", { createStore: () => folderStore(newFolder()), createQueue });
portsContract("memory", { createStore: memoryStore, createQueue });

// The fault run stands on these fakes, so they are held to the contract that LocalStack is held to.
portsContract("S3 and SQS adapters on fakes", {
  createStore() {
    const s3 = new FakeS3();
    return new S3Store(
      clientOf((command, input) => s3[command](input)),
      "bucket",
    );
  },
  createQueue() {
    const sqs = new FakeSqs();
    const queue = new SqsQueue(
      clientOf((command, input) => sqs[command](input)),
      "queue",
    );
    return { queue, receive: async () => sqs.messages.sort((a, b) => a.visibleAt - b.visibleAt).shift() };
  },
});

it("keeps a key with dots inside the folder", async () => {
  const outer = newFolder();
  const store = folderStore(join(outer, "inner"));
  await store.put("a/../../escaped", "text");
  expect(readdirSync(outer)).toEqual(["inner"]);
  expect(await store.list("a/", { limit: 5 })).toEqual(["a/../../escaped"]);
});

it("lets one holder at a time lock a folder", async () => {
  const folder = newFolder();
  const release = await lockFolder(folder);
  await expect(lockFolder(folder)).rejects.toThrow("another baton process is using this folder");
  release();
  (await lockFolder(folder))();
});

it.each([
  [403, "AccessDenied"],
  [404, "NoSuchBucket"],
  [503, "SlowDown"],
])("does not take S3's %i %s for a missing key or a lost race", async (status, name) => {
  const store = new S3Store(
    clientOf(() => Promise.reject(awsError(status, name))),
    "bucket",
  );
  await expect(store.get("key")).rejects.toThrow(name);
  await expect(store.put("key", "", { ifMatch: "etag" })).rejects.toThrow(name);
});
