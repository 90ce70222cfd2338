import { S3Client } from "@aws-sdk/client-s3";
import { SQSClient } from "@aws-sdk/client-sqs";
import { checkedModel } from "../../core/library/definition-checks.ts";
import type { UserModel } from "../../core/library/problem.ts";
import { S3Store } from "../adapters/s3-store.ts";
import { SqsQueue } from "../adapters/sqs-queue.ts";
import { environmentNames } from "../deployment.ts";
import { LAMBDA_MEETING_SECONDS } from "../relay/boxes.ts";
import { type Clock, createRelay, type Relay, systemClock } from "../relay/relay.ts";
import { powertoolsTelemetry, type Telemetry } from "./telemetry.ts";

/** What a handler finds around it. The fault run replaces each part. */
export interface Surroundings {
  s3: S3Client;
  sqs: SQSClient;
  environment: Record<string, string | undefined>;
  clock: Clock;
  telemetry: Telemetry;
}

export interface Deployment extends Surroundings {
  relay: Relay;
  setting(name: keyof typeof environmentNames): string;
}

export function lambdaSurroundings(): Surroundings {
  // By default the SDK waits for ever, and a hung call would use up a segment.
  const requestHandler = { connectionTimeout: 3000, socketTimeout: 10_000 };
  const s3 = new S3Client({
    requestHandler,
    forcePathStyle: Boolean(process.env.AWS_ENDPOINT_URL),
    // Otherwise a presigned PUT carries the checksum of an empty body.
    requestChecksumCalculation: "WHEN_REQUIRED",
  });
  const sqs = new SQSClient({ requestHandler });
  return { s3, sqs, environment: process.env, clock: systemClock, telemetry: powertoolsTelemetry() };
}

export function connect(models: readonly UserModel[], surroundings: Surroundings): Deployment {
  const { s3, sqs, environment, clock, telemetry } = surroundings;
  const setting: Deployment["setting"] = (name) => {
    const value = environment[environmentNames[name]];
    if (!value) throw new Error(`The environment variable ${environmentNames[name]} is not set`);
    return value;
  };
  const parts = {
    store: new S3Store(s3, setting("bucket")),
    segments: new SqsQueue(sqs, setting("segmentQueueUrl")),
    results: new SqsQueue(sqs, setting("resultsQueueUrl")),
    clock,
    notify: telemetry.notify,
    settings: {
      segmentSeconds: Number(setting("segmentSeconds")),
      maxSolveSeconds: Number(setting("maxSolveSeconds")),
      memoryMb: Number(setting("memoryMb")),
      minMeetingSeconds: LAMBDA_MEETING_SECONDS,
      maxSegments: 10_000,
      pollSeconds: 2,
      reportSeconds: 6,
    },
  };
  const checked = models.map((model, at) => checkedModel(model, models.slice(0, at), `models[${at}]`));
  return { ...surroundings, setting, relay: createRelay(parts, checked) };
}
