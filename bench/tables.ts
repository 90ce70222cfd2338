import { percentAbove } from "./judge.ts";
import {
  BATON,
  instancesOf,
  mean,
  type Results,
  rowsOf,
  runsOn,
  type SolvedRow,
  solvedByAll,
  solvedRuns,
} from "./results.ts";
import type { Measurement } from "./run-instance.ts";

interface Column {
  title: string;
  solver: string;
  /** For the runs of one instance. */
  cell(runs: SolvedRow[]): string;
  /** For the runs of all. */
  total(runs: SolvedRow[]): string;
}

const BATON_FIGURES: [title: string, key: Exclude<keyof Measurement, "trace">, decimals: number][] = [
  ["found", "value", 1],
  ["gap %", "gap", 2],
  ["steps/s", "stepsPerSecond", 0],
  ["first plan s", "firstPlanSeconds", 2],
  ["wall s", "wallSeconds", 1],
  ["peak MB", "peakMegabytes", 0],
];

/** A run that takes this many times its limit is shown with its time. */
const OVERRUN = 1.1;
/** Values that differ by less, in per cent, differ by rounding. */
const TIE = 1e-6;

/** Baton alone gets a column for each figure. With peers, each solver gets one for its gap. */
function columnsOf({ solvers, seconds: limit }: Results): Column[] {
  const names = Object.keys(solvers);
  if (names.length > 1) {
    return names.map((solver) => ({
      title: `${solver} %`,
      solver,
      cell(runs) {
        const taken = mean(runs, ({ seconds }) => seconds);
        return `${meanGap(runs)}${taken > OVERRUN * limit ? ` (${taken.toFixed(1)} s)` : ""}`;
      },
      total: meanGap,
    }));
  }
  return BATON_FIGURES.map(([title, key, decimals]) => {
    const cell = (runs: SolvedRow[]): string =>
      mean(runs as (SolvedRow & Measurement)[], (run) => run[key]).toFixed(decimals);
    return { title, solver: BATON, cell, total: key === "value" ? () => "" : cell };
  });
}

export function heading(results: Results): string {
  const { suite, seconds, conditions, solvers } = results;
  const versions = Object.entries(solvers).map((entry) => entry.join(" "));
  const titles = ["best known", ...columnsOf(results).map(({ title }) => title)];
  return `${suite}: ${seconds} s, ${conditions}\n${versions.join(", ")}\n\n${head("instance", titles)}`;
}

export function instanceLine(results: Results, instance: string): string {
  const cells = columnsOf(results).map(({ solver, cell }) => {
    const [runs, rows] = [solvedRuns(results, solver, instance), rowsOf(results, solver, instance)];
    if (runs) return cell(runs);
    const failed = rows.filter((row) => "failure" in row);
    if (failed.length === 0) return "n/a";
    return `${failed[0].failure}${failed.length < rows.length ? ` (${failed.length} of ${rows.length})` : ""}`;
  });
  return line(instance, [String(results.rows.find((row) => row.instance === instance)?.best), ...cells]);
}

export function summary(results: Results): string {
  return [totalsOf(results), ...noteLines(results)].join("\n");
}

/** A line for each peer and note, with the instances for which it holds. */
function noteLines({ notes = [] }: Results): string[] {
  const lines = notes.map(({ solver, text }) => {
    const alike = notes.filter((note) => note.solver === solver && note.text === text);
    return `- ${solver} on ${alike.map(({ instance }) => instance).join(", ")}: ${text}`;
  });
  return lines.length > 0 ? ["\nWhat the peers could model:\n", ...new Set(lines)] : [];
}

/** Only a solver that solved every instance has a mean in the table's last row. The second table compares the rest. */
function totalsOf(results: Results): string {
  const instances = instancesOf(results);
  const totals = columnsOf(results).map(({ solver, total }) =>
    solvedByAll(results, [solver]).length === instances.length ? total(runsOn(results, solver, instances)) : "",
  );
  const means = line("mean", ["", ...totals]);
  const peers = Object.keys(results.solvers).filter((solver) => solver !== BATON);
  if (peers.length === 0) return means;
  const titles = ["fits", "both solved", "Baton's gap %", "peer's gap %", "Baton better", "equal", "peer better"];
  return [
    means,
    "\nBaton against each peer, on the instances that both solved:\n",
    head("peer", [...titles, "Baton's excess %", "Baton's mean s", "peer's mean s", "peer's most s"]),
    ...peers.map((peer) => line(peer, comparison(results, peer))),
  ].join("\n");
}

function comparison(results: Results, peer: string): string[] {
  const [all, shared] = [instancesOf(results), solvedByAll(results, [BATON, peer])];
  const fitting = all.filter((instance) => rowsOf(results, peer, instance).length > 0);
  const counts = [`${fitting.length} of ${all.length}`, String(shared.length)];
  if (shared.length === 0) return counts;
  const [ours, theirs] = [BATON, peer].map((solver) => runsOn(results, solver, shared));
  const valueOn = (solver: string, instance: string): number =>
    mean(runsOn(results, solver, [instance]), ({ value }) => value);
  const excesses = shared.map((instance) => percentAbove(valueOn(BATON, instance), valueOn(peer, instance)));
  const signs = excesses.map((excess) => (Math.abs(excess) < TIE ? 0 : Math.sign(excess)));
  return [
    ...counts,
    meanGap(ours),
    meanGap(theirs),
    ...[-1, 0, 1].map((wanted) => String(signs.filter((sign) => sign === wanted).length)),
    mean(excesses, Number).toFixed(2),
    ...[ours, theirs].map((runs) => mean(runs, ({ seconds }) => seconds).toFixed(1)),
    Math.max(...theirs.map(({ seconds }) => seconds)).toFixed(1),
  ];
}

function meanGap(runs: SolvedRow[]): string {
  return mean(runs, ({ gap }) => gap).toFixed(2);
}

function head(label: string, titles: string[]): string {
  const rules = titles.map(() => "---:");
  return `${line(label, titles)}\n${line("---", rules)}`;
}

function line(label: string, cells: string[]): string {
  return `| ${[label.padEnd(22), ...cells.map((cell) => cell.padStart(12))].join(" | ")} |`;
}
