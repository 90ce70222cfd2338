import { join } from "node:path";
import { parseArgs } from "node:util";
import { clientEnvironment } from "./emulators/environment.ts";
import { installLambdaNode } from "./emulators/install.ts";
import { withLocalStack } from "./emulators/localstack.ts";
import { main, runEmulatorTests } from "./emulators/processes.ts";

async function test(endpoint: string): Promise<void> {
  const node = join(await installLambdaNode(), "node");
  await runEmulatorTests("localstack", { ...clientEnvironment(endpoint), BATON_LAMBDA_NODE: node });
}

await main(() => {
  const { endpoint } = parseArgs({ options: { endpoint: { type: "string" } } }).values;
  return endpoint ? test(endpoint) : withLocalStack(test);
});
