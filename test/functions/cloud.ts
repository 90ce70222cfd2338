import { setImmediate } from "node:timers/promises";
import { S3Client } from "@aws-sdk/client-s3";
import {
  MAX_DEAD_SEGMENT_RECEIVES,
  MAX_INTAKE_RECEIVES,
  MAX_RECEIVES,
  environmentNames as names,
} from "../../functions/deployment.ts";
import * as handlers from "../../functions/index.ts";
import { handlerAccess } from "../../infra/object-access.ts";
import { awsError, clientOf, FakeEventBridge, FakeS3, FakeSqs } from "./fake-aws.ts";
import { seededRandom } from "./problems.ts";

export const TIMEOUT_SECONDS = 5;
/** The intake's and the dead-letter function's, as in the stack. */
const READING_TIMEOUT_SECONDS = 120;
/** The time that each call to AWS takes, and each look at a function's clock. */
export const CALL_SECONDS = 0.05;
const TICK_SECONDS = 0.01;

const factories = {
  segment: handlers.createSegmentHandler,
  intake: handlers.createIntakeHandler,
  api: handlers.createApiHandler,
  "dead-letter": handlers.createDeadLetterHandler,
};

const queues = {
  segments: { handler: "segment", maxReceives: MAX_RECEIVES, deadLetters: "dead" },
  dead: { handler: "dead-letter", maxReceives: MAX_DEAD_SEGMENT_RECEIVES },
  uploads: { handler: "intake", maxReceives: MAX_INTAKE_RECEIVES },
  requests: { handler: "intake", maxReceives: MAX_INTAKE_RECEIVES },
};

const environment = {
  [names.bucket]: "bucket",
  [names.segmentQueueUrl]: "segments",
  [names.resultsQueueUrl]: "results",
  [names.uploadQueueArn]: "arn:aws:sqs:::uploads",
  [names.segmentSeconds]: "0.3",
  [names.maxSolveSeconds]: "3600",
  [names.timeoutSeconds]: String(TIMEOUT_SECONDS),
  [names.memoryMb]: "1769",
};

/** Only signs links. It never sends. */
const signer = new S3Client({
  region: "us-east-1",
  endpoint: "http://127.0.0.1:9",
  forcePathStyle: true,
  credentials: { accessKeyId: "test", secretAccessKey: "test" },
});

export const faults = ["crashBefore", "crashAfter", "unavailable", "replyLost", "retried", "conflict"];

/**
 * The real handlers in a simulated account, each held to its role. Every call to AWS waits for its turn, which a seeded
 * generator gives, and may meet a fault. A crashed function's calls never return, so none of its clean-up runs.
 */
export class Cloud {
  readonly s3 = new FakeS3();
  readonly sqs = new FakeSqs();
  readonly eventBridge = new FakeEventBridge();
  readonly random: () => number;
  readonly events = [];
  readonly errors = [];
  readonly coldStarts = [];
  /** Messages that have reached a queue which no function reads. */
  readonly deadLetters = [];
  /** Sees each call, as `{ handler, message, command, input }`, and may give one of `faults` or an error. */
  fault = (_call) => undefined;
  onInvoke = (_invocation) => {};
  /** The chance that a delivery is repeated, either at once or much later. */
  duplication = 0;
  /** The IAM user id of whoever calls, sends and uploads. */
  userId = "AIDAPLANNER";
  /** The invocation whose call is being answered. */
  current = undefined;
  running = [];
  waiting = [];
  private readonly warm = [];
  /** S3's sequencers differ in length, and this one soon grows by a digit. */
  private sequencer = 0xfe;
  private receipts = 0;

  constructor(
    seed = 1,
    readonly setup = { models: [], environment: {} },
  ) {
    this.random = seededRandom(seed);
  }

  get results() {
    return this.sqs.messages.filter(({ queue }) => queue === "results").map(({ body }) => JSON.parse(body));
  }

  /** The messages that a function is yet to take, or is at work on. */
  get queued() {
    return this.sqs.messages.filter(({ queue }) => queue in queues);
  }

  /** Each job's record, or its tombstone. */
  get records() {
    return this.s3.keys("jobs/").flatMap((key) => (key.endsWith("/job.json") ? [this.s3.json(key).data] : []));
  }

  /** As a new release of the stack would: the next invocations get these models and settings. */
  deploy(change) {
    Object.assign(this.setup, change);
    this.warm.length = 0;
  }

