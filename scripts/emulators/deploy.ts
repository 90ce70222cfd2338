import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Environment } from "./environment.ts";
import { repository, run } from "./processes.ts";

export type Outputs = Readonly<Record<string, string>>;

/** Runs the real `cdk bootstrap` and `cdk deploy` against an emulator, with `folder` for the CDK's own files. */
export async function deploy(client: Environment, folder: string, extra: readonly string[]): Promise<Outputs> {
  const outputsFile = join(folder, "outputs.json");
  const cdk = (cwd: string, ...args: string[]): Promise<void> =>
    run(join(repository, "node_modules/.bin/cdk"), [...args, "--no-notices"], {
      cwd,
      env: { ...client, CDK_HOME: folder },
    });
  // Away from cdk.json, bootstrapping does not synthesize the app first.
  await cdk(folder, "bootstrap", `aws://000000000000/${client.AWS_REGION}`);
  const files = ["--output", join(folder, "assembly"), "--outputs-file", outputsFile];
  await cdk(repository, "deploy", "--require-approval", "never", ...files, ...extra);

  const outputs: Outputs = JSON.parse(readFileSync(outputsFile, "utf8")).Baton;
  // The output names the API as AWS would serve it; both emulators serve it under a path.
  const { hostname, pathname } = new URL(outputs.BatonApiUrl);
  const [apiId] = hostname.split(".");
  return { ...outputs, BatonApiUrl: `${client.AWS_ENDPOINT_URL}/_aws/execute-api/${apiId}${pathname}` };
}
