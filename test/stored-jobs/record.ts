/** Records the set of this version of the package. Those of earlier releases stay as they are, for ever. */
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { FORMAT_VERSION } from "../../functions/relay/stored.ts";
import manifest from "../../package.json" with { type: "json" };
import { FIXTURES, recordJobs } from "./jobs.ts";

const folder = join(FIXTURES, `format-${FORMAT_VERSION}`, manifest.version);
const stages = await recordJobs();
rmSync(folder, { recursive: true, force: true });
for (const [stage, { objects, views }] of Object.entries(stages)) {
  // A report is large, and Baton never reads one back.
  for (const [key, body] of Object.entries(objects).filter(([key]) => !key.endsWith(".html"))) {
    mkdirSync(dirname(join(folder, stage, key)), { recursive: true });
    writeFileSync(join(folder, stage, key), body);
  }
  writeFileSync(join(folder, `${stage}.json`), `${JSON.stringify(views, null, 2)}\n`);
}
console.log(`Recorded ${folder}`);