  send(queue: string, body) {
    const MessageBody = typeof body === "string" ? body : JSON.stringify(body);
    const { MessageId } = this.sqs.SendMessageCommand({ QueueUrl: queue, MessageBody });
    this.sqs.messages.at(-1).sender = this.userId;
    return MessageId;
  }

  upload(key: string, body, metadata = {}) {
    const { ETag } = this.s3.PutObjectCommand({ Key: key, Body: body, Metadata: metadata });
    const encoded = new URLSearchParams({ key }).toString().slice("key=".length).replaceAll("%2F", "/");
    const object = { key: encoded, eTag: JSON.parse(ETag), sequencer: (++this.sequencer).toString(16).toUpperCase() };
    const userIdentity = { principalId: `AWS:${this.userId}` };
    const event = { Records: [{ eventName: "ObjectCreated:Put", userIdentity, s3: { object } }] };
    this.send("uploads", event);
    return event;
  }

  /** Starts a call to the API, as one through a custom domain with a base path arrives. */
  request(method: string, target: string, body = undefined, headers = {}) {
    const { pathname, searchParams } = new URL(target, "http://api");
    const text = typeof body === "object" ? JSON.stringify(body) : body;
    const repeated = [...searchParams.keys()].map((name) => [name, searchParams.getAll(name)]);
    return this.invoke("api", {
      httpMethod: method,
      resource: "/{proxy+}",
      path: `/planning${pathname}`,
      pathParameters: { proxy: pathname.slice(1) },
      headers,
      queryStringParameters: Object.fromEntries(searchParams),
      multiValueQueryStringParameters: Object.fromEntries(repeated),
      requestContext: { identity: { caller: this.userId, userArn: this.userId && `arn:of:${this.userId}` } },
      body: text && Buffer.from(text).toString("base64"),
      isBase64Encoded: true,
    });
  }

  /** Runs the account until the API has answered. A crash is API Gateway's 502. */
  async call(...request) {
    const invocation = this.request(...request);
    await this.run(() => !this.running.includes(invocation));
    const reply = invocation.reply ?? { statusCode: 502, headers: {}, body: "" };
    const json = /json/.test(reply.headers["content-type"]) ? JSON.parse(reply.body) : undefined;
    return { status: reply.statusCode, headers: reply.headers, text: reply.body, json };
  }

  /** Until `done`, or until nothing runs and no message is left. */
  async run(done = () => false) {
    for (let turn = 0; ; turn++) {
      if (turn > 100_000) throw new Error("The account never comes to rest");
      await this.settle();
      if (done() || this.queued.length + this.waiting.length === 0) return;
      const choice = this.next();
      if (choice.invocation) this.answer(choice);
      else this.deliver(choice);
    }
  }

  /** Until each function that runs is waiting for AWS. */
  async settle() {
    do await setImmediate();
    while (this.running.some((invocation) => !this.waiting.some((call) => call.invocation === invocation)));
  }

  /** Moves the time on, and picks a call to answer or a message to deliver. */
  protected next() {
    const { queued, sqs } = this;
    sqs.now += CALL_SECONDS;
    if (!this.running.length) sqs.now = Math.max(sqs.now, Math.min(...queued.map(({ visibleAt }) => visibleAt)));
    const choices = [...this.waiting, ...queued.filter(({ visibleAt }) => visibleAt <= sqs.now)];
    return choices[Math.floor(this.random() * choices.length)];
  }

  deliver(message) {
    const { handler, maxReceives, deadLetters } = queues[message.queue];
    // SQS counts a message's receives across all the queues that it has been in.
    if (++message.receives > maxReceives) {
      message.queue = deadLetters ?? `${message.queue}, given up`;
      if (!deadLetters) this.deadLetters.push(message);
      return;
    }
    message.visibleAt = this.sqs.now + 6 * this.timeoutOf(handler);
    if (this.random() < this.duplication) {
      const delay = this.random() < 0.5 ? 0 : 40 * this.random();
      this.sqs.messages.push({ ...message, receipt: undefined, visibleAt: this.sqs.now + delay });
    }
    message.receipt = `receipt-${++this.receipts}`;
    const record = {
      messageId: message.id,
      receiptHandle: message.receipt,
      eventSourceARN: `arn:aws:sqs:::${message.queue}`,
      body: message.body,
      attributes: { ApproximateReceiveCount: String(message.receives), SenderId: message.sender },
    };
    return this.invoke(handler, { Records: [record] }, message);
  }

