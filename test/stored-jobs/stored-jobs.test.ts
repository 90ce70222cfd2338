import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { compareScores } from "../../core/engine/variables/score.ts";
import { folderStore } from "../../functions/adapters/folder-store.ts";
import { findJob, resumeJob } from "../../functions/relay/control.ts";
import { updateJob } from "../../functions/relay/job.ts";
import { listJobs } from "../../functions/relay/listing.ts";
import { recoverJob } from "../../functions/relay/segment.ts";
import { FORMAT_VERSION, readStored, writeStored } from "../../functions/relay/stored.ts";
import { FIXTURES, openJobs, recordJobs, viewOf } from "./jobs.ts";

async function readStage(folder, stage) {
  const store = folderStore(join(folder, stage));
  const objects = {};
  for (const key of await store.list("", { limit: Infinity })) objects[key] = (await store.get(key)).body;
  return { objects, views: JSON.parse(readFileSync(join(folder, `${stage}.json`), "utf8")) };
}

// A recorded set's search part may be another engine's by now. Today's is always usable.
const today = await recordJobs();
const sets = [{ set: "today", ...today }];
for (const format of readdirSync(FIXTURES)) {
  for (const release of readdirSync(join(FIXTURES, format))) {
    const folder = join(FIXTURES, format, release);
    const [running, finished] = [await readStage(folder, "running"), await readStage(folder, "finished")];
    sets.push({ set: `${format}/${release}`, running, finished });
  }
}

const without = (objects, prefix) =>
  Object.fromEntries(Object.entries(objects).filter(([key]) => !key.startsWith(prefix)));

const checkpointFates = {
  "as they were stored": openJobs,
  "with a search part that must be rebuilt": async (objects) => {
    const opened = await openJobs(objects);
    const { store } = opened.relay;
    for (const key of await store.list("checkpoints/", { limit: Infinity })) {
      const { data } = await readStored(store, key);
      const search = { engineVersion: 1000, state: "of another engine" };
      await writeStored(store, key, data.snapshot ? { ...data, snapshot: { ...data.snapshot, search } } : search);
    }
    return opened;
  },
  expired: (objects) => openJobs(without(objects, "checkpoints/")),
};

async function expectContinued(relay, before, steps) {
  const { summary, cost } = await viewOf(relay, before.summary.id);
  expect(summary, before.summary.name).toMatchObject({ status: "finished", stopReason: "stepLimit", steps });
  expect((await findJob(relay, summary.id)).warnings.join()).not.toMatch(/failed|damaged/);
  expect(compareScores(summary.score, before.summary.score)).toBeGreaterThanOrEqual(0);
  // The cost is worked out afresh from the plan, so this fails if the lists have come to mean something else.
  expect(cost).toBeCloseTo(-summary.score.soft, 2);
}

it("has a recorded set of today's format", () => {
  expect(sets.map(({ set }) => set).join()).toContain(`format-${FORMAT_VERSION}/`);
});

describe.each(sets)("the jobs of $set", ({ running, finished }) => {
  it("are listed, and give the plans that they gave", async () => {
    for (const { objects, views } of [running, finished]) {
      const { relay } = await openJobs(objects);
      const { jobs } = await listJobs(relay, { limit: 100 });
      expect(jobs.map(({ name }) => name).sort()).toEqual(Object.keys(views).sort());
      for (const { id, name } of jobs) expect(await viewOf(relay, id)).toMatchObject(views[name]);
    }
  });

  describe.each(Object.entries(checkpointFates))("and checkpoints %s", (_, open) => {
    it("go on from mid-run to their limits", async () => {
      const { relay, run } = await open(running.objects);
      for (const [name, before] of Object.entries(running.views)) {
        await recoverJob(relay, await findJob(relay, before.summary.id));
        await run();
        await expectContinued(relay, before, finished.views[name].summary.steps);
      }
    });

    it("can be resumed once finished", async () => {
      const { relay, run } = await open(finished.objects);
      for (const before of Object.values(finished.views)) {
        const { id, steps, chains } = before.summary;
        await resumeJob(relay, id, { steps: 10 });
        await run();
        await expectContinued(relay, before, steps + 10 * chains);
      }
    });
  });
});

it("scores a best plan afresh that another engine priced too low", async () => {
  const { running, finished } = sets.find(({ set }) => set === "format-1/0.1.0");
  const name = "routing, two chains";
  const { id } = running.views[name].summary;
  const { relay, run } = await openJobs(running.objects);
  const flattered = { hard: 0, soft: -1 };
  await updateJob(relay, id, (job) => ({ ...job, best: { ...job.best, score: flattered } }));
  for (const key of await relay.store.list(`checkpoints/${id}/chain`, { limit: Infinity })) {
    const { data } = await readStored(relay.store, key);
    data.snapshot.durable.best.score = flattered;
    await writeStored(relay.store, key, data);
  }
  await recoverJob(relay, await findJob(relay, id));
  await run();
  await expectContinued(relay, running.views[name], finished.views[name].summary.steps);
});

it("gives each stored object but the frozen inputs and the empty index entries a version", () => {
  const own = Object.entries(today.running.objects).filter(([key]) => !/\/(input|index)\//.test(key));
  expect(new Set(own.map(([key]) => /(\w+)(-\d+)?\.json$/.exec(key)[1]))).toEqual(new Set(["job", "chain", "share"]));
  for (const [, body] of own) expect(JSON.parse(body).formatVersion).toBe(FORMAT_VERSION);
});

describe("an object of a later format", () => {
  const { id } = today.running.views["routing, two chains"].summary;
  const later = `has format version ${FORMAT_VERSION + 1}, which needs a later release of Baton`;
  const openWithLater = (...keys) => {
    const body = JSON.stringify({ formatVersion: FORMAT_VERSION + 1, layout: "unknown today" });
    return openJobs({ ...today.running.objects, ...Object.fromEntries(keys.map((key) => [key, body])) });
  };
  const continued = async ({ relay, run }, job = id) => {
    await recoverJob(relay, await findJob(relay, job));
    await run();
    return findJob(relay, job);
  };

  it("is named when it is the job", async () => {
    const { relay } = await openWithLater(`jobs/${id}/job.json`);
    await expect(findJob(relay, id)).rejects.toThrow(`jobs/${id}/job.json ${later}`);
  });

  it("fails its chain when it is a checkpoint", async () => {
    const lone = today.running.views.routing.summary.id;
    const job = await continued(await openWithLater(`checkpoints/${lone}/chain-0.json`), lone);
    expect(job).toMatchObject({ status: "failed", error: expect.stringContaining(later) });
  });

  it("is done without when it is a share", async () => {
    const job = await continued(await openWithLater(...[0, 1].map((chain) => `checkpoints/${id}/share-${chain}.json`)));
    expect(job).toMatchObject({ status: "finished", warnings: [] });
  });
});
