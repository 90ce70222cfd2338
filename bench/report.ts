import { writeFileSync } from "node:fs";
import { Command } from "commander";
import { drawConvergence } from "./convergence.ts";
import { peersNamed } from "./peers/peers.ts";
import { BATON, instancesOf, loadResults } from "./results.ts";
import { heading, instanceLine, summary } from "./tables.ts";

const program: Command = new Command("npm run bench:report --")
  .description("Print the tables of a saved run again, and draw its mean gaps against time")
  .argument("<results>", "a JSON file that npm run bench saved")
  .option("--plot <file>", "the SVG to write")
  .option("--peers <list>", "the peers to draw (default: all in the run)")
  .action((path: string, { plot, peers }: { plot?: string; peers?: string }) => {
    try {
      const results = loadResults(path);
      const lines = instancesOf(results).map((instance) => instanceLine(results, instance));
      console.log([heading(results), ...lines, summary(results)].join("\n"));
      const solvers = peers ? [BATON, ...peersNamed(peers).map(({ name }) => name)] : Object.keys(results.solvers);
      if (plot) writeFileSync(plot, drawConvergence(results, solvers));
    } catch (error) {
      program.error((error as Error).message);
    }
  });
program.parse();
