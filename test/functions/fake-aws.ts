import { createHash } from "node:crypto";
import { Readable } from "node:stream";

export function awsError(status: number, name: string) {
  return Object.assign(new Error(name), { name, $metadata: { httpStatusCode: status } });
}

/** S3 as its documentation describes it, behind the SDK's commands. */
export class FakeS3 {
  readonly objects = new Map();
  onWrite = (_key: string, _body: Buffer) => {};

  GetObjectCommand({ Key }) {
    return { ...this.HeadObjectCommand({ Key }), Body: Readable.from([this.objects.get(Key).body]) };
  }

  HeadObjectCommand({ Key }) {
    const object = this.objects.get(Key);
    if (!object) throw awsError(404, "NoSuchKey");
    return { ETag: object.etag, ContentLength: object.size, Metadata: object.metadata };
  }

  PutObjectCommand({ Key, Body, IfMatch = undefined, IfNoneMatch = undefined, Metadata = {} }) {
    const before = this.objects.get(Key);
    if (IfMatch && !before) throw awsError(404, "NoSuchKey");
    if (before && (IfNoneMatch || (IfMatch && IfMatch !== before.etag))) throw awsError(412, "PreconditionFailed");
    const body = Buffer.from(Body);
    const etag = `"${createHash("md5").update(body).digest("hex")}"`;
    this.objects.set(Key, { body, etag, size: body.length, metadata: Metadata });
    this.onWrite(Key, body);
    return { ETag: etag };
  }

  /** Its pages are shorter than asked for, as S3's may be. */
  ListObjectsV2Command({ Prefix, StartAfter = "", MaxKeys }) {
    const keys = this.keys(Prefix).filter((key) => key > StartAfter);
    const page = keys.slice(0, Math.min(MaxKeys, 3));
    return { Contents: page.map((Key) => ({ Key })), IsTruncated: keys.length > page.length };
  }

  keys(prefix: string) {
    return [...this.objects.keys()].filter((key) => key.startsWith(prefix)).sort();
  }

  json(key: string) {
    return JSON.parse(this.objects.get(key).body.toString());
  }
}

/** Queues by name, on a clock that their owner moves. */
export class FakeSqs {
  messages = [];
  now = 0;
  private count = 0;

  SendMessageCommand({ QueueUrl, MessageBody, DelaySeconds = 0 }) {
    if (/[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u.test(MessageBody)) {
      throw awsError(400, "InvalidMessageContents");
    }
    const id = `message-${++this.count}`;
    this.messages.push({ id, queue: QueueUrl, body: MessageBody, visibleAt: this.now + DelaySeconds, receives: 0 });
    return { MessageId: id };
  }

  ChangeMessageVisibilityCommand({ ReceiptHandle, VisibilityTimeout }) {
    const message = this.messages.find(({ id }) => id === ReceiptHandle);
    if (!message) throw awsError(400, "ReceiptHandleIsInvalid");
    message.visibleAt = this.now + VisibilityTimeout;
  }

  delete(message) {
    this.messages = this.messages.filter((other) => other !== message);
  }
}

/** An SDK client whose commands go to `perform`. */
export function clientOf(perform, prototype = null) {
  return Object.create(prototype, {
    send: { value: async (command) => perform(command.constructor.name, command.input) },
  });
}
