import { mkdirSync } from "node:fs";
import type { ServerUrls } from "../core/input/server-urls.ts";
import type { UserModel } from "../core/library/problem.ts";
import { lockFolder } from "../functions/adapters/folder-lock.ts";
import { folderStore } from "../functions/adapters/folder-store.ts";
import { LocalQueue } from "../functions/adapters/local-queue.ts";
import { memoryStore } from "../functions/adapters/local-store.ts";
import { OsrmServers } from "../functions/adapters/osrm.ts";
import type { Delivery } from "../functions/ports.ts";
import { messageOf } from "../functions/relay/errors.ts";
import { createRelay, type Relay, type RelayEvent, type Settings, systemClock } from "../functions/relay/relay.ts";
import { abandonSegment } from "../functions/relay/segment.ts";
import { blamePath } from "./outputs.ts";

const SETTINGS: Omit<Settings, "reportSeconds" | "storesPlans"> = {
  segmentSeconds: 5,
  minExchangeSeconds: 0.25,
  maxSolveSeconds: Infinity,
  maxSegments: 1_000_000,
  concurrency: Infinity,
  maxJobDollars: Infinity,
  maxDailyDollars: Infinity,
  separatesCallers: false,
  pollSeconds: 0.25,
  // The estimate tells what the job would have cost on the default Lambda.
  memoryMb: 1769,
};

export interface EmbeddedOptions {
  /** Without a folder, jobs are kept in memory. */
  folder?: string;
  models: readonly UserModel[];
  osrm?: ServerUrls;
  reportSeconds: number;
  /** For jobs that are asked about after their models may have changed. */
  storesPlans?: boolean;
  notify(event: RelayEvent): void;
}

export type EmbeddedRelay = Relay & { segments: LocalQueue; osrm: ServerUrls; close(): void };

/** The relay with no AWS. Nobody reads a results queue here: `notify` tells of a job's end. */
export async function openEmbedded(options: EmbeddedOptions): Promise<EmbeddedRelay> {
  const { folder, models, osrm = {}, reportSeconds, storesPlans = false, notify } = options;
  let close = (): void => {};
  if (folder !== undefined) {
    blamePath(folder, "cannot be used as a folder", () => mkdirSync(folder, { recursive: true }));
    close = await lockFolder(folder);
  }
  const store = folder === undefined ? memoryStore() : folderStore(folder);
  const [segments, results] = [new LocalQueue(), { send: async (): Promise<void> => {} }];
  const settings = { ...SETTINGS, reportSeconds, storesPlans };
  return {
    ...createRelay(
      { store, segments, results, roadServers: new OsrmServers(osrm), settings, clock: systemClock, notify },
      models,
    ),
    segments,
    osrm,
    close,
  };
}

/** Runs segments one after another, for ever. Nothing local fails by chance, so a crash is not retried. */
export async function consume(
  relay: EmbeddedRelay,
  run: (delivery: Delivery) => Promise<void>,
  onCrash: (error: unknown) => void,
): Promise<never> {
  for (;;) {
    const delivery = await relay.segments.receive();
    try {
      await run(delivery);
    } catch (error) {
      onCrash(error);
      await abandonSegment(relay, delivery, messageOf(error)).catch(onCrash);
    }
  }
}
