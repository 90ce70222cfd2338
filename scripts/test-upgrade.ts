/** Deploys an earlier release to MiniStack, starts jobs, and updates the stack to this code while they run. */
import { join, resolve } from "node:path";
import { deploy } from "./emulators/deploy.ts";
import { withMiniStack } from "./emulators/ministack.ts";
import { main, run, runEmulatorTests } from "./emulators/processes.ts";

await main(async () => {
  const [clone] = process.argv.slice(2);
  if (!clone) throw new Error("Give the folder of an earlier release's clone, in which `npm ci` has been run.");
  const app = ["--app", `node --import tsx ${JSON.stringify(join(resolve(clone), "infra/app.ts"))}`];
  await withMiniStack(async (client, state) => {
    const outputs = await deploy(client, state, [...app, "--context", "segmentSeconds=1"]);
    // Synthesized beforehand, so that the update takes less time than the jobs.
    const assembly = join(state, "update");
    const synthesis = { CDK_OUTDIR: assembly, CDK_CONTEXT_JSON: JSON.stringify({ segmentSeconds: 1 }) };
    await run(process.execPath, ["--import", "tsx", "infra/app.ts"], { env: { ...client, ...synthesis } });
    const update = { state, flags: ["--app", assembly] };
    const settings = { BATON_OUTPUTS: JSON.stringify(outputs), BATON_UPDATE: JSON.stringify(update) };
    await runEmulatorTests("upgraded", { ...client, ...settings });
  });
});
