import { readFileSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { join, parse } from "node:path";
import { fileURLToPath } from "node:url";
import { Command, Option } from "commander";
import { Failure, type Instance, type Solved } from "./judge.ts";
import { count, instancesOf, positive } from "./options.ts";
import type { Exchange } from "./peers/exchange.ts";
import { isOnPath, oneCoreLauncher } from "./peers/install.ts";
import { exchangeFor, fits, modellingNote, PEERS, type Peer, peersNamed, runPeer } from "./peers/peers.ts";
import { type Attempt, BATON, type Note, type Results, type Row, saveResults } from "./results.ts";
import { runInstance, type Settings } from "./run-instance.ts";
import { withScratch } from "./scratch.ts";
import { heading, instanceLine, summary } from "./tables.ts";

interface Flags {
  instances?: string;
  seconds?: number;
  seeds: number;
  chains: number;
  filter?: string;
  referee?: string;
  ownModel?: boolean;
  peers?: string | true;
  peerSeeds: number;
  save?: string;
  updateBest?: boolean;
  baton: string;
}

/** A solver as the loop sees it. */
interface Entrant {
  name: string;
  version: string;
  seedsFor(instance: Instance): number;
  solve(instance: Instance, seed: number): Solved;
}

const program: Command = new Command("npm run bench --")
  .description("Solve a suite one instance at a time, check every plan, and print a table of the results")
  .argument("<suite>", "a key of suites.json")
  .argument("[solve-arguments...]", "after a second --, passed on to baton solve")
  .addOption(new Option("--instances <folder>", "the folder that holds suites.json").env("BATON_INSTANCES"))
  .option("--seconds <n>", "time for each solve (default: the suite's)", positive)
  .option("--seeds <n>", "solve with seeds 1 to n and show the means", count, 1)
  .option("--chains <n>", "chains for each solve", count, 1)
  .option("--filter <pattern>", "only the instances whose names match this regular expression")
  .option("--referee <script>", "a Python script that must accept every plan too")
  .option("--own-model", "solve cvrp and jobshop with the models in examples/models, not the stock ones")
  .option("--peers [list]", `other solvers too: all that fit, or some of ${PEERS.map(({ name }) => name).join(",")}`)
  .option("--peer-seeds <n>", "seeds for each peer that takes one", count, 1)
  .option("--save <file>", "write each run to this JSON file as it ends (default with --peers: a new one in results/)")
  .option("--update-best", "write each value that beats the best known into suites.json")
  .option("--baton <file>", "the build to run", fileURLToPath(new URL("../dist/cli/main.js", import.meta.url)))
  .action((name: string, extra: string[], flags: Flags) =>
    withScratch((scratch) => runSuite(name, extra, flags, scratch)),
  );
program.parse();

function runSuite(name: string, extra: string[], flags: Flags, scratch: string): void {
  const { folder, index, suites, instances } = instancesOf(name, flags);
  const seconds = flags.seconds ?? suites[name].seconds;
  const oneCore = flags.peers ? oneCoreLauncher() : [];
  if (flags.peers && oneCore.length === 0) console.error("Without taskset, no solver is held to one core");
  const launcher = flags.chains === 1 ? oneCore : [];
  const settings: Settings = { ...flags, instances: folder, seconds, extra, scratch, launcher };
  const peers = enterPeers(flags, instances, settings, oneCore);
  const entrants = [batonEntrant(flags, settings), ...peers.entrants];
  const results: Results = {
    formatVersion: 1,
    suite: name,
    seconds,
    conditions: describeConditions(flags, extra, launcher),
    solvers: Object.fromEntries(entrants.map(({ name, version }) => [name, version])),
    rows: [],
    notes: peers.notes,
  };
  const stamp = new Date().toISOString().replace(/[-:]|\..*/g, "");
  const savePath = flags.save ?? (flags.peers && join("results", `${name}-${stamp}.json`));
  if (savePath) saveResults(savePath, results);

  console.log(heading(results));
  for (const instance of instances) {
    const known = { instance: parse(instance.file).name, best: instance.best };
    let least = instance.best;
    // The solvers take turns, so that a change in the machine's speed falls on all alike.
    for (let seed = 1; seed <= Math.max(flags.seeds, flags.peerSeeds); seed++) {
      for (const entrant of entrants.filter(({ seedsFor }) => seed <= seedsFor(instance))) {
        const row = attempt({ ...known, solver: entrant.name, seed }, () => entrant.solve(instance, seed));
        if ("value" in row) least = Math.min(least, row.value);
        results.rows.push(row);
        if (savePath) saveResults(savePath, results);
      }
    }
    console.log(instanceLine(results, known.instance));
    if (flags.updateBest && least < instance.best) {
      instance.best = least;
      writeFileSync(index, JSON.stringify(suites, undefined, 2));
    }
  }
  console.log(summary(results));
  if (savePath) console.error(`\nSaved in ${savePath}`);
}

/** A peer's failure is a result. Baton's fails the run. */
function attempt(known: Attempt, solve: () => Solved): Row {
  try {
    return { ...known, ...solve() };
  } catch (error) {
    const { message } = error as Error;
    console.error(`${known.solver}, ${known.instance}, seed ${known.seed}: ${message}`);
    if (known.solver === BATON) process.exitCode = 1;
    return { ...known, failure: error instanceof Failure ? error.kind : "crashed", message };
  }
}

function batonEntrant({ seeds }: Flags, settings: Settings): Entrant {
  const { version } = JSON.parse(readFileSync(new URL("../package.json", import.meta.url), "utf8"));
  return {
    name: BATON,
    version,
    seedsFor: () => seeds,
    solve: (instance, seed) => runInstance(instance, seed, settings),
  };
}

/** Installs the wanted peers that fit any of the instances. */
function enterPeers(
  { peers, peerSeeds }: Flags,
  instances: Instance[],
  settings: Settings,
  launcher: string[],
): { entrants: Entrant[]; notes: Note[] } {
  if (!peers) return { entrants: [], notes: [] };
  const wanted = peers === true ? PEERS : peersNamed(peers);
  const exchanges = instances.map(({ file, rounding }) => exchangeFor(join(settings.instances, file), rounding));
  const exchangeOf = (instance: Instance): Exchange => exchanges[instances.indexOf(instance)];
  const takesPart = (peer: Peer): boolean => {
    const isFit = exchanges.some((exchange) => fits(peer, exchange));
    if (isFit && isOnPath(peer.program.needs)) return true;
    const reason = `${peer.name} ${isFit ? `needs ${peer.program.needs}` : "fits none of these instances"}`;
    if (peers !== true) throw new Error(reason);
    if (isFit) console.error(`${reason}, so it is left out`);
    return false;
  };
  const chosen = wanted.filter(takesPart);
  if (chosen.length === 0) console.error("No peer takes part");
  const entrants = chosen.map((peer): Entrant => {
    const command = [...launcher, ...peer.program.install()];
    return {
      name: peer.name,
      version: peer.program.version,
      seedsFor: (instance) => (fits(peer, exchangeOf(instance)) ? (peer.hasSeed ? peerSeeds : 1) : 0),
      solve: (instance, seed) => runPeer(command, instance, exchangeOf(instance), seed, settings),
    };
  });
  const notes = wanted.flatMap((peer) =>
    instances.flatMap((instance) => {
      const text = modellingNote(peer, exchangeOf(instance));
      return text ? [{ solver: peer.name, instance: parse(instance.file).name, text }] : [];
    }),
  );
  return { entrants, notes };
}

function describeConditions(flags: Flags, extra: string[], launcher: string[]): string {
  const parts = [
    `seeds ${flags.seeds}`,
    flags.peers && `peers' seeds ${flags.peerSeeds}`,
    `chains ${flags.chains}`,
    flags.ownModel && "own model",
    extra.join(" "),
    launcher.length > 0 && "all held to one core",
  ];
  return `${parts.filter(Boolean).join(", ")}; Node ${process.version}, ${cpus()[0]?.model}`;
}
