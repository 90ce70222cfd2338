import { spawnSync } from "node:child_process";
import { join } from "node:path";

/** An entry of `suites.json`. Only routing instances in a benchmark format have a rounding. */
export interface Instance {
  file: string;
  best: number;
  rounding?: string;
}

/** What holds for every solver in a run. */
export interface Bench {
  baton: string;
  instances: string;
  seconds: number;
  referee?: string;
  scratch: string;
}

/** The best value so far, at each moment when it fell. */
export type Trace = [seconds: number, value: number][];

export interface Solved {
  value: number;
  /** Per cent above the best known value. */
  gap: number;
  /** What the solve really took, without starting the process and reading the file. */
  seconds: number;
  trace: Trace;
}

export type FailureKind = "timed out" | "crashed" | "no plan" | "infeasible";

export class Failure extends Error {
  constructor(
    readonly kind: FailureKind,
    message: string,
  ) {
    super(message);
  }
}

/** The referee prints three decimals. */
const AGREEMENT = 1e-3;
const GRACE_SECONDS = 60;

/** Runs a command under a hard timeout, and returns what it wrote to each of four pipes. */
export function execute(what: string, [command, ...args]: string[], seconds: number, exit1?: FailureKind): string[] {
  const limit = 2 * seconds + GRACE_SECONDS;
  const { status, signal, output, error } = spawnSync(command, args, {
    encoding: "utf8",
    stdio: ["ignore", "pipe", "pipe", "pipe"],
    timeout: Math.ceil(1000 * limit),
    killSignal: "SIGKILL",
    maxBuffer: 2 ** 28,
  });
  if (status === 0) return output.map(String);
  if ((error as NodeJS.ErrnoException | undefined)?.code === "ETIMEDOUT") {
    throw new Failure("timed out", `${what} was killed after ${limit} s`);
  }
  const cause = error?.message ?? signal ?? `${output[1]?.slice(0, 250)}${output[2]?.slice(-500)}`.replace(/\s+/g, " ");
  throw new Failure((status === 1 && exit1) || "crashed", `${what} failed: ${cause}`);
}

export function roundingFlags({ rounding }: Instance): string[] {
  return rounding ? ["--rounding", rounding] : [];
}

export function planPath({ file, rounding }: Instance, { scratch }: Bench): string {
  if (file.endsWith(".json")) return join(scratch, "plan.json");
  return join(scratch, rounding ? "plan.sol" : "plan.csv");
}

/** The value of the plan at `planPath`. It throws unless every judge accepts it, and agrees with what is `claimed`. */
export function judge(instance: Instance, bench: Bench, claimed?: number): Pick<Solved, "value" | "gap"> {
  const { baton, referee, seconds } = bench;
  const files = [join(bench.instances, instance.file), planPath(instance, bench), ...roundingFlags(instance)];
  const [, printed] = execute(
    "baton check",
    [process.execPath, baton, "check", ...files, "--json"],
    seconds,
    "infeasible",
  );
  const verdict: { cost?: number; makespan?: number; unassigned: number } = JSON.parse(printed);
  if (verdict.unassigned > 0) throw new Failure("infeasible", `${verdict.unassigned} required visits are unassigned`);
  const value = Number(verdict.cost ?? verdict.makespan);
  const agree = (who: string, judged: number): void => {
    if (!(Math.abs(judged - value) <= AGREEMENT))
      throw new Failure("infeasible", `${who} finds ${judged}, but baton check finds ${value}`);
  };
  if (claimed !== undefined) agree("the solver", claimed);
  if (referee) {
    const flexible = instance.file.endsWith(".fjs") ? ["--flexible"] : [];
    const [, judged] = execute("the referee", ["python3", referee, ...files, ...flexible], seconds, "infeasible");
    agree("the referee", Number(judged));
  }
  return { value, gap: percentAbove(value, instance.best) };
}

export function percentAbove(value: number, base: number): number {
  return value === base ? 0 : (100 * (value - base)) / base;
}
