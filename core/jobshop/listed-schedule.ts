import { z } from "zod";
import { Faults, listSome } from "../formats/faults.ts";
import { id, preamble, signed } from "../formats/fields.ts";
import { tidy } from "../formats/numbers.ts";
import { operationName, type ShopInput } from "./input.ts";
import { topologicalOrder } from "./precedence.ts";
import type { ShopProblem } from "./problem.ts";

/** A row of a schedule, in the user's ids. */
export interface ListedOperation {
  job: string;
  operation: string;
  machine: string;
  start: number;
  end: number;
}

/** Our JSON result. Its top level is open, as the relay adds to it. */
export const listedSchedule = z
  .object({
    formatVersion: preamble.formatVersion,
    operations: z.array(z.strictObject({ job: id, operation: id, machine: id, start: signed, end: signed })),
  })
  .transform(({ operations }): ListedOperation[] => operations);

export interface ResolvedSchedule {
  /** Each operation's row, if it has one. */
  rows: (ListedOperation | undefined)[];
  /** Names of the listed operations that the problem does not have. */
  unknown: string[];
  /** Names of the operations with a second row. */
  repeated: string[];
}

export function resolveSchedule(
  { jobs, operations }: ShopProblem,
  listed: readonly ListedOperation[],
): ResolvedSchedule {
  const key = (job: string, operation: string): string => `${job.length} ${job} ${operation}`;
  const indices = new Map(operations.map(({ job, id }, index) => [key(jobs[job].id, id), index]));
  const resolved: ResolvedSchedule = { rows: operations.map(() => undefined), unknown: [], repeated: [] };
  for (const row of listed) {
    const index = indices.get(key(row.job, row.operation));
    if (index === undefined) resolved.unknown.push(operationName(row.job, row.operation));
    else if (resolved.rows[index]) resolved.repeated.push(operationName(row.job, row.operation));
    else resolved.rows[index] = row;
  }
  return resolved;
}

/** Makes an earlier schedule the problem's start. New operations come as early as their predecessors allow. */
export function startShopFrom(input: ShopInput, listed: readonly ListedOperation[], name: string): void {
  const { operations, machines } = input.data;
  const { rows, unknown, repeated } = resolveSchedule(input.data, listed);
  const faults = new Faults(name);
  for (const operation of repeated) faults.add("", `the starting plan holds ${operation} twice`);
  faults.throwIfAny();
  if (unknown.length > 0) {
    input.warnings.push(`${name}: dropped from the starting plan, as not in the problem: ${listSome(unknown)}`);
  }

  // Once every start is pushed behind its predecessors, the order by time agrees with precedence: no cycle can form.
  const order = topologicalOrder(operations);
  const starts = rows.map((row) => tidy(row?.start ?? 0));
  const ends = starts.slice();
  for (const index of order) {
    ends[index] = tidy(starts[index] + operations[index].choices[0].duration);
    for (const next of operations[index].successors) starts[next] = Math.max(starts[next], ends[index]);
  }
  const sequences = machines.map((): number[] => []);
  for (const index of order.sort((a, b) => starts[a] - starts[b] || ends[a] - ends[b])) {
    sequences[operations[index].choices[0].machine].push(index);
  }
  input.data.startingSequences = sequences;
}
