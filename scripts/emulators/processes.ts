import { type SpawnOptions, spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";

export const repository = fileURLToPath(new URL("../..", import.meta.url));

/** Aborts on Ctrl-C or SIGTERM, so that a script unwinds and stops the emulator that it started. */
export const interrupted: AbortSignal = watchSignals();

function watchSignals(): AbortSignal {
  const controller = new AbortController();
  for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => controller.abort(new Error("Interrupted")));
  return controller.signal;
}

/** Runs a command in the repository, showing its output, for at most ten minutes. */
export async function run(command: string, args: readonly string[], options: SpawnOptions = {}): Promise<void> {
  const child = spawn(command, args, {
    cwd: repository,
    stdio: "inherit",
    signal: interrupted,
    timeout: 600_000,
    ...options,
  });
  const [code, signal] = await once(child, "exit");
  if (code !== 0) throw new Error(`${[command, ...args].join(" ")} ended with ${signal ?? `exit code ${code}`}`);
}

/** Runs the tests in one folder of test/emulators. */
export function runEmulatorTests(folder: string, env: NodeJS.ProcessEnv): Promise<void> {
  return run("node_modules/.bin/vitest", ["run", "--config", "test/emulators/vitest.config.ts", `${folder}/`], { env });
}

/** Runs a script's body. A failure has shown its own output already, so a stack trace would only bury it. */
export async function main(body: () => Promise<void>): Promise<void> {
  try {
    await body();
  } catch (error) {
    console.error(error instanceof Error ? error.message : error);
    process.exitCode = 1;
  }
}
