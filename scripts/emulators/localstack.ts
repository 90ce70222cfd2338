import { fileURLToPath } from "node:url";
import { cleanEnvironment } from "./environment.ts";
import { installFromPyPI } from "./install.ts";
import { type Launch, loopback, withServer } from "./server.ts";

/** The last release that needs no account. It gets no more fixes, so its dependencies are held where they work. */
const version = "4.14.0";
const constraints = fileURLToPath(new URL("localstack-constraints.txt", import.meta.url));

/** Serves S3 and SQS while `use` runs. Without Docker, LocalStack cannot run Lambdas. */
export function withLocalStack(use: (endpoint: string) => Promise<void>): Promise<void> {
  return withServer("localstack", prepare, (port) => use(`http://${loopback}:${port}`));
}

async function prepare(port: number, state: string): Promise<Launch> {
  const python = await installFromPyPI("localstack-core[runtime]", version, constraints);
  return {
    command: [python, "-m", "localstack.runtime.main"],
    environment: {
      ...cleanEnvironment(),
      GATEWAY_LISTEN: `${loopback}:${port}`,
      LOCALSTACK_HOST: `${loopback}:${port}`,
      FILESYSTEM_ROOT: state,
      SERVICES: "s3,sqs,sts",
      SQS_ENDPOINT_STRATEGY: "path",
      // These four keep it from serving DNS and from calling out.
      DNS_ADDRESS: "0",
      DISABLE_EVENTS: "1",
      SKIP_SSL_CERT_DOWNLOAD: "1",
      API_ENDPOINT: `http://${loopback}:9`,
    },
  };
}
