import { fork } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { PutBucketNotificationConfigurationCommand, PutObjectCommand } from "@aws-sdk/client-s3";
import { afterAll, expect, onTestFinished } from "vitest";
import { createHandler } from "../../../functions/lambda/api.ts";
import { lambdaSurroundings } from "../../../functions/lambda/aws.ts";
import { bundleHandler } from "../../../infra/bundle.ts";
import { s3 } from "../aws.ts";
import { createBucket, createQueue } from "./resources.ts";

const folder = mkdtempSync(join(tmpdir(), "baton-bundles-"));
const bundles = {};
afterAll(() => rmSync(folder, { recursive: true, maxRetries: 5 }));

/** The deployed stack's bucket and queues for one test, with processes in place of its Lambdas. */
export async function createStack({ visibilitySeconds = 5, maxReceiveCount = 5 } = {}) {
  const bucket = await createBucket();
  const VisibilityTimeout = String(visibilitySeconds);
  const deadSegments = await createQueue({ VisibilityTimeout });
  const RedrivePolicy = JSON.stringify({ deadLetterTargetArn: deadSegments.arn, maxReceiveCount });
  const queues = {
    deadSegments,
    segments: await createQueue({ VisibilityTimeout, RedrivePolicy }),
    uploads: await createQueue({ VisibilityTimeout }),
    results: await createQueue(),
  };
  const Filter = { Key: { FilterRules: [{ Name: "prefix", Value: "inbox/" }] } };
  const QueueConfigurations = [{ QueueArn: queues.uploads.arn, Events: ["s3:ObjectCreated:*"], Filter }];
  await s3.send(
    new PutBucketNotificationConfigurationCommand({
      Bucket: bucket,
      NotificationConfiguration: { QueueConfigurations },
    }),
  );
  const environment = {
    ...process.env,
    BATON_BUCKET: bucket,
    BATON_SEGMENT_QUEUE_URL: queues.segments.url,
    BATON_RESULTS_QUEUE_URL: queues.results.url,
    BATON_UPLOAD_QUEUE_ARN: queues.uploads.arn,
    BATON_SEGMENT_SECONDS: "2",
    BATON_MAX_SOLVE_SECONDS: "600",
    BATON_TIMEOUT_SECONDS: "3",
    BATON_MEMORY_MB: "1769",
    POWERTOOLS_LOG_LEVEL: "ERROR",
  };

  const sources = { segment: queues.segments, intake: queues.uploads, "dead-letter": deadSegments };
  const workers = [];
  onTestFinished(() => {
    for (const worker of workers) worker.kill("SIGKILL");
  });

  /** Runs a handler's bundle on Lambda's version of Node. */
  function start(name) {
    bundles[name] ??= bundleHandler(name, [], join(folder, name));
    const worker = fork(join(import.meta.dirname, "worker.ts"), [bundles[name], sources[name].url, sources[name].arn], {
      execPath: process.env.BATON_LAMBDA_NODE,
      execArgv: [],
      env: environment,
      stdio: ["ignore", "ignore", "inherit", "ipc"],
    });
    worker.on("message", (state) => Object.assign(worker, { busy: state === "busy" }));
    workers.push(worker);
    return worker;
  }

  function upload(key, { text }, options) {
    const Metadata = Object.fromEntries(Object.entries(options).map(([name, value]) => [`baton-${name}`, `${value}`]));
    return s3.send(new PutObjectCommand({ Bucket: bucket, Key: `inbox/${key}`, Body: text, Metadata }));
  }

  const telemetry = { notify() {}, error: console.error };
  const api = createHandler([], { ...lambdaSurroundings(), environment, telemetry });
  async function call(httpMethod, path, { query, json } = {}) {
    const reply = await api({ httpMethod, path, queryStringParameters: query, body: JSON.stringify(json) });
    expect(reply.statusCode, reply.body).toBeLessThan(300);
    return query?.format ? reply.body : JSON.parse(reply.body);
  }

  return { bucket, queues, start, upload, call };
}
