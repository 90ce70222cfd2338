import { z } from "zod";
import { count, id, preamble } from "../../input/fields.ts";
import { InputError } from "../../input/input-error.ts";
import { duration, type Moment, moment } from "../../input/times.ts";
import { describeForms } from "./clock.ts";
import { operationName } from "./input.ts";
import type { Period, ShopProblem } from "./problem.ts";

const listedOperation = z.strictObject({
  job: id,
  operation: id,
  machine: id,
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
  machineId: string;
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
  /** Names of the listed operations that the problem does not have. */
  unknown: string[];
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
  for (const { job, operation, machine, start, end, setup, setupStart, position } of listed) {
    const read = (time: Moment): number => {
      if (clock.accepts(time)) return clock.read(time);
      const cause = `write its times as the problem does, where ${describeForms(clock.sample, time)}`;
      throw new InputError(`${name}: ${operationName(job, operation)}: ${cause}`);
    };
    const index = indices.get(key(job, operation));
    if (index === undefined) resolved.unknown.push(operationName(job, operation));
    else if (resolved.rows[index]) resolved.repeated.push(operationName(job, operation));
    else {
      resolved.rows[index] = {
        machineId: machine,
        machine: machineIndices.get(machine),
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

/** The order of two rows on one machine. */
export function compareRows(a: Row, b: Row): number {
  return a.start - b.start || a.end - b.end || (a.position ?? 0) - (b.position ?? 0);
}
