import { type JobInput, type JobRecord, specOf } from "./job.ts";

/** As release 0.1.0 worded it. A header that was cut short there is too long to mean anything today. */
const UNUSED_COLUMN = /: the column ("(?:[^"\\]|\\.)*") is not used/;

/**
 * What to read for a job, so that its plan means what it did. Today's reader knows more columns than that of release
 * 0.1.0, which stored no version, but warned of each column that it left out.
 */
export function storedInputOf(job: JobRecord): JobInput {
  const { input } = specOf(job);
  if (input.readerVersion !== undefined) return input;
  const headers = job.warnings
    .flatMap((warning): string[] => [JSON.parse(UNUSED_COLUMN.exec(warning)?.[1] ?? '""')])
    .filter((header) => header && !header.endsWith("..."));
  const reading =
    headers.length > 0 ? { columns: Object.fromEntries(headers.map((header) => [header, ""])) } : undefined;
  return { ...input, reading, readerVersion: 1 };
}
