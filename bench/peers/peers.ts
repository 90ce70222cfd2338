import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readSource, readStock } from "../../core/library/source.ts";
import type { Rounding } from "../../core/routing/problem/rounding.ts";
import { type Bench, execute, Failure, type Instance, judge, planPath, type Solved, type Trace } from "../judge.ts";
import { benchmarkExchange } from "./benchmark-exchange.ts";
import { dayExchange } from "./day-exchange.ts";
import type { Exchange, Feature } from "./exchange.ts";
import { fromCrates, fromPyPI, type Program } from "./install.ts";
import { shopExchange } from "./shop-exchange.ts";

export interface Peer {
  name: string;
  /** What its driver models exactly. */
  features: Feature[];
  /** What its driver does in place of a feature. The plan still keeps every rule, but may cost more than it need. */
  approximations?: Partial<Record<Feature, string>>;
  /** Without a seed, every run would be the same. */
  hasSeed: boolean;
  program: Program;
}

const CAPACITIES: Feature[] = ["routing", "fractions", "fleet limit"];
const FLEETS: Feature[] = [...CAPACITIES, "mixed fleet", "windows", "shipments"];
const RICH_FLEETS: Feature[] = [...FLEETS, "route duration", "barred visits", "prizes"];
const DAYS: Feature[] = ["day", "skills", "distance limits"];
const UNPRICED_BALANCE = "it does not price the balance";

export const PEERS: Peer[] = [
  {
    name: "PyVRP",
    features: [
      ...RICH_FLEETS,
      ...DAYS,
      "reloads",
      "duration limits",
      "wages",
      "setups before windows",
      "releases",
      "shipments with breaks",
      "reloading vehicles",
      "reloads with other rules",
    ],
    approximations: {
      breaks: "every vehicle pauses at one set time, and the break is then moved to its cheapest place",
      "priced lateness": "it may not be late",
      balance: UNPRICED_BALANCE,
      "several windows for a shipment": "each end of a shipment keeps its longest window",
      "distance limits with priced driving": "a vehicle with a distance limit prices driving time at its mean speed",
    },
    hasSeed: true,
    program: fromPyPI("pyvrp", "drive_pyvrp.py"),
  },
  {
    name: "HGS",
    features: [...CAPACITIES, "route duration"],
    hasSeed: true,
    program: fromPyPI("hygese", "drive_hgs.py"),
  },
  {
    name: "VROOM",
    features: [
      ...FLEETS,
      ...DAYS,
      "breaks",
      "unlike breaks",
      "stop limits",
      "several windows for a shipment",
      "distance limits with priced driving",
    ],
    approximations: {
      wages: "it prices the wage for driving and setups, but not for waiting",
      "shipments with breaks": "if it leaves work out around the breaks, it tries one set pause for all",
      "duration limits": "shifts are cut to the longest duration, and staggered",
      "reloading vehicles": "a shift is cut into trips of set lengths, each a vehicle of its own",
      "priced lateness": "it may be late only if it cannot otherwise serve all, and does not price that",
      balance: UNPRICED_BALANCE,
      "setups before windows": "a setup starts within the window, not before it",
    },
    hasSeed: false,
    program: fromPyPI("pyvroom", "drive_vroom.py"),
  },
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

export function exchangeFor(path: string, rounding?: string): Exchange {
  const input = readStock(readSource(readFileSync(path), path), path, rounding as Rounding | undefined);
  const isJson = path.endsWith(".json");
  if (input.model === "jobshop") return shopExchange(input, isJson);
  return isJson ? dayExchange(input) : benchmarkExchange(input, rounding as Rounding);
}

function lacks(peer: Peer, { features }: Exchange): Feature[] {
  return features.filter((feature) => !peer.features.includes(feature) && !peer.approximations?.[feature]);
}

export function fits(peer: Peer, exchange: Exchange): boolean {
  return lacks(peer, exchange).length === 0;
}

/** Why a peer sits out, or what it approximates. Nothing, if it has no driver for this kind of problem at all. */
export function modellingNote(peer: Peer, exchange: Exchange): string | undefined {
  const [{ features }, missing] = [exchange, lacks(peer, exchange)];
  if (missing.includes(features[0])) return undefined;
  if (missing.length > 0) return `sat out, as its model has no ${missing.join(" or ")}`;
  const approximated = features.flatMap((feature) => peer.approximations?.[feature] ?? []);
  return approximated.length > 0 ? `approximated: ${approximated.join("; ")}` : "modelled in full";
}

/** What a driver leaves in answer.json. */
interface Answer {
  plan: unknown[] | null;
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
