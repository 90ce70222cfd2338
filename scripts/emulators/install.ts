import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { repository, run } from "./processes.ts";

export const cache = join(repository, ".cache", "emulators");

/** Installs one PyPI release into a virtual environment of its own, and returns that environment's Python. */
export async function installFromPyPI(name: string, version: string, constraints?: string): Promise<string> {
  const python = (folder: string): string => join(folder, "bin", "python");
  const folder = await installOnce(`${name.replace(/\[.*/, "")}-${version}`, async (folder) => {
    await run(findPython(), ["-m", "venv", folder]);
    const pip = ["-m", "pip", "install", "--quiet", "--no-compile", "--disable-pip-version-check"];
    await run(python(folder), [...pip, `${name}==${version}`, ...(constraints ? ["--constraint", constraints] : [])]);
  });
  return python(folder);
}

/** Installs the Node that Lambda runs, and returns the folder that holds its `node`. */
export async function installLambdaNode(): Promise<string> {
  const folder = await installOnce("node-24", (folder) =>
    run("npm", ["install", "--prefix", folder, "--loglevel=error", "--no-audit", "--no-fund", "node@24"]),
  );
  return join(folder, "node_modules", "node", "bin");
}

async function installOnce(name: string, install: (folder: string) => Promise<void>): Promise<string> {
  const folder = join(cache, name);
  // Written last, so an interrupted install starts again.
  const marker = join(folder, ".installed");
  if (!existsSync(marker)) {
    console.error(`Installing ${name} into ${folder}`);
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder, { recursive: true });
    await install(folder);
    writeFileSync(marker, "");
  }
  return folder;
}

function findPython(): string {
  const output = (command: string, ...args: string[]): string =>
    spawnSync(command, args, { encoding: "utf8" }).stdout?.trim() ?? "";
  // A pyenv shim is on PATH even when its version is not selected, so each candidate has to answer.
  const candidates = ["python3.13", "python3", ...output("pyenv", "whence", "--path", "python3.13").split("\n")];
  const python = candidates.find((command) => command && output(command, "--version").startsWith("Python 3.13."));
  if (!python) throw new Error("The emulators need Python 3.13: put python3.13 on PATH, or run `pyenv install 3.13`.");
  return python;
}
