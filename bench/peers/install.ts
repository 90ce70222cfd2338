import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

export interface Program {
  version: string;
  /** A command that must be there to install it. */
  needs: string;
  /** Installs it unless that is done, and returns the command that runs its driver. */
  install(): string[];
}

const beside = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

export function fromPyPI(name: string, driver: string, ...args: string[]): Program {
  const [requirements, python, marker] = ["requirements.txt", "../.venv/bin/python", "../.venv/installed"].map(beside);
  const pins = readFileSync(requirements, "utf8");
  return {
    version: String(new RegExp(`^${name}==(.+)$`, "m").exec(pins)?.[1]),
    needs: "python3",
    install() {
      if (!existsSync(marker) || readFileSync(marker, "utf8") !== pins) {
        console.error("Installing the peers into bench/.venv, which takes Python 3.11 or later");
        if (!existsSync(python)) run("python3", "-m", "venv", beside("../.venv"));
        run(python, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--requirement", requirements);
        writeFileSync(marker, pins);
      }
      return [python, "-B", beside(driver), ...args];
    },
  };
}

export function fromCrates(name: string): Program {
  const [manifest, target] = [`${name}/Cargo.toml`, `../../.cache/${name}`].map(beside);
  return {
    version: String(new RegExp(`^${name} = "=(.+)"$`, "m").exec(readFileSync(manifest, "utf8"))?.[1]),
    needs: "cargo",
    install() {
      if (!existsSync(target)) console.error(`Building ${name} in .cache, which takes Rust 1.95 or later`);
      run("cargo", "build", "--quiet", "--release", "--manifest-path", manifest, "--target-dir", target);
      return [`${target}/release/drive-${name}`];
    },
  };
}

export function isOnPath(command: string): boolean {
  return spawnSync(command, ["--version"]).status === 0;
}

/** A command that holds another, with all its threads, to one of this process's cores. Only Linux has one. */
export function oneCoreLauncher(): string[] {
  if (!isOnPath("taskset")) return [];
  const core = /^Cpus_allowed_list:.*?(\d+)$/m.exec(readFileSync("/proc/self/status", "utf8"))?.[1];
  return core ? ["taskset", "--cpu-list", core] : [];
}

function run(command: string, ...args: string[]): void {
  // Standard output is for the table alone.
  const { status, error } = spawnSync(command, args, { stdio: ["ignore", 2, 2] });
  if (status !== 0) throw new Error(`${[command, ...args].join(" ")} failed${error ? `: ${error.message}` : ""}`);
}
