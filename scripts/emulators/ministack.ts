import { join } from "node:path";
import { cleanEnvironment, clientEnvironment, type Environment } from "./environment.ts";
import { installFromPyPI, installLambdaNode } from "./install.ts";
import { run } from "./processes.ts";
import { type Launch, loopback, withServer } from "./server.ts";

const version = "1.5.33";

/**
 * Runs MiniStack, and its Lambdas on Node 24, while `use` runs. It enforces IAM, so a role that lacks an action fails
 * here as it would on AWS. That includes the stack's "TLS only" policies, hence the certificate.
 */
export function withMiniStack(use: (client: Environment, state: string) => Promise<void>): Promise<void> {
  return withServer("ministack", prepare, (port, state) =>
    use({ ...clientEnvironment(`https://${loopback}:${port}`), NODE_EXTRA_CA_CERTS: certificate(state) }, state),
  );
}

function certificate(state: string): string {
  return join(state, "certificate.pem");
}

async function prepare(port: number, state: string): Promise<Launch> {
  const python = await installFromPyPI("ministack", version);
  const node = await installLambdaNode();
  const key = join(state, "key.pem");
  const subject = ["-subj", "/CN=ministack", "-addext", `subjectAltName=IP:${loopback}`];
  const files = ["-keyout", key, "-out", certificate(state)];
  await run("openssl", ["req", "-x509", "-newkey", "rsa:2048", "-nodes", ...subject, ...files], { stdio: "ignore" });
  return {
    command: [python, "-m", "ministack"],
    environment: {
      ...cleanEnvironment(node),
      BIND_HOST: loopback,
      MINISTACK_HOST: loopback,
      GATEWAY_PORT: String(port),
      AUTH: "true",
      USE_SSL: "1",
      MINISTACK_SSL_CERT: certificate(state),
      MINISTACK_SSL_KEY: key,
      IOT_MTLS_ENABLED: "0",
      SFTP_ENABLED: "0",
      // At start and stop it removes MiniStack containers from any Docker that it finds, so it must find none.
      DOCKER_HOST: `unix://${join(state, "no-docker")}`,
    },
  };
}
