import { type Command, Option } from "commander";
import { z } from "zod";
import { numberFlag } from "./job-flags.ts";
import { osrmOption } from "./osrm-flag.ts";
import { repeatable } from "./outputs.ts";
import type { ServeFlags } from "./server.ts";

export function addServeCommand(program: Command): void {
  program
    .command("serve")
    .description("offer a page for planners, and the deployed API, on this machine")
    .addOption(numberFlag("--port <n>", "on 127.0.0.1; 0 takes a free one", z.int().min(0).max(65_535)).default(8787))
    .addOption(numberFlag("--threads <n>", "segments at a time (default: one a core)", z.int().min(1).max(256)))
    .option("--state <folder>", "keep jobs here, so that they outlive the server")
    .option("--model <file>", "a model that jobs may name; may be repeated", repeatable)
    .addOption(osrmOption())
    // Not BATON_URL, which often names this very server.
    .addOption(
      new Option("--url <url>", "run jobs on this stack, with your credentials").conflicts([
        "threads",
        "state",
        "model",
        "osrm",
      ]),
    )
    .option("--region <region>", "with --url, sign calls for this region (default: the URL's, or AWS_REGION)")
    .option("--tiles <url>", "a background for the page's map, as https://HOST/{z}/{x}/{y}.png")
    .option("--tiles-credit <text>", "the attribution that the tiles' provider asks for")
    // Loaded only now, so that the other commands start faster.
    .action(async (flags: ServeFlags) => (await import("./server.ts")).serve(flags));
}
