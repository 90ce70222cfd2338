import { devNull } from "node:os";
import { delimiter } from "node:path";

export type Environment = Readonly<Record<string, string>>;

/** Built from nothing, so that no profile, token or proxy of the user's reaches an emulator or its clients. */
export function cleanEnvironment(firstOnPath?: string): Environment {
  const inherited = ["HOME", "TMPDIR", "TERM", "CI", "NO_COLOR"].filter((name) => name in process.env);
  return {
    ...Object.fromEntries(inherited.map((name) => [name, String(process.env[name])])),
    PATH: [firstOnPath, process.env.PATH].filter(Boolean).join(delimiter),
    AWS_ACCESS_KEY_ID: "test",
    AWS_SECRET_ACCESS_KEY: "test",
    AWS_REGION: "us-east-1",
    AWS_DEFAULT_REGION: "us-east-1",
    AWS_CONFIG_FILE: devNull,
    AWS_SHARED_CREDENTIALS_FILE: devNull,
    AWS_EC2_METADATA_DISABLED: "true",
    AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED: "true",
    CDK_DISABLE_CLI_TELEMETRY: "true",
    CDK_DISABLE_VERSION_CHECK: "true",
    CDK_S3_FORCE_PATH_STYLE: "true",
  };
}

/** Sends every AWS call of a process to the emulator at `endpoint`. */
export function clientEnvironment(endpoint: string): Environment {
  return { ...cleanEnvironment(), AWS_ENDPOINT_URL: endpoint, AWS_ENDPOINT_URL_S3: endpoint };
}
