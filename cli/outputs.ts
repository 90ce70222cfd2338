import { accessSync, constants, realpathSync, renameSync, rmSync, type Stats, statSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { getSystemErrorMap } from "node:util";
import { type Command, Option } from "commander";
import { InputError } from "../core/input/input-error.ts";
import { type FileFormat, fileFormats, formatOfExtension } from "../core/library/write-plan.ts";

export interface OutputFlags {
  format?: FileFormat;
  output?: string[];
}

/** Without a path, standard output. */
export interface Output {
  path?: string;
  format: FileFormat;
}

export function repeatable(path: string, earlier: string[] = []): string[] {
  return [...earlier, path];
}

export function addOutputFlags(command: Command): Command {
  return command
    .addOption(new Option("--format <format>", "by default from each output's extension, or json").choices(fileFormats))
    .option("--output <file>", "write the plan here instead of to standard output; may be repeated", repeatable);
}

/** Refuses an output that could not be written, before any time goes into its plan. */
export function outputsOf({ format, output }: OutputFlags, problemPath?: string): Output[] {
  if (format === "xlsx" && !output && process.stdout.isTTY)
    throw new InputError("a workbook is not text; give --output");
  if (!output) return [{ format: format ?? "json" }];
  return output.map((path) => {
    if (path === "-" || path === "/dev/stdout") return { format: format ?? "json" };
    const chosen = format ?? formatOfExtension(path);
    if (!chosen) throw new InputError(`${path}: the extension names no format; give --format`);
    blamePath(path, "cannot be written", () => {
      const stats = statOf(path);
      if (stats?.isDirectory()) throw new InputError(`${path}: this is a folder, not a file`);
      if (problemPath && stats?.isFile() && targetOf(path) === targetOf(problemPath)) {
        throw new InputError(`${path}: the plan would overwrite the problem`);
      }
      accessSync(stats && !stats.isFile() ? path : dirname(targetOf(path)), constants.W_OK);
    });
    return { path, format: chosen };
  });
}

export async function writeOutputs(
  outputs: Output[],
  render: (format: FileFormat) => Promise<string | Uint8Array>,
): Promise<void> {
  for (const { path, format } of outputs) {
    const plan = await render(format);
    if (path === undefined) process.stdout.write(plan);
    else blamePath(path, "cannot be written", () => writeWhole(path, plan));
  }
}

/** Turns the system's refusal into an error that names the user's path. */
export function blamePath<Result>(path: string, failure: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    const cause = getSystemErrorMap().get((error as NodeJS.ErrnoException).errno ?? 0)?.[1];
    throw cause ? new InputError(`${path}: ${failure}: ${cause}`) : error;
  }
}

/** A reader sees the old file or the new one, never a part. A pipe or a device cannot be replaced, only written. */
function writeWhole(path: string, content: string | Uint8Array): void {
  const stats = statOf(path);
  if (stats && !stats.isFile()) {
    writeFileSync(path, content);
    return;
  }
  const target = targetOf(path);
  const draft = resolve(dirname(target), `.baton-${process.pid}.tmp`);
  try {
    writeFileSync(draft, content, { mode: stats?.mode });
    renameSync(draft, target);
  } finally {
    rmSync(draft, { force: true });
  }
}

function statOf(path: string): Stats | undefined {
  return statSync(path, { throwIfNoEntry: false });
}

function targetOf(path: string): string {
  return statOf(path)?.isFile() ? realpathSync(path) : resolve(path);
}
