import { Command, CommanderError } from "commander";
import { isUsersFault } from "../functions/relay/errors.ts";
import manifest from "../package.json" with { type: "json" };
import { addCheckCommand } from "./check.ts";
import { addColumnsCommand } from "./columns.ts";
import { addRemoteCommands } from "./remote.ts";
import { addSchemaCommand } from "./schema.ts";
import { addServeCommand } from "./serve.ts";
import { addSolveCommand } from "./solve.ts";

const BAD_INPUT = 2;

export function createProgram(): Command {
  const program = new Command("baton")
    .description("Vehicle routing and job-shop scheduling, on this machine or on AWS Lambda")
    .version(manifest.version)
    .exitOverride();
  addSolveCommand(program);
  addCheckCommand(program);
  addColumnsCommand(program);
  addServeCommand(program);
  addRemoteCommands(program);
  addSchemaCommand(program);
  return program;
}

/** Runs one command line, and sets the exit code if it fails. */
export async function runProgram(words: string[]): Promise<void> {
  try {
    await createProgram().parseAsync(words, { from: "user" });
  } catch (error) {
    // A failed system call, such as a write to a full disk, names its own path and cause.
    if (isUsersFault(error) || (error as NodeJS.ErrnoException).syscall) {
      console.error(`error: ${(error as Error).message}`);
    } else if (!(error instanceof CommanderError)) throw error;
    process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : BAD_INPUT;
  }
}
