import { setImmediate } from "node:timers/promises";
import { S3Client } from "@aws-sdk/client-s3";
import { environmentNames as names } from "../../functions/deployment.ts";
import * as handlers from "../../functions/index.ts";
import { awsError, clientOf, FakeS3, FakeSqs } from "./fake-aws.ts";
import { seededRandom } from "./problems.ts";

export const TIMEOUT_SECONDS = 5;
const MAX_RECEIVES = 5;
/** The time that each call to AWS takes, and each look at a function's clock. */
const [CALL_SECONDS, TICK_SECONDS] = [0.05, 0.01];

const factories = {
  segment: handlers.createSegmentHandler,
  intake: handlers.createIntakeHandler,
  api: handlers.createApiHandler,
  "dead-letter": handlers.createDeadLetterHandler,
};
const consumers = { segments: "segment", dead: "dead-letter", uploads: "intake", requests: "intake" };

const environment = {
  [names.bucket]: "bucket",
  [names.segmentQueueUrl]: "segments",
  [names.resultsQueueUrl]: "results",
  [names.uploadQueueArn]: "uploads",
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
 * The real handlers in a simulated account. Every call to S3 or SQS waits for its turn, which a seeded generator
 * gives, and may meet a fault. A crashed function's calls never return, so none of its clean-up runs.
 */
export class Cloud {
  readonly s3 = new FakeS3();
  readonly sqs = new FakeSqs();
  readonly random: () => number;
  readonly events = [];
  readonly errors = [];
  readonly coldStarts = [];
  /** Sees each call, as `{ handler, message, command, input }`, and may name one of `faults`. */
  fault = (_call) => undefined;
  /** The chance that a delivery is repeated, either at once or much later. */
  duplication = 0;
  private running = [];
  private waiting = [];
  private readonly warm = [];
  private uploads = 0;

  constructor(
    seed = 1,
    private readonly setup = { models: [], environment: {} },
  ) {
    this.random = seededRandom(seed);
  }

  get results() {
    return this.sqs.messages.filter(({ queue }) => queue === "results").map(({ body }) => JSON.parse(body));
  }

  send(queue: string, body) {
    return this.sqs.SendMessageCommand({
      QueueUrl: queue,
      MessageBody: typeof body === "string" ? body : JSON.stringify(body),
    }).MessageId;
  }

  upload(key: string, body, metadata = {}) {
    const { ETag } = this.s3.PutObjectCommand({ Key: key, Body: body, Metadata: metadata });
    const encoded = new URLSearchParams({ key }).toString().slice("key=".length).replaceAll("%2F", "/");
    const object = { key: encoded, eTag: JSON.parse(ETag), sequencer: String(++this.uploads) };
    const event = { Records: [{ eventName: "ObjectCreated:Put", s3: { object } }] };
    this.send("uploads", event);
    return event;
  }

  /** Runs the account until the API has answered. A crash is API Gateway's 502. */
  async call(method: string, target: string, body = undefined, headers = {}) {
    const { pathname: path, searchParams } = new URL(target, "http://api");
    const text = typeof body === "object" ? JSON.stringify(body) : body;
    const event = { httpMethod: method, path, headers, queryStringParameters: Object.fromEntries(searchParams) };
    const invocation = this.invoke("api", {
      ...event,
      body: text && Buffer.from(text).toString("base64"),
      isBase64Encoded: true,
    });
    await this.run(() => !this.running.includes(invocation));
    const reply = invocation.reply ?? { statusCode: 502, headers: {}, body: "" };
    const json = /json/.test(reply.headers["content-type"]) ? JSON.parse(reply.body) : undefined;
    return { status: reply.statusCode, headers: reply.headers, text: reply.body, json };
  }

  /** Until `done`, or until nothing runs and no message is left. */
  async run(done = () => false) {
    for (let turn = 0; ; turn++) {
      if (turn > 100_000) throw new Error("The account never comes to rest");
      do await setImmediate();
      while (this.running.some((invocation) => !this.waiting.some((call) => call.invocation === invocation)));
      const queued = this.sqs.messages.filter(({ queue }) => queue in consumers);
      if (done() || queued.length + this.waiting.length === 0) return;
      this.sqs.now += CALL_SECONDS;
      if (!this.running.length) this.sqs.now = Math.max(this.sqs.now, Math.min(...queued.map((m) => m.visibleAt)));
      const choices = [...this.waiting, ...queued.filter(({ visibleAt }) => visibleAt <= this.sqs.now)];
      const choice = choices[Math.floor(this.random() * choices.length)];
      if (choice.invocation) this.answer(choice);
      else this.deliver(choice);
    }
  }

  private deliver(message) {
    // The other queues' dead letters need an operator to send them back, who is assumed here.
    if (++message.receives > MAX_RECEIVES && message.queue === "segments") {
      Object.assign(message, { queue: "dead", receives: 0 });
      return;
    }
    message.visibleAt = this.sqs.now + 6 * TIMEOUT_SECONDS;
    if (this.random() < this.duplication) {
      const delay = this.random() < 0.5 ? 0 : 40 * this.random();
      this.sqs.messages.push({ ...message, receives: 0, visibleAt: this.sqs.now + delay });
    }
    const record = {
      messageId: message.id,
      receiptHandle: message.id,
      eventSourceARN: message.queue,
      body: message.body,
      attributes: { ApproximateReceiveCount: String(message.receives) },
    };
    this.invoke(consumers[message.queue], { Records: [record] }, message);
  }

  private invoke(handler: string, event, message = undefined) {
    const at = this.warm.findIndex((container) => container.handler === handler);
    const container = at < 0 ? this.coldStart(handler) : this.warm.splice(at, 1)[0];
    const invocation = { handler, message, reply: undefined, crashed: false };
    container.invocation = invocation;
    this.running.push(invocation);
    container.handle(event, { getRemainingTimeInMillis: () => TIMEOUT_SECONDS * 1000 }).then((reply) => {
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
      environment: { ...environment, ...this.setup.environment },
      clock: {
        now: () => (container.time += TICK_SECONDS),
        sleep: (seconds) => {
          // Rounded, so that a random back-off does not change the run.
          container.time += Math.ceil(seconds * 4) / 4;
          return wait(undefined)("sleep", {});
        },
      },
      telemetry: { notify: (event) => this.events.push(event), error: (error) => this.errors.push(error) },
    });
    return container;
  }

  private answer(call) {
    const { invocation, service, command, input, resolve, reject } = call;
    this.waiting = this.waiting.filter((other) => other !== call);
    if (!service) return resolve();
    const fault = this.fault({ handler: invocation.handler, message: invocation.message, command, input });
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

  private end(invocation) {
    this.running = this.running.filter((other) => other !== invocation);
    this.waiting = this.waiting.filter((call) => call.invocation !== invocation);
  }
}
