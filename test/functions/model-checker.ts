/**
 * Tries every order in which a few functions' calls to AWS can be answered, within bounds. A running function cannot be
 * copied, but what it does next depends only on its event and the replies so far. So the real handler is run once for
 * each such history, and the search itself moves through the tree of remembered histories.
 */
import assert from "node:assert/strict";
import { audit } from "./audit.ts";
import { Cloud } from "./cloud.ts";
import { md5 } from "./fake-aws.ts";

let histories = 0;

class History {
  readonly id = ++histories;
  /** The handler's next call, unless it has returned. */
  call = undefined;
  private readonly successors = new Map();

  constructor(
    private readonly start: (cloud: Cloud) => object,
    private readonly setup,
    private readonly replies = [],
  ) {}

  async play() {
    const cloud = new Cloud(1, this.setup);
    const invocation = this.start(cloud);
    for (const { value, error } of this.replies) {
      await cloud.settle();
      const { resolve, reject } = cloud.waiting.shift();
      if (error) reject(error);
      else resolve(value);
    }
    await cloud.settle();
    const { service, command, input } = cloud.waiting[0] ?? {};
    this.call = command && { service: ["s3", "sqs"].find((name) => cloud[name] === service), command, input };
    assert.deepEqual([cloud.errors, invocation.reply?.batchItemFailures ?? []], [[], []]);
    return this;
  }

  async after(reply) {
    const key = reply.error?.name ?? reply.value?.ETag ?? JSON.stringify(reply.value?.Contents);
    if (!this.successors.has(key)) {
      this.successors.set(key, await new History(this.start, this.setup, [...this.replies, reply]).play());
    }
    return this.successors.get(key);
  }
}

/**
 * Explores from the bucket and the messages of `cloud`, with one caller who makes `calls` to the API in turn. At most
 * two segments run at once. A pre-emption is a switch away from a function that could have gone on; all other switches
 * are free. `checkEnd` sees the account at rest, and is told whether anything crashed. Returns the number of states.
 */
export async function explore(cloud, calls, { preemptions, crashes }, checkEnd) {
  const { s3, sqs, setup } = cloud;
  const broken = audit(cloud);
  const firstHistories = new Map();
  const reached = new Map();

  async function begin(key, start, handler, message) {
    if (!firstHistories.has(key)) firstHistories.set(key, await new History(start, setup).play());
    const invocation = { handler, message, history: firstHistories.get(key) };
    cloud.onInvoke(invocation);
    return invocation;
  }

  function beginSegment(message) {
    const record = { messageId: message.id, body: message.body, eventSourceARN: "segments" };
    return begin(message.id, (fresh) => fresh.invoke("segment", { Records: [record] }), "segment", message);
  }

  /** Answers one call. Returns the invocation as it is afterwards, unless it has ended. */
  async function step(invocation, fault) {
    const { service, command, input } = invocation.history.call;
    let reply = {};
    const [resolve, reject] = [(value) => (reply = { value }), (error) => (reply = { error })];
    // Time plays no part here: a message whose function has crashed may come again at any moment.
    if (command !== "ChangeMessageVisibilityCommand") {
      cloud.answer({ invocation: { ...invocation }, service: cloud[service], command, input, resolve, reject }, fault);
    }
    if (fault) return undefined;
    const history = await invocation.history.after(reply);
    if (history.call) return { ...invocation, history };
    sqs.delete(invocation.message);
  }

  function movesFrom({ running, called, crashesLeft }) {
    const moves = running.flatMap((actor) => [
      { actor, run: () => step(actor) },
      // A crash anywhere else leaves the same behind as one of these, or as no delivery at all.
      ...(crashesLeft > 0 && /Put|Send|Delete/.test(actor.history.call.command)
        ? [{ actor, crashes: 1, run: () => step(actor, "crashAfter") }]
        : []),
    ]);
    const count = (handler) => running.filter((each) => each.handler === handler).length;
    if (called < calls.length && count("api") === 0) {
      moves.push({ calls: 1, run: () => begin(called, (fresh) => fresh.request(...calls[called]), "api") });
    }
    const idle = cloud.queued.filter((message) => !running.some((each) => each.message === message));
    const prompt = idle.filter(({ delay }) => !delay);
    // A delayed message is timed to outlast whatever was running when it was sent.
    const due = prompt.length + running.length > 0 ? prompt : idle;
    return count("segment") < 2 ? [...moves, ...due.map((message) => ({ run: () => beginSegment(message) }))] : moves;
  }

  function digest({ running, last, called, crashesLeft }) {
    const parts = [
      ...[...s3.objects].map(([key, { etag }]) => key + etag),
      ...new Set(
        sqs.messages.map(({ queue, id, delay }) => (queue === "results" ? id.replace(/\d+$/, "") : id + delay)),
      ),
      ...running.map((each) => [each.history.id, each.wasCommitted, preemptions < Infinity && each === last].join()),
    ];
    return md5([...parts.sort(), cloud.queued.length, called, crashesLeft].join());
  }

  async function visit(state, preemptionsLeft) {
    assert.deepEqual(broken, []);
    const key = digest(state);
    if (reached.get(key) >= preemptionsLeft) return;
    reached.set(key, preemptionsLeft);
    const moves = movesFrom(state);
    if (moves.length === 0) return checkEnd(state.crashesLeft < crashes);
    const [objects, messages, sent, audited] = [new Map(s3.objects), sqs.messages, sqs.sent, cloud.audited];
    for (const { actor, run, calls = 0, crashes = 0 } of moves) {
      const left = preemptionsLeft - Number(state.last !== undefined && actor !== state.last);
      if (left < 0) continue;
      [s3.objects, sqs.messages, sqs.sent, cloud.audited] = [new Map(objects), [...messages], new Map(sent), audited];
      const last = await run();
      const running = [...state.running.filter((each) => each !== actor), ...(last ? [last] : [])];
      await visit({ running, last, called: state.called + calls, crashesLeft: state.crashesLeft - crashes }, left);
    }
  }

  await visit({ running: [], last: undefined, called: 0, crashesLeft: crashes }, preemptions);
  return reached.size;
}
