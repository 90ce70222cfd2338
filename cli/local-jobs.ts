import { availableParallelism } from "node:os";
import { createApi } from "../functions/api/app.ts";
import { listJobs } from "../functions/relay/listing.ts";
import type { RelayEvent } from "../functions/relay/relay.ts";
import { recoverJob } from "../functions/relay/segment.ts";
import { consume, openEmbedded } from "./embedded.ts";
import { LocalLinks } from "./local-links.ts";
import { loadModels } from "./model-file.ts";
import { type OsrmFlag, readOsrmFlag } from "./osrm-flag.ts";
import type { Jobs } from "./server.ts";
import { SegmentThread } from "./thread.ts";

export interface LocalFlags extends OsrmFlag {
  threads?: number;
  state?: string;
  model?: string[];
}

/** The deployed API, with threads in the place of Lambda and two routes in that of S3's presigned links. */
export async function openLocalJobs(flags: LocalFlags): Promise<Jobs> {
  const { threads: count = availableParallelism(), state, model: modelFiles = [] } = flags;
  const osrm = readOsrmFlag(flags);
  const models = await loadModels(modelFiles);
  const relay = await openEmbedded({ folder: state, models, osrm, reportSeconds: 1, storesPlans: true, notify: log });
  for (
    let page = await listJobs(relay, { limit: 100 });
    ;
    page = await listJobs(relay, { limit: 100, cursor: page.cursor })
  ) {
    for (const job of page.jobs) await recoverJob(relay, job);
    if (!page.cursor) break;
  }

  const links = new LocalLinks({
    put: (key, bytes) => relay.store.put(key, bytes),
    get: async (key) => (await relay.store.get(key))?.body,
  });
  let threads: SegmentThread[] = [];
  return {
    place: state ?? "memory",
    answer: links.serve((origin) => createApi({ relay, links: links.at(origin) }, (error) => console.error(error))),
    work() {
      threads = Array.from({ length: count }, () => new SegmentThread(relay, modelFiles));
      return threads.map((thread) => consume(relay, (delivery) => thread.run(delivery), console.error));
    },
    async close() {
      await Promise.all(threads.map((thread) => thread.stop()));
      relay.close();
    },
  };
}

function log(event: RelayEvent): void {
  if (event.type === "jobStarted") console.error(`${event.job} started`);
  if (event.type === "jobResumed") console.error(`${event.job} resumed`);
  if (event.type === "jobDeleted") console.error(`${event.job} deleted`);
  if (event.type === "jobEnded") console.error(`${event.job} ${event.status}: ${event.error ?? event.stopReason}`);
}
