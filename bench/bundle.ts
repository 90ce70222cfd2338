/** The size of each Lambda's bundle, and how long a new process on Lambda's Node takes to load it. */
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { environmentNames } from "../functions/deployment.ts";
import { bundleHandler, handlerNames } from "../infra/bundle.ts";
import { clientEnvironment } from "../scripts/emulators/environment.ts";
import { installLambdaNode } from "../scripts/emulators/install.ts";

const RUNS = 11;
const node = join(await installLambdaNode(), "node");
// Loading makes the handler and its clients, which call nothing yet. So any setting will do.
const settings = Object.fromEntries(Object.values(environmentNames).map((name) => [name, "1"]));
const env = { ...clientEnvironment("http://127.0.0.1:9"), ...settings };

function loadMilliseconds(bundle: string): number {
  const script = `const start = performance.now();
    await import(${JSON.stringify(pathToFileURL(bundle))});
    console.log(String(performance.now() - start));`;
  return Number(execFileSync(node, ["--input-type=module", "--eval", script], { env, encoding: "utf8" }));
}

const folder = mkdtempSync(join(tmpdir(), "baton-bundles-"));
try {
  const rows = handlerNames.map((name) => {
    const bundle = bundleHandler(name, [], join(folder, name));
    const times = Array.from({ length: RUNS }, () => Math.round(loadMilliseconds(bundle))).sort((a, b) => a - b);
    const megabytes = Number((statSync(bundle).size / 1e6).toFixed(2));
    return [name, { MB: megabytes, "median load, ms": times[RUNS >> 1], "slowest load, ms": times.at(-1) }];
  });
  console.table(Object.fromEntries(rows));
} finally {
  rmSync(folder, { recursive: true });
}
