import { EventBridgeClient } from "@aws-sdk/client-eventbridge";
import { S3Client } from "@aws-sdk/client-s3";
import { SQSClient } from "@aws-sdk/client-sqs";
import { parseServerUrls } from "../../core/input/server-urls.ts";
import { checkedModel } from "../../core/library/definition-checks.ts";
import type { UserModel } from "../../core/library/problem.ts";
import { EventBus } from "../adapters/event-bus.ts";
import { OsrmServers } from "../adapters/osrm.ts";
import { S3Store } from "../adapters/s3-store.ts";
import { SqsQueue } from "../adapters/sqs-queue.ts";
import { environmentNames } from "../deployment.ts";
import type { Queue } from "../ports.ts";
import { defaultCostLimits } from "../relay/dollars.ts";
import { type Clock, createRelay, type Relay, type Settings, systemClock } from "../relay/relay.ts";
import { LAMBDA_EXCHANGE_SECONDS } from "../relay/segment-length.ts";
import { powertoolsTelemetry, type Telemetry } from "./telemetry.ts";

/** What a handler finds around it. The fault run replaces each part. */
export interface Surroundings {
  s3: S3Client;
  sqs: SQSClient;
  eventBridge: EventBridgeClient;
  environment: Record<string, string | undefined>;
  clock: Clock;
  telemetry: Telemetry;
}

export interface Deployment extends Surroundings {
  relay: Relay;
  setting(name: keyof typeof environmentNames): string;
}

type OptionalSetting = (name: keyof typeof environmentNames) => string | undefined;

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
  const eventBridge = new EventBridgeClient({ requestHandler });
  const telemetry = powertoolsTelemetry(process.env[environmentNames.name]);
  return { s3, sqs, eventBridge, environment: process.env, clock: systemClock, telemetry };
}

export function connect(models: readonly UserModel[], surroundings: Surroundings): Deployment {
  const { s3, sqs, eventBridge, environment, clock, telemetry } = surroundings;
  const optional: OptionalSetting = (name) => environment[environmentNames[name]] || undefined;
  const setting: Deployment["setting"] = (name) => {
    const value = optional(name);
    if (!value) throw new Error(`The environment variable ${environmentNames[name]} is not set`);
    return value;
  };
  const results: Queue[] = [new SqsQueue(sqs, setting("resultsQueueUrl"))];
  const bus = optional("eventBus");
  if (bus) results.push(new EventBus(eventBridge, bus, optional("name")));
  const osrm = parseServerUrls(optional("osrm")?.match(/\S+/g) ?? [], environmentNames.osrm);
  const parts = {
    store: new S3Store(s3, setting("bucket")),
    segments: new SqsQueue(sqs, setting("segmentQueueUrl")),
    results: {
      async send(body: string): Promise<void> {
        for (const queue of results) await queue.send(body);
      },
    },
    roadServers: new OsrmServers(osrm, clock.sleep),
    clock,
    notify: telemetry.notify,
    settings: settingsOf(setting, optional),
  };
  const checked = models.map((model, at) => checkedModel(model, models.slice(0, at), `models[${at}]`));
  return { ...surroundings, setting, relay: createRelay(parts, checked) };
}

function settingsOf(setting: Deployment["setting"], optional: OptionalSetting): Settings {
  const stack = {
    maxSolveSeconds: Number(setting("maxSolveSeconds")),
    memoryMb: Number(setting("memoryMb")),
    concurrency: Number(optional("concurrency") ?? Infinity),
  };
  const defaults = defaultCostLimits(stack);
  return {
    ...stack,
    segmentSeconds: Number(setting("segmentSeconds")),
    maxJobDollars: Number(optional("maxJobDollars") ?? defaults.maxJobDollars),
    maxDailyDollars: Number(optional("maxDailyDollars") ?? defaults.maxDailyDollars),
    separatesCallers: optional("separateCallers") === "true",
    storesPlans: true,
    minExchangeSeconds: LAMBDA_EXCHANGE_SECONDS,
    maxSegments: 10_000,
    pollSeconds: 2,
    reportSeconds: 6,
  };
}
