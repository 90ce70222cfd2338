import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { afterAll, vi } from "vitest";
import { runProgram } from "../../cli/program.ts";
import { bundle, commandEntries } from "../../scripts/build.ts";

/** Builds the command into a temporary folder, which is also where it runs. */
export async function buildCommand() {
  const folder = mkdtempSync(join(tmpdir(), "baton-test-"));
  const children = [];
  afterAll(() => {
    for (const child of children) child.kill("SIGKILL");
    rmSync(folder, { recursive: true });
  });
  const home = join(folder, "package");
  await bundle(commandEntries, join(home, "dist"));
  writeFileSync(join(home, "package.json"), '{ "type": "module" }');
  symlinkSync(resolve("node_modules"), join(home, "node_modules"));

  function start(line: string, nodeFlags = []) {
    const command = [...nodeFlags, join(home, "dist/cli/main.js"), ...line.split(" ")];
    const child = spawn(process.execPath, command, { cwd: folder, env: {} });
    children.push(child);
    const output = { stdout: "", stderr: "" };
    for (const stream of ["stdout", "stderr"]) {
      child[stream].setEncoding("utf8").on("data", (text) => {
        output[stream] += text;
      });
    }
    return { child, output, done: once(child, "close").then(([code]) => ({ code, ...output })) };
  }

  /** Far quicker than a process, for a command that needs no signal and no thread. */
  async function runHere(line: string | string[]) {
    const output = { stdout: "", stderr: "" };
    const capture = (stream, end) => (text) => {
      output[stream] += text + end;
      return true;
    };
    vi.spyOn(console, "log").mockImplementation(capture("stdout", "\n"));
    vi.spyOn(console, "error").mockImplementation(capture("stderr", "\n"));
    for (const stream of ["stdout", "stderr"])
      vi.spyOn(process[stream], "write").mockImplementation(capture(stream, ""));
    const before = process.cwd();
    process.chdir(folder);
    try {
      await runProgram(typeof line === "string" ? line.split(" ") : line);
      return { code: process.exitCode ?? 0, ...output };
    } finally {
      process.exitCode = undefined;
      process.chdir(before);
      vi.restoreAllMocks();
    }
  }

  return {
    start,
    runHere,
    run: (line: string) => start(line).done,
    path: (name: string) => join(folder, name),
    write: (name: string, content) => writeFileSync(join(folder, name), content),
    read: (name: string) => readFileSync(join(folder, name), "utf8"),
  };
}
