import { deploy } from "./emulators/deploy.ts";
import { withMiniStack } from "./emulators/ministack.ts";
import { main, runEmulatorTests } from "./emulators/processes.ts";
import { withOsrm } from "./osrm/server.ts";

const context = ["segmentSeconds=1", "maxSolveSeconds=120", "models=examples/models/technicians.ts"];
const app = ["--app", "node --import tsx test/emulators/deployed/app.ts"];
const flags = [...app, ...context.flatMap((setting) => ["--context", setting])];

await main(() =>
  withOsrm("car", [], (osrm) =>
    withMiniStack(async (client, state) => {
      const outputs = await deploy(client, state, [...flags, "--context", `osrm=lorry=${osrm}`]);
      await runEmulatorTests("deployed", { ...client, BATON_OUTPUTS: JSON.stringify(outputs) });
    }),
  ),
);
