import { expect, it } from "vitest";
import { auditAtRest } from "./audit.ts";
import { cloudWith, errands, errandsMetadata, holdCall, submitted } from "./jobs.ts";

const tombstoneOf = (id) => `jobs/${id}/job.json`;

it("removes all of an ended job at once, the files that it was read from too, and nothing of another", async () => {
  const cloud = cloudWith({ BATON_SEPARATE_CALLERS: "true" });
  await submitted(cloud);
  await cloud.run();
  const others = cloud.s3.keys("");
  const key = `uploads/${cloud.userId}/monday`;
  cloud.s3.PutObjectCommand({ Key: key, Body: "{}" });
  const request = { key, options: { model: "errands", steps: 9, chains: 2 }, labels: { customer: "Mill" } };
  const { id, path } = await submitted(cloud, request);
  await cloud.run();
  for (const _ of ["call", "retry"]) expect((await cloud.call("DELETE", path)).status).toBe(204);
  expect(cloud.s3.keys("")).toEqual([...others, tombstoneOf(id)].sort());
  expect(Object.keys(cloud.s3.json(tombstoneOf(id)).data)).toEqual(["deleted", "id", "createdAt", "owner"]);
  expect([cloud.results.length, cloud.events.filter(({ type }) => type === "jobDeleted").length]).toEqual([2, 1]);
  for (const [method, end] of [
    ["GET", ""],
    ["GET", "/plan"],
    ["POST", "/cancel"],
    ["POST", "/resume"],
  ]) {
    expect((await cloud.call(method, path + end)).json).toMatchObject({
      status: 404,
      detail: `Job ${id} has been deleted`,
    });
  }
});

it("stops a job in mid-segment, and tells whoever waits that it was cancelled", async () => {
  const cloud = cloudWith();
  const { path } = await submitted(cloud, errands({ time: 600, segment: 600 }));
  await cloud.run(() => cloud.events.some(({ seconds }) => seconds > 3));
  await cloud.call("DELETE", path);
  await cloud.run();
  expect([auditAtRest(cloud), cloud.results[0].status]).toEqual([[], "cancelled"]);
});

it("tells of the end of a job that is still in the queue", async () => {
  const cloud = cloudWith();
  const { path } = await submitted(cloud);
  for (const message of cloud.sqs.messages) message.visibleAt = 1000;
  await cloud.call("DELETE", path);
  expect(cloud.results).toMatchObject([{ status: "cancelled" }]);
});

it.each([
  ["goes on", undefined],
  ["dies", "crashAfter"],
])("removes a checkpoint that a segment writes after the delete, and then %s", async (_, fault) => {
  const cloud = cloudWith();
  const { id, path } = await submitted(cloud);
  const release = await holdCall(cloud, ({ input }) => input.Body && input.Key.includes("/chain-"));
  cloud.sqs.messages = [];
  await cloud.call("DELETE", path);
  release(fault);
  expect(cloud.s3.keys("checkpoints/")).toHaveLength(1);
  await cloud.run(() => !fault && cloud.running.length === 0);
  expect(cloud.s3.keys("")).toEqual([tombstoneOf(id)]);
});

it("is not undone by a repeated event, message or call", async () => {
  const cloud = cloudWith();
  const event = cloud.upload("inbox/day", "{}", errandsMetadata());
  cloud.send("requests", errands());
  const message = { ...cloud.sqs.messages[1] };
  const request = errands(undefined, { idempotencyKey: "monday" });
  await submitted(cloud, request);
  await cloud.run();
  for (const { id } of cloud.records) await cloud.call("DELETE", `/jobs/${id}`);
  cloud.send("uploads", event);
  cloud.sqs.messages.push(message);
  expect((await cloud.call("POST", "/jobs", request)).json).toMatchObject({
    status: 409,
    detail: expect.stringContaining("deleted"),
  });
  await cloud.run();
  expect(cloud.records.map(({ deleted }) => deleted)).toEqual([true, true, true]);
  expect([cloud.s3.keys("").filter((key) => !/job\.json|^jobs\/inbox/.test(key)), cloud.errors]).toEqual([[], []]);
});

it("leaves a later upload to the same key, and its answer", async () => {
  const cloud = cloudWith();
  const upload = async () => {
    const count = cloud.results.length;
    cloud.upload("inbox/day", "{}", errandsMetadata());
    await cloud.run(() => cloud.results.length > count && cloud.running.length === 0);
    return cloud.results.at(-1).id;
  };
  const [first, second] = [await upload(), await upload()];
  await cloud.call("DELETE", `/jobs/${first}`);
  expect([cloud.s3.keys("inbox/"), cloud.s3.json("outbox/day/result.json").id]).toEqual([["inbox/day"], second]);
  await cloud.call("DELETE", `/jobs/${second}`);
  expect([cloud.s3.keys("inbox/"), cloud.s3.keys("outbox/")]).toEqual([[], []]);
  // The last clean-ups of both come after this.
  const third = await upload();
  await cloud.run();
  expect([cloud.s3.keys("inbox/"), cloud.s3.json("outbox/day/result.json").id]).toEqual([["inbox/day"], third]);
});

it("takes its answer out of the outbox while a later upload's job still runs", async () => {
  const cloud = cloudWith();
  cloud.upload("inbox/day", "{}", errandsMetadata());
  await cloud.run();
  cloud.upload("inbox/day", "{}", errandsMetadata({ time: 600 }));
  await cloud.run(() => cloud.records.length === 2);
  await cloud.call("DELETE", `/jobs/${cloud.results[0].id}`);
  expect(cloud.s3.keys("outbox/")).toEqual([]);
});

it("leaves a file that has been replaced since the job read it", async () => {
  const cloud = cloudWith();
  cloud.s3.PutObjectCommand({ Key: "uploads/day", Body: "{}" });
  const { path } = await submitted(cloud, { ...errands(), problem: undefined, key: "uploads/day" });
  cloud.s3.PutObjectCommand({ Key: "uploads/day", Body: "{ }" });
  await cloud.call("DELETE", path);
  expect(cloud.s3.keys("uploads/")).toEqual(["uploads/day"]);
});

it("refuses to resume a job whose problem has expired", async () => {
  const cloud = cloudWith();
  const { id, path } = await submitted(cloud);
  await cloud.run();
  for (const key of cloud.s3.keys(`jobs/${id}/input/`)) cloud.s3.objects.delete(key);
  const { status, json } = await cloud.call("POST", `${path}/resume`, { steps: 1 });
  expect([status, json.detail]).toEqual([409, expect.stringContaining("expired")]);
});
