import { spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, mkdtempSync, openSync, rmSync } from "node:fs";
import { type AddressInfo, connect, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { Environment } from "./environment.ts";
import { cache } from "./install.ts";
import { interrupted } from "./processes.ts";

export const loopback = "127.0.0.1";

export interface Launch {
  readonly command: readonly string[];
  readonly environment: Environment;
}

/** Runs a server on a free loopback port, with an empty folder for its state, for as long as `use` takes. */
export async function withServer(
  name: string,
  prepare: (port: number, state: string) => Promise<Launch>,
  use: (port: number, state: string) => Promise<void>,
): Promise<void> {
  const port = await freePort();
  const state = mkdtempSync(join(tmpdir(), `baton-${name}-`));
  let group: number | undefined;
  try {
    const { command, environment } = await prepare(port, state);
    const logPath = join(cache, `${name}.log`);
    const log = openSync(logPath, "w");
    // Detached, it leads a process group, so the Lambdas that it starts end with it.
    const server = spawn(command[0], command.slice(1), {
      cwd: state,
      env: { ...environment, HOME: state, TMPDIR: state },
      stdio: ["ignore", log, log],
      detached: true,
    });
    closeSync(log);
    await once(server, "spawn");
    group = server.pid;
    const deadline = Date.now() + 120_000;
    while (!(await isListening(port))) {
      if (server.exitCode !== null || Date.now() > deadline) throw new Error(`${name} did not start: see ${logPath}`);
      await sleep(200, undefined, { signal: interrupted });
    }
    console.error(`${name} listens on ${loopback}:${port} and logs to ${logPath}`);
    await use(port, state);
  } finally {
    if (group !== undefined) killGroup(group);
    rmSync(state, { recursive: true, force: true, maxRetries: 5 });
  }
}

function killGroup(group: number): void {
  try {
    process.kill(-group, "SIGKILL");
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ESRCH") throw error;
  }
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, loopback);
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

async function isListening(port: number): Promise<boolean> {
  const socket = connect(port, loopback);
  try {
    await once(socket, "connect");
    return true;
  } catch {
    return false;
  } finally {
    socket.destroy();
  }
}
