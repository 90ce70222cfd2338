import { mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { sum } from "../core/input/numbers.ts";
import type { FailureKind, Solved } from "./judge.ts";

export const BATON = "Baton";

export interface Attempt {
  instance: string;
  best: number;
  solver: string;
  seed: number;
}

export type SolvedRow = Attempt & Solved;
export type Row = SolvedRow | (Attempt & { failure: FailureKind; message: string });

/** A run of a suite, as it is saved. A solver has no row for an instance that it does not fit. */
export interface Results {
  formatVersion: 1;
  suite: string;
  seconds: number;
  /** The settings and the machine, in a line. */
  conditions: string;
  /** Each solver's version, Baton's first. */
  solvers: Record<string, string>;
  rows: Row[];
  /** How each peer modelled each instance, or why it could not. */
  notes?: Note[];
}

export interface Note {
  solver: string;
  instance: string;
  text: string;
}

/** A run that is interrupted leaves a whole file. */
export function saveResults(path: string, results: Results): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(`${path}.partial`, JSON.stringify(results));
  renameSync(`${path}.partial`, path);
}

export function loadResults(path: string): Results {
  const results: Results = JSON.parse(readFileSync(path, "utf8"));
  if (results?.formatVersion !== 1 || !results.rows) throw new Error(`${path} was not saved by npm run bench`);
  return results;
}

export function instancesOf({ rows }: Results): string[] {
  return [...new Set(rows.map(({ instance }) => instance))];
}

export function rowsOf({ rows }: Results, solver: string, instance: string): Row[] {
  return rows.filter((row) => row.solver === solver && row.instance === instance);
}

/** A solver's runs of an instance, unless any failed: a mean of the lucky seeds would flatter. */
export function solvedRuns(results: Results, solver: string, instance: string): SolvedRow[] | undefined {
  const rows = rowsOf(results, solver, instance);
  return rows.length > 0 && rows.every((row) => "value" in row) ? rows : undefined;
}

export function solvedByAll(results: Results, solvers: string[]): string[] {
  return instancesOf(results).filter((instance) => solvers.every((solver) => solvedRuns(results, solver, instance)));
}

/** All of a solver's runs of instances that it solved. */
export function runsOn(results: Results, solver: string, instances: string[]): SolvedRow[] {
  return instances.flatMap((instance) => solvedRuns(results, solver, instance) ?? []);
}

export function mean<Item>(items: readonly Item[], value: (item: Item) => number): number {
  return sum(items, value) / items.length;
}
