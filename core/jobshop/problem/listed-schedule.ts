import { z } from "zod";
import { count, id, preamble } from "../../input/fields.ts";
import { InputError } from "../../input/input-error.ts";
import { duration, type Moment, moment } from "../../input/times.ts";
import { describeForms } from "./clock.ts";
import { operationName } from "./input.ts";
import { durationOn, type Operation, type Period, type Placement, type ShopProblem } from "./problem.ts";

const listedOperation = z.strictObject({
  job: id,
  operation: id,
  machine: id.nullish(),
  start: moment,
  end: moment,
  setup: duration.nullish(),
  setupStart: moment.nullish(),
  position: count.nullish(),
  frozen: z.boolean().nullish(),
});

/** A row of a schedule, as the user wrote it. */
export type ListedOperation = z.output<typeof listedOperation>;

/** Our JSON result. Its top level is open, as the relay adds to it. */
export const listedSchedule = z
  .object({ formatVersion: preamble.formatVersion, operations: z.array(listedOperation) })
  .transform(({ operations }) => operations);

/** A row in the problem's indices and times. */
export interface Row extends Period {
  /** Absent if the row names no machine. */
  machineId?: string;
  /** Absent if the problem has no such machine. */
  machine?: number;
  setup?: number;
  setupStart?: number;
  /** Orders operations of no length that share a moment on one machine. */
  position?: number;
}

interface ResolvedSchedule {
  /** Each operation's row, if it has one. */
  rows: (Row | undefined)[];
  /** The listed operations that the problem does not have. */
  unknown: ListedOperation[];
  /** Names of the operations with a second row. */
  repeated: string[];
}

export function resolveSchedule(
  problem: ShopProblem,
  listed: readonly ListedOperation[],
  name: string,
): ResolvedSchedule {
  const { jobs, operations, machines, clock } = problem;
  const key = (job: string, operation: string): string => `${job.length} ${job} ${operation}`;
  const indices = new Map(
    listed.length > 0 ? operations.map(({ job, id }, index) => [key(jobs[job].id, id), index]) : [],
  );
  const machineIndices = new Map(machines.map(({ id }, index) => [id, index]));
  const resolved: ResolvedSchedule = { rows: operations.map(() => undefined), unknown: [], repeated: [] };
  for (const entry of listed) {
    const { job, operation, machine, start, end, setup, setupStart, position } = entry;
    const read = (time: Moment): number => {
      if (clock.accepts(time)) return clock.read(time);
      const cause = `write its times as the problem does, where ${describeForms(clock.sample, time)}`;
      throw new InputError(`${name}: ${operationName(job, operation)}: ${cause}`);
    };
    const index = indices.get(key(job, operation));
    if (index === undefined) resolved.unknown.push(entry);
    else if (resolved.rows[index]) resolved.repeated.push(operationName(job, operation));
    else {
      resolved.rows[index] = {
        machineId: machine ?? undefined,
        machine: machine ? machineIndices.get(machine) : undefined,
        start: read(start),
        end: read(end),
        setup: setup ?? undefined,
        setupStart: setupStart ? read(setupStart) : undefined,
        position: position ?? undefined,
      };
    }
  }
  return resolved;
}

/** How long the operation takes where the row has it. Nothing, if it cannot run there. */
export function durationIn(operation: Operation, { machine, machineId }: Row): number | undefined {
  return machine === undefined && machineId !== undefined ? undefined : durationOn(operation, machine);
}

export function placementsOf(rows: readonly (Row | undefined)[]): (Placement | undefined)[] {
  return rows.map((row) => {
    if (!row) return undefined;
    const { machine, machineId, start, setupStart } = row;
    return machine === undefined ? { lostMachine: machineId, start } : { machine, start, setupStart };
  });
}

/** The order of two rows on one machine. */
export function compareRows(a: Row, b: Row): number {
  return a.start - b.start || a.end - b.end || (a.position ?? 0) - (b.position ?? 0);
}
