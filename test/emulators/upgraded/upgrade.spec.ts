import { GetObjectCommand, PutObjectCommand } from "@aws-sdk/client-s3";
import { ListQueuesCommand } from "@aws-sdk/client-sqs";
import { expect, test } from "vitest";
import { BatonClient } from "../../../functions/client/index.ts";
import { redeploy } from "../../../scripts/emulators/deploy.ts";
import { eventually, s3, sqs } from "../aws.ts";
import { routingProblem, shopProblem } from "../problems.ts";

const outputs = JSON.parse(process.env.BATON_OUTPUTS);
const { state, flags } = JSON.parse(process.env.BATON_UPDATE);
const Bucket = outputs.BatonBucketName;
const client = new BatonClient({ url: outputs.BatonApiUrl, region: process.env.AWS_REGION });
const queues = async () => (await sqs.send(new ListQueuesCommand())).QueueUrls.sort();
const [routing, shop] = [routingProblem(80, 1), shopProblem(20, 1)];

/** Solve time, which must outlast the update. */
const SECONDS = 75;

test("jobs in mid-run finish on the new code, in the same bucket and queues", { timeout: 900_000 }, async () => {
  const Metadata = { "baton-time": `${SECONDS}` };
  await s3.send(new PutObjectCommand({ Bucket, Key: "inbox/day.vrp", Body: routing.text, Metadata }));
  await client.submit({ problem: shop.text, options: { time: SECONDS, chains: 2 } });
  const running = await eventually(async () => {
    const { jobs } = await client.list();
    expect(jobs.filter(({ segments }) => segments > 2)).toHaveLength(2);
    return jobs;
  });
  const before = await queues();

  expect(await redeploy(process.env, state, flags)).toEqual(outputs);
  expect(await queues()).toEqual(before);
  // Only the new code knows this filter.
  expect((await client.list({ status: "running" })).jobs).toHaveLength(2);

  for (const { id, model } of running) {
    const problem = model === "routing" ? routing : shop;
    const job = await client.wait(id);
    const cost = problem.check(await client.plan(id, problem.format));
    expect(job).toMatchObject({ status: "finished", run: 1, warnings: [], score: { hard: 0, soft: -cost } });
    // Only the new code stores this.
    await eventually(() => s3.send(new GetObjectCommand({ Bucket, Key: `jobs/${id}/plans/1/result.json` })));
  }
  await eventually(() => s3.send(new GetObjectCommand({ Bucket, Key: "outbox/day.vrp/result.json" })));
});
