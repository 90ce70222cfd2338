import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Environment } from "./environment.ts";
import { repository, run } from "./processes.ts";

export type Outputs = Readonly<Record<string, string>>;

/** Runs the real `cdk bootstrap` and `cdk deploy` against an emulator, with `folder` for the CDK's own files. */
export async function deploy(client: Environment, folder: string, extra: readonly string[]): Promise<Outputs> {
  // Away from cdk.json, bootstrapping does not synthesize the app first.
  await cdk(client, folder, folder, ["bootstrap", `aws://000000000000/${client.AWS_REGION}`]);
  return redeploy(client, folder, extra);
}

/** Creates or updates the stack named Baton, in an account that has been bootstrapped. */
export async function redeploy(client: Environment, folder: string, extra: readonly string[]): Promise<Outputs> {
  const outputsFile = join(folder, "outputs.json");
  const files = ["--output", join(folder, "assembly"), "--outputs-file", outputsFile];
  await cdk(client, folder, repository, ["deploy", "--require-approval", "never", ...files, ...extra]);

  const outputs: Outputs = JSON.parse(readFileSync(outputsFile, "utf8")).Baton;
  // The output names the API as AWS would serve it; both emulators serve it under a path.
  const { hostname, pathname } = new URL(outputs.BatonApiUrl);
  const [apiId] = hostname.split(".");
  return { ...outputs, BatonApiUrl: `${client.AWS_ENDPOINT_URL}/_aws/execute-api/${apiId}${pathname}` };
}

function cdk(client: Environment, home: string, cwd: string, args: readonly string[]): Promise<void> {
  const options = { cwd, env: { ...client, CDK_HOME: home } };
  return run(join(repository, "node_modules/.bin/cdk"), [...args, "--no-notices"], options);
}
