import { z } from "zod";
import type { UserModel } from "../../core/library/problem.ts";
import { takeRequest, takeUpload, type UploadEvent } from "../relay/intake.ts";
import { connect, lambdaSurroundings } from "./aws.ts";
import { eachRecord, type QueueHandler } from "./batch.ts";

const recordSchema = z.object({
  eventName: z.string(),
  eventTime: z.string().optional(),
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
  const { relay, setting, telemetry } = connect(models, surroundings);
  return eachRecord(telemetry, async ({ messageId, eventSourceARN, body, attributes }) => {
    const attempt = Number(attributes?.ApproximateReceiveCount ?? 1);
    if (eventSourceARN !== setting("uploadQueueArn")) return takeRequest(relay, { id: messageId, body }, attempt);
    for (const upload of uploadsIn(body)) await takeUpload(relay, upload, attempt);
  });
}

function uploadsIn(body: string): UploadEvent[] {
  return notificationSchema
    .parse(JSON.parse(body))
    .Records.filter(({ eventName }) => eventName.includes("ObjectCreated"))
    .map(({ eventTime, s3: { object } }) => ({
      // Keys come form-encoded: a space is `+`.
      key: new URLSearchParams(`key=${object.key.replaceAll("&", "%26")}`).get("key") as string,
      etag: object.eTag.replaceAll('"', ""),
      version: [object.versionId, object.sequencer, eventTime].join(),
    }));
}
