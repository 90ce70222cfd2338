import { cpSync, readdirSync, readFileSync } from "node:fs";
import { blocksOf } from "../../scripts/guides.ts";
import { buildCommand } from "../cli/command.ts";

const FILES = "examples/guides";

/** A copy of the guides' files, as a reader makes one, in which their `baton` commands can be followed. */
export async function copyGuideFiles() {
  const command = await buildCommand();
  cpSync(FILES, command.path("."), { recursive: true });

  /** Runs each command, with a limit on steps for the one on time, and gives what they print and exit with. */
  async function follow(guide, edit = (line) => line) {
    const lines = blocksOf(guide, "sh").flatMap((block) => block.replaceAll("\\\n", "").split("\n"));
    const results = [];
    for (const line of lines.filter((line) => line.startsWith("npx baton "))) {
      const words = edit(line.replace(/--time \d+/, "--steps 5000")).match(/"[^"]*"|\S+/g);
      results.push(await command.runHere(words.slice(2).map((word) => word.replaceAll('"', ""))));
    }
    return results;
  }

  return { ...command, follow };
}

/** The lines that a guide quotes, and that are neither in its files nor in `outputs`. */
export function misquotedIn(guide, outputs) {
  const sources = [...outputs, ...readdirSync(FILES).map((name) => readFileSync(`${FILES}/${name}`, "utf8"))];
  const quoted = blocksOf(guide, "text").flatMap((block) => block.split("\n"));
  return quoted.filter((line) => !sources.some((source) => source.includes(line)));
}
