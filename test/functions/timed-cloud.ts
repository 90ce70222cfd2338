import { CALL_SECONDS, Cloud } from "./cloud.ts";

/** SQS holds back a group that has had more than this share of the consumers' time. */
const NOISY_SHARE = 0.1;

/** An account in which a search takes the time that it counts, and only so many segments run at once. */
export class TimedCloud extends Cloud {
  private readonly secondsByGroup = new Map();

  constructor(
    private readonly concurrency: number,
    setup,
  ) {
    super(1, setup);
    this.onInvoke = ({ container }) => {
      container.time = this.sqs.now;
    };
  }

  protected override next() {
    const { sqs } = this;
    const segments = this.running.filter(({ handler }) => handler === "segment");
    const open = this.queued.filter(({ queue }) => queue !== "segments" || segments.length < this.concurrency);
    const dueAt = (choice) => choice.visibleAt ?? choice.invocation.container.time + CALL_SECONDS;
    const choices = [...this.waiting, ...open].sort((a, b) => dueAt(a) - dueAt(b));
    const now = Math.max(sqs.now, dueAt(choices[0]));
    for (const { message } of segments) {
      this.secondsByGroup.set(message.group, (this.secondsByGroup.get(message.group) ?? 0) + now - sqs.now);
    }
    sqs.now = now;
    const choice = choices.find((each) => dueAt(each) <= now && !this.isNoisy(each.group)) ?? choices[0];
    if (choice.invocation) choice.invocation.container.time = now;
    return choice;
  }

  private isNoisy(group) {
    const total = [...this.secondsByGroup.values()].reduce((sum, seconds) => sum + seconds, 0);
    return group !== undefined && this.secondsByGroup.get(group) > NOISY_SHARE * total;
  }
}
