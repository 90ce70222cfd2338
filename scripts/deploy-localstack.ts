import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { deploy } from "./emulators/deploy.ts";
import { clientEnvironment } from "./emulators/environment.ts";
import { cache } from "./emulators/install.ts";
import { main, run } from "./emulators/processes.ts";

// Starts compose.yaml's LocalStack and deploys the stack to it. Arguments go to `cdk deploy`.
await main(async () => {
  await run("docker", ["compose", "up", "--detach", "--wait"]);
  const folder = join(cache, "compose");
  mkdirSync(folder, { recursive: true });
  console.log(
    JSON.stringify(await deploy(clientEnvironment("http://127.0.0.1:4566"), folder, process.argv.slice(2)), null, 2),
  );
});
