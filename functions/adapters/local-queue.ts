import { randomUUID } from "node:crypto";
import type { Delivery, Queue, SendOptions } from "../ports.ts";

/** A queue in the process. Its messages die with it, and `recoverJob` sends them again from what is stored. */
export class LocalQueue implements Queue {
  private readonly waiting: Delivery[] = [];
  private readonly receivers: ((delivery: Delivery) => void)[] = [];

  async send(body: string, { delaySeconds = 0 }: SendOptions = {}): Promise<void> {
    const delivery = { id: randomUUID(), body };
    if (delaySeconds > 0) setTimeout(() => this.deliver(delivery), delaySeconds * 1000).unref();
    else this.deliver(delivery);
  }

  async receive(): Promise<Delivery> {
    return this.waiting.shift() ?? new Promise((resolve) => this.receivers.push(resolve));
  }

  private deliver(delivery: Delivery): void {
    const receiver = this.receivers.shift();
    if (receiver) receiver(delivery);
    else this.waiting.push(delivery);
  }
}
