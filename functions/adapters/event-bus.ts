import { type EventBridgeClient, PutEventsCommand } from "@aws-sdk/client-eventbridge";
import { jobEndedEvent } from "../deployment.ts";
import type { Queue } from "../ports.ts";

/** Publishes each result as an event, with the name of the deployment that it comes from. */
export class EventBus implements Queue {
  constructor(
    private readonly client: EventBridgeClient,
    private readonly bus: string,
    private readonly deployment: string | undefined,
  ) {}

  async send(body: string): Promise<void> {
    const { source: Source, detailType: DetailType } = jobEndedEvent;
    const Detail = JSON.stringify({ ...JSON.parse(body), deployment: this.deployment });
    const { Entries } = await this.client.send(
      new PutEventsCommand({ Entries: [{ EventBusName: this.bus, Source, DetailType, Detail }] }),
    );
    // EventBridge answers 200 for an entry that it did not take.
    const { ErrorCode, ErrorMessage } = Entries?.[0] ?? {};
    if (ErrorCode) throw new Error(`EventBridge did not take the event: ${ErrorCode}: ${ErrorMessage}`);
  }
}
