import type { Command } from "commander";
import { z } from "zod";
import { numberFlag } from "./job-flags.ts";
import { osrmOption } from "./osrm-flag.ts";
import { repeatable } from "./outputs.ts";
import type { ServeFlags } from "./server.ts";

export function addServeCommand(program: Command): void {
  program
    .command("serve")
    .description("offer the deployed API on this machine, with no AWS")
    .addOption(numberFlag("--port <n>", "on 127.0.0.1; 0 takes a free one", z.int().min(0).max(65_535)).default(8787))
    .addOption(numberFlag("--threads <n>", "segments at a time (default: one a core)", z.int().min(1).max(256)))
    .option("--state <folder>", "keep jobs here, so that they outlive the server")
    .option("--model <file>", "a model that jobs may name; may be repeated", repeatable)
    .addOption(osrmOption())
    // Loaded only now, so that the other commands start faster.
    .action(async (flags: ServeFlags) => (await import("./server.ts")).serve(flags));
}
