import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import { buffer } from "node:stream/consumers";
import { InputError } from "../core/input/input-error.ts";
import { MAX_FILE_BYTES } from "../core/input/limits.ts";

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file",
  ENOTDIR: "there is no such file",
  EISDIR: "this is a folder, not a file",
  EACCES: "permission to read it is denied",
};

export async function readInputFile(path: string): Promise<Uint8Array> {
  try {
    if ((await stat(path)).size <= MAX_FILE_BYTES) {
      // A pipe has no size, so the read is bounded too.
      const bytes = await buffer(createReadStream(path, { end: MAX_FILE_BYTES, highWaterMark: 1 << 20 }));
      if (bytes.length <= MAX_FILE_BYTES) return bytes;
    }
  } catch (error) {
    const { code = "", message } = error as NodeJS.ErrnoException;
    throw new InputError(`${path}: ${CAUSES[code] ?? message}`);
  }
  throw new InputError(`${path}: the file is larger than the limit of ${MAX_FILE_BYTES / 2 ** 20} MB`);
}