  /** As an operator would, after an alarm. */
  redrive() {
    for (const message of this.deadLetters.splice(0)) {
      Object.assign(message, { queue: message.queue.split(",")[0], receives: 0, visibleAt: this.sqs.now });
    }
  }

  answer(call, forcedFault = undefined) {
    const { invocation, service, command, input, resolve, reject } = call;
    this.waiting = this.waiting.filter((other) => other !== call);
    if (!service) return resolve();
    this.current = invocation;
    const { handler, message } = invocation;
    if (!isAllowed(handler, command, input)) {
      this.errors.push(new Error(`The ${handler} function's role does not allow ${command} on ${input.Key}`));
      return reject(awsError(403, "AccessDenied"));
    }
    const fault = this.fault({ handler, message, command, input }) ?? forcedFault;
    const perform = () => service[command](input);
    if (["crashAfter", "replyLost", "retried"].includes(fault)) {
      try {
        perform();
      } catch {
        // The reply is lost, whatever it was.
      }
    }
    if (fault === "crashBefore" || fault === "crashAfter") {
      invocation.crashed = true;
      return this.end(invocation);
    }
    if (fault instanceof Error) return reject(fault);
    if (fault === "unavailable") return reject(awsError(503, "SlowDown"));
    if (fault === "replyLost") return reject(awsError(undefined, "TimeoutError"));
    if (fault === "conflict" && (input.IfMatch || input.IfNoneMatch)) {
      return reject(awsError(409, "ConditionalRequestConflict"));
    }
    try {
      resolve(perform());
    } catch (error) {
      reject(error);
    }
  }

  private timeoutOf(handler: string) {
    if (handler !== "segment") return READING_TIMEOUT_SECONDS;
    return Number(this.setup.environment[names.timeoutSeconds] ?? TIMEOUT_SECONDS);
  }

  invoke(handler: string, event, message = undefined) {
    const at = this.warm.findIndex((container) => container.handler === handler);
    const container = at < 0 ? this.coldStart(handler) : this.warm.splice(at, 1)[0];
    const invocation = { handler, message, container, reply: undefined, crashed: false };
    container.invocation = invocation;
    this.running.push(invocation);
    this.onInvoke(invocation);
    container.handle(event, { getRemainingTimeInMillis: () => this.timeoutOf(handler) * 1000 }).then((reply) => {
      invocation.reply = reply;
      this.end(invocation);
      this.warm.push(container);
      if (reply.batchItemFailures?.length === 0) this.sqs.delete(message);
    });
    return invocation;
  }

  private coldStart(handler: string) {
    this.coldStarts.push(handler);
    const container = { handler, invocation: undefined, handle: undefined, time: 0 };
    const wait = (service) => (command, input) =>
      new Promise((resolve, reject) => {
        const { invocation } = container;
        if (!invocation.crashed) this.waiting.push({ invocation, service, command, input, resolve, reject });
      });
    container.handle = factories[handler](this.setup.models, {
      s3: clientOf(wait(this.s3), signer),
      sqs: clientOf(wait(this.sqs)),
      eventBridge: clientOf(wait(this.eventBridge)),
      environment: { ...environment, ...this.setup.environment },
      clock: {
        now: () => (container.time += this.setup.tickSeconds ?? TICK_SECONDS),
        sleep: (seconds) => {
          // Rounded, so that a random back-off does not change the run.
          container.time += this.setup.sleepSeconds ?? Math.ceil(seconds * 4) / 4;
          return wait(undefined)("sleep", {});
        },
      },
      telemetry: { notify: (event) => this.events.push(event), error: (error) => this.errors.push(error) },
    });
    return container;
  }

  private end(invocation) {
    this.running = this.running.filter((other) => other !== invocation);
    this.waiting = this.waiting.filter((call) => call.invocation !== invocation);
  }
}

function isAllowed(handler: string, command: string, { Key, IfMatch }) {
  if (!Key) return true;
  const { read, write, delete: remove } = handlerAccess[handler];
  const needed = { PutObjectCommand: IfMatch ? [read, write] : [write], DeleteObjectCommand: [remove] }[command];
  return (needed ?? [read]).every((prefixes) => prefixes.some((prefix) => Key.startsWith(prefix)));
}
