/** Where `check` gets its roads from. */
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { InputError } from "../core/input/input-error.ts";
import type { RoadSource } from "../core/library/check-plan.ts";
import type { NamedFile } from "../core/library/read-plan.ts";
import { type Reading, readingIn } from "../core/library/reading.ts";
import { folderStore } from "../functions/adapters/folder-store.ts";
import { OsrmServers } from "../functions/adapters/osrm.ts";
import { sha256 } from "../functions/digest.ts";
import type { JobRecord } from "../functions/relay/job.ts";
import { jobIdOf, keys } from "../functions/relay/keys.ts";
import { lacksRoads } from "../functions/relay/roads.ts";
import { DamagedError, readStored } from "../functions/relay/stored.ts";
import { readStrip } from "../functions/relay/strips.ts";
import { type OsrmFlag, readOsrmFlag } from "./osrm-flag.ts";
import { ProgressLine } from "./progress.ts";

export function fetchedRoads(flags: OsrmFlag): RoadSource {
  const servers = new OsrmServers(readOsrmFlag(flags));
  const line = new ProgressLine();
  return {
    servers: servers.names,
    load: (roads) =>
      roads
        .load((strip) => {
          line.showRoads(roads.strips.indexOf(strip) / roads.strips.length);
          return roads.fetch(servers, strip);
        })
        .finally(() => line.clear()),
  };
}

/** Those that `solve --state` has stored. The problem must be read as it was then, since its places are their rows. */
export async function storedRoads(folder: string, problem: NamedFile, reading: Reading): Promise<RoadSource> {
  const [store, id] = [folderStore(folder), jobIdOf("command")];
  const blame = (error: unknown): never => {
    throw error instanceof DamagedError ? new InputError(`${join(folder, error.key)} ${error.reason}`) : error;
  };
  const job = (await readStored<JobRecord>(store, keys.job(id)).catch(blame))?.data;
  if (!job?.spec) throw new InputError(`${folder}: holds no job of baton solve`);
  const { input } = job.spec;
  if (input.problem.sha256 !== sha256(problem.bytes) || !isDeepStrictEqual(input.reading, readingIn(reading))) {
    throw new InputError(`${folder}: holds a job with another problem, or one that was read with other flags`);
  }
  if (lacksRoads(job))
    throw new InputError(`${folder}: its job has not fetched all its roads; solve goes on with that`);
  return {
    servers: input.servers ?? [],
    load: (roads) => roads.load((strip) => readStrip(store, id, strip)).catch(blame),
  };
}
