/** A strip as it is stored: a line of JSON, then its snaps, distances and durations as little-endian 32-bit floats. */

import type { RoadTable } from "../../core/routing/problem/road-profile.ts";
import type { Strip } from "../../core/routing/problem/roads.ts";
import { sha256 } from "../digest.ts";
import type { ObjectStore } from "../ports.ts";
import { keys } from "./keys.ts";
import { DamagedError } from "./stored.ts";

const STRIP_FORMAT_VERSION = 1;

/** The first to be written stands, so that all chains have the same roads even if the server's map changes. */
export async function writeStrip(store: ObjectStore, job: string, strip: Strip, table: RoadTable): Promise<void> {
  const body = Buffer.concat([table.snaps, table.distances, table.durations].map(({ buffer }) => Buffer.from(buffer)));
  const header = JSON.stringify({ formatVersion: STRIP_FORMAT_VERSION, sha256: sha256(body), rows: strip.rows });
  await store.put(keys.strip(job, strip), Buffer.concat([Buffer.from(`${header}\n`), body]), { ifMatch: null });
}

export async function readStrip(store: ObjectStore, job: string, strip: Strip): Promise<RoadTable> {
  const key = keys.strip(job, strip);
  const bytes = (await store.get(key))?.body;
  if (!bytes) throw new DamagedError(key, "has been deleted");
  const start = bytes.indexOf(10) + 1;
  let header: { formatVersion: number; sha256: string; rows: number };
  try {
    header = { ...JSON.parse(new TextDecoder().decode(bytes.subarray(0, start))) };
  } catch {
    throw new DamagedError(key, "is damaged: it has no header");
  }
  if (header.formatVersion > STRIP_FORMAT_VERSION) {
    throw new DamagedError(key, `has format version ${header.formatVersion}, which needs a later release of Baton`);
  }
  // A copy, since floats must begin at a multiple of four bytes.
  const body = new Uint8Array(bytes.subarray(start));
  const { rows } = strip;
  if (header.sha256 !== sha256(body) || header.rows !== rows) {
    throw new DamagedError(key, "is damaged: its checksum does not match");
  }
  const floats = new Float32Array(body.buffer);
  const middle = (rows + floats.length) / 2;
  return {
    snaps: floats.subarray(0, rows),
    distances: floats.subarray(rows, middle),
    durations: floats.subarray(middle),
  };
}
