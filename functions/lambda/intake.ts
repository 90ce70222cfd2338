import { z } from "zod";
import type { UserModel } from "../../core/library/problem.ts";
import { takeRequest, takeUpload, type UploadEvent } from "../relay/intake.ts";
import { connect, lambdaSurroundings } from "./aws.ts";
import { eachRecord, type QueueHandler, type QueueRecord, receiveCount } from "./batch.ts";

/** They grow, so that a passing error costs seconds and an outage does not use up a message's deliveries. */
const RETRY_SECONDS = [5, 20, 60, 180, 720];

const recordSchema = z.object({
  eventName: z.string(),
  eventTime: z.string().optional(),
  userIdentity: z.object({ principalId: z.string().optional() }).optional(),
  s3: z.object({
    object: z.object({
      key: z.string(),
      eTag: z.string().default(""),
      versionId: z.string().nullish(),
      sequencer: z.string().optional(),
    }),
  }),
});

/** `s3:TestEvent` has no records. */
const notificationSchema = z.object({ Records: z.array(recordSchema).default([]) });

export function createHandler(models: readonly UserModel[] = [], surroundings = lambdaSurroundings()): QueueHandler {
  const deployment = connect(models, surroundings);
  const { relay, setting } = deployment;
  return eachRecord(deployment, take, RETRY_SECONDS);

  async function take(record: QueueRecord): Promise<void> {
    const { messageId, eventSourceARN, body, attributes } = record;
    if (eventSourceARN !== setting("uploadQueueArn")) {
      return takeRequest(relay, { id: messageId, body }, receiveCount(record), attributes?.SenderId);
    }
    for (const upload of uploadsIn(body)) await takeUpload(relay, upload, receiveCount(record));
  }
}

function uploadsIn(body: string): UploadEvent[] {
  return notificationSchema
    .parse(JSON.parse(body))
    .Records.filter(({ eventName }) => eventName.includes("ObjectCreated"))
    .map(({ eventTime, userIdentity, s3: { object } }) => ({
      // Keys come form-encoded: a space is `+`.
      key: new URLSearchParams(`key=${object.key.replaceAll("&", "%26")}`).get("key") as string,
      etag: object.eTag.replaceAll('"', ""),
      version: [object.versionId, object.sequencer, eventTime].join(),
      // Sequencers are hexadecimal numbers of any length.
      order: `${(object.sequencer ?? "").toUpperCase().padStart(64, "0")} ${eventTime}`,
      userId: userIdentity?.principalId?.replace(/^AWS:/, ""),
    }));
}
