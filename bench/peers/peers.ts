import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Bench, execute, Failure, type Instance, judge, planPath, type Solved, type Trace } from "../judge.ts";
import type { Exchange, Feature, PeerPlan } from "./exchange.ts";
import { fromCrates, fromPyPI, type Program } from "./install.ts";

export interface Peer {
  name: string;
  /** It takes part where a problem asks for nothing else. */
  features: Feature[];
  /** Without a seed, every run would be the same. */
  hasSeed: boolean;
  program: Program;
}

const CAPACITIES: Feature[] = ["routing", "fractions", "fleet limit"];
const FLEETS: Feature[] = [...CAPACITIES, "mixed fleet", "windows", "shipments"];
const RICH_FLEETS: Feature[] = [...FLEETS, "route duration", "barred visits", "prizes"];

export const PEERS: Peer[] = [
  { name: "PyVRP", features: [...RICH_FLEETS, "reloads"], hasSeed: true, program: fromPyPI("pyvrp", "drive_pyvrp.py") },
  {
    name: "HGS",
    features: [...CAPACITIES, "route duration"],
    hasSeed: true,
    program: fromPyPI("hygese", "drive_hgs.py"),
  },
  { name: "VROOM", features: FLEETS, hasSeed: false, program: fromPyPI("pyvroom", "drive_vroom.py") },
  { name: "OR-Tools", features: RICH_FLEETS, hasSeed: false, program: fromPyPI("ortools", "drive_ortools.py") },
  { name: "SolverForge", features: ["routing"], hasSeed: true, program: fromCrates("solverforge") },
  { name: "CP-SAT", features: ["shop"], hasSeed: true, program: fromPyPI("ortools", "drive_cp_sat.py", "1") },
  { name: "CP-SAT-8", features: ["shop"], hasSeed: true, program: fromPyPI("ortools", "drive_cp_sat.py", "8") },
];

export function peersNamed(list: string): Peer[] {
  const named = list.split(",").map((name) => {
    const peer = PEERS.find((other) => other.name.toLowerCase() === name.trim().toLowerCase());
    if (peer) return peer;
    throw new Error(`there is no peer "${name}"; choose from ${PEERS.map((other) => other.name).join(", ")}`);
  });
  return [...new Set(named)];
}

export function fits(peer: Peer, { features }: Exchange): boolean {
  return features.every((feature) => peer.features.includes(feature));
}

/** What a driver leaves in answer.json. */
interface Answer {
  plan: PeerPlan | null;
  seconds: number;
  trace: Trace;
}

/** Runs a peer's command on one instance, and has the plan judged. The value is the judges', never the peer's own. */
export function runPeer(command: string[], instance: Instance, exchange: Exchange, seed: number, bench: Bench): Solved {
  const answerPath = join(bench.scratch, "answer.json");
  rmSync(answerPath, { force: true });
  exchange.write(bench.scratch);
  execute("the driver", [...command, bench.scratch, String(bench.seconds), String(seed)], bench.seconds);
  const { plan, seconds, trace }: Answer = JSON.parse(readFileSync(answerPath, "utf8"));
  if (!plan?.length) throw new Failure("no plan", `it found no feasible plan in ${seconds.toFixed(1)} s`);
  writeFileSync(planPath(instance, bench), exchange.planText(plan));
  return { ...judge(instance, bench), seconds, trace };
}
