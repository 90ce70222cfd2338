/** Races of three parties, which chance seldom brings about: one function's write is held back while others go on. */
import { expect, it } from "vitest";
import { auditAtRest } from "./audit.ts";
import { cloudWith, errands, holdCall, submitted } from "./jobs.ts";

const writesJob =
  (part) =>
  ({ input }) =>
    input.Key?.endsWith("job.json") && String(input.Body).includes(part);

async function cancelledJob() {
  const cloud = cloudWith();
  const job = await submitted(cloud, errands({ time: 1 }));
  await cloud.call("POST", `${job.path}/cancel`);
  await cloud.run();
  return { cloud, ...job };
}

it("a slow cancel leaves alone the run that a resume has begun since", async () => {
  const cloud = cloudWith();
  const { path, record } = await submitted(cloud, errands({ time: 1 }));
  cloud.sqs.messages = [];
  cloud.request("POST", `${path}/cancel`);
  const release = await holdCall(cloud, writesJob('"cancelled"'));
  for (const call of ["cancel", "resume"]) await cloud.call("POST", `${path}/${call}`);
  release();
  await cloud.run();
  expect(record()).toMatchObject({ status: "finished", run: 2 });
});

it("a slow announcement does not count for the next run", async () => {
  const cloud = cloudWith();
  const { path } = await submitted(cloud);
  const release = await holdCall(cloud, writesJob('"announced"'));
  await cloud.call("POST", `${path}/resume`, { time: 1 });
  release();
  await cloud.run();
  expect(auditAtRest(cloud)).toEqual([]);
});

it("a slow resume does not begin again the run that another has begun", async () => {
  const { cloud, path, record } = await cancelledJob();
  cloud.request("POST", `${path}/resume`, { time: 2 });
  const release = await holdCall(cloud, writesJob('"run":2'));
  await cloud.call("POST", `${path}/resume`);
  await cloud.run();
  const finished = record();
  release();
  await cloud.run();
  expect(record()).toEqual(finished);
});

it("a resume that dies once it is stored still runs", async () => {
  const { cloud, path, record } = await cancelledJob();
  cloud.fault = (call) => (call.handler === "api" && writesJob('"run":2')(call) ? "crashAfter" : undefined);
  expect((await cloud.call("POST", `${path}/resume`)).status).toBe(502);
  await cloud.run();
  expect(record()).toMatchObject({ status: "finished", run: 2 });
});

it("a slow delete ends the run that a resume has begun since, and tells of that end too", async () => {
  const { cloud, path } = await cancelledJob();
  cloud.request("DELETE", path);
  const release = await holdCall(cloud, writesJob('"deleted"'));
  await cloud.call("POST", `${path}/resume`, { time: 600 });
  release();
  await cloud.run();
  expect([auditAtRest(cloud), cloud.results.at(-1)]).toMatchObject([[], { run: 2, status: "cancelled" }]);
});

it("the last clean-up of a delete that died before its tombstone harms nothing", async () => {
  const { cloud, path, record } = await cancelledJob();
  cloud.fault = (call) => (writesJob('"deleted"')(call) ? "crashBefore" : undefined);
  await cloud.call("DELETE", path);
  await cloud.call("POST", `${path}/resume`);
  await cloud.run();
  expect([auditAtRest(cloud), record().status]).toEqual([[], "finished"]);
});

it("a slow start does not replace the job that its retry has stored", async () => {
  const cloud = cloudWith();
  const request = errands(undefined, { idempotencyKey: "monday" });
  cloud.request("POST", "/jobs", request);
  const release = await holdCall(cloud, writesJob('"queued"'));
  const { record } = await submitted(cloud, request);
  await cloud.run();
  const finished = record();
  release();
  await cloud.run();
  expect(record()).toEqual(finished);
});

it("a chain goes on although other writers keep it from reporting", async () => {
  const cloud = cloudWith();
  const { record } = await submitted(cloud, errands({ time: 1 }));
  cloud.sqs.messages = cloud.sqs.messages.filter(({ delay }) => !delay);
  cloud.fault = (call) => (writesJob('"running"')(call) ? "conflict" : undefined);
  await cloud.run();
  expect([record().status, cloud.errors]).toEqual(["finished", []]);
});
