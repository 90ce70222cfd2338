import type { Readable } from "node:stream";
import {
  DeleteObjectCommand,
  GetObjectCommand,
  HeadObjectCommand,
  ListObjectsV2Command,
  PutObjectCommand,
  type S3Client,
  type S3ServiceException,
} from "@aws-sdk/client-s3";
import { type ObjectStore, type PutOptions, type StoredObject, TooLargeError } from "../ports.ts";

export class S3Store implements ObjectStore {
  constructor(
    private readonly client: S3Client,
    private readonly bucket: string,
  ) {}

  async get(key: string, maxBytes = Infinity): Promise<StoredObject | undefined> {
    const reply = await unlessMissing(this.client.send(new GetObjectCommand({ Bucket: this.bucket, Key: key })));
    if (!reply) return undefined;
    const stream = reply.Body as Readable;
    if ((reply.ContentLength ?? 0) > maxBytes) {
      stream.destroy();
      throw new TooLargeError(key, maxBytes);
    }
    return { body: Buffer.concat(await stream.toArray()), etag: bareEtag(reply), metadata: reply.Metadata ?? {} };
  }

  async etag(key: string): Promise<string | undefined> {
    const reply = await unlessMissing(this.client.send(new HeadObjectCommand({ Bucket: this.bucket, Key: key })));
    return reply && bareEtag(reply);
  }

  async put(key: string, body: Uint8Array | string, { ifMatch, contentType }: PutOptions = {}): Promise<boolean> {
    const condition = ifMatch === null ? { IfNoneMatch: "*" } : ifMatch ? { IfMatch: `"${ifMatch}"` } : undefined;
    // The SDK takes an empty string for a stream of unknown length, and warns in the logs.
    const Body = body === "" ? new Uint8Array() : body;
    try {
      await this.client.send(
        new PutObjectCommand({ Bucket: this.bucket, Key: key, Body, ContentType: contentType, ...condition }),
      );
      return true;
    } catch (error) {
      // 412 is a stale condition and 409 a race between two writes; `If-Match` on a missing key gives 404.
      if (condition && (statusOf(error) === 412 || statusOf(error) === 409 || isMissingKey(error))) return false;
      throw error;
    }
  }

  async delete(key: string): Promise<void> {
    await this.client.send(new DeleteObjectCommand({ Bucket: this.bucket, Key: key }));
  }

  async list(prefix: string, { limit, after }: { limit: number; after?: string }): Promise<string[]> {
    const keys: string[] = [];
    // A page may be short although more keys follow.
    for (let more = true; more && keys.length < limit; ) {
      const page = await this.client.send(
        new ListObjectsV2Command({
          Bucket: this.bucket,
          Prefix: prefix,
          StartAfter: keys.at(-1) ?? after,
          MaxKeys: Math.min(limit - keys.length, 1000),
        }),
      );
      keys.push(...(page.Contents ?? []).map((object) => object.Key as string));
      more = page.IsTruncated === true;
    }
    return keys;
  }
}

/** Headers quote an etag and events do not. */
function bareEtag({ ETag = "" }: { ETag?: string }): string {
  return ETag.replaceAll('"', "");
}

function statusOf(error: unknown): number | undefined {
  return (error as Partial<S3ServiceException>).$metadata?.httpStatusCode;
}

function isMissingKey(error: unknown): boolean {
  return statusOf(error) === 404 && (error as Error).name !== "NoSuchBucket";
}

async function unlessMissing<Reply>(request: Promise<Reply>): Promise<Reply | undefined> {
  try {
    return await request;
  } catch (error) {
    if (isMissingKey(error)) return undefined;
    throw error;
  }
}
