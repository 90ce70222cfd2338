import { hash } from "node:crypto";

/** Without a stack trace, which would take much of a long run's time. */
export function awsError(status: number, name: string) {
  return Object.assign(Object.create(Error.prototype), { name, message: name, $metadata: { httpStatusCode: status } });
}

export const md5 = (content) => hash("md5", content);

/** S3 as its documentation describes it, behind the SDK's commands. */
export class FakeS3 {
  objects = new Map();
  onWrite = (_key: string, _body: Buffer) => {};

  GetObjectCommand({ Key }) {
    const [head, { body }] = [this.HeadObjectCommand({ Key }), this.objects.get(Key)];
    return { ...head, Body: { toArray: async () => [body], destroy() {} } };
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
    const etag = `"${md5(body)}"`;
    this.objects.set(Key, { body, etag, size: body.length, metadata: Metadata });
    this.onWrite(Key, body);
    return { ETag: etag };
  }

  DeleteObjectCommand({ Key }) {
    this.objects.delete(Key);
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
  /** How often each body has been sent. An id does not depend on what else was sent before. */
  sent = new Map();

  SendMessageCommand({ QueueUrl, MessageBody, DelaySeconds = 0, MessageGroupId = undefined }) {
    if (/[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u.test(MessageBody)) {
      throw awsError(400, "InvalidMessageContents");
    }
    const digest = md5(MessageBody).slice(0, 12);
    this.sent.set(digest, (this.sent.get(digest) ?? 0) + 1);
    const id = `message-${digest}-${this.sent.get(digest)}`;
    const timing = { delay: DelaySeconds, visibleAt: this.now + DelaySeconds };
    this.messages.push({ id, queue: QueueUrl, body: MessageBody, group: MessageGroupId, receives: 0, ...timing });
    return { MessageId: id };
  }

  ChangeMessageVisibilityCommand({ QueueUrl, ReceiptHandle, VisibilityTimeout }) {
    const message = this.messages.find(({ queue, receipt }) => queue === QueueUrl && receipt === ReceiptHandle);
    if (!message) throw awsError(400, "ReceiptHandleIsInvalid");
    message.visibleAt = this.now + VisibilityTimeout;
  }

  delete(message) {
    this.messages = this.messages.filter((other) => other !== message);
  }
}

export class FakeEventBridge {
  readonly entries = [];
  /** How many more entries it refuses, which it does in a reply of 200. */
  refusals = 0;

  PutEventsCommand({ Entries: [entry] }) {
    if (this.refusals-- > 0) return { FailedEntryCount: 1, Entries: [{ ErrorCode: "InternalFailure" }] };
    this.entries.push({ ...entry, Detail: JSON.parse(entry.Detail) });
    return { FailedEntryCount: 0, Entries: [{ EventId: String(this.entries.length) }] };
  }
}

/** An SDK client whose commands go to `perform`. */
export function clientOf(perform, prototype = null) {
  return Object.create(prototype, {
    send: { value: async (command) => perform(command.constructor.name, command.input) },
  });
}
