import { listSome, quote } from "../../input/faults.ts";
import { checkLimit } from "../../input/limits.ts";
import { tidy } from "../../input/numbers.ts";
import { CellError } from "../../input/tables/cell-error.ts";
import { type Remarks, remarkKey } from "../../input/tables/format.ts";
import type { Notes } from "../../input/tables/origins.ts";
import { agreed, groupRows, itemsOf, type Row } from "../../input/tables/row.ts";
import type { Table } from "../../input/tables/table.ts";
import { readNeeds } from "./table-resources.ts";
import { StepOrder } from "./table-steps.ts";

const text = (row: Row, name: string) => row.text(name);
const time = (row: Row, name: string) => row.time(name);
const duration = (row: Row, name: string) => row.duration(name);
const number = (row: Row, name: string) => row.number(name);
const flag = (row: Row, name: string) => row.flag(name);
const list = (row: Row, name: string) => row.list(name);

/** What the rows of all jobs have in common. */
interface Shop {
  table: Table;
  origins: Notes;
  remarks: Remarks;
  /** The columns that name a step, of which the first counts. */
  steps: string[];
  jobs: Map<string, Row[]>;
  placesOf(machine: string): string[];
}

/** Rows with the same step are one operation, on any of their machines. */
export class OperationReader {
  readonly families = new Map<Row, string>();
  /** The ids of the resources that are needed. */
  readonly needed = new Set<string>();
  private readonly order: StepOrder;
  private readonly countsPieces: boolean;
  /** Rows that name nothing to work on. */
  private readonly bare: Row[] = [];
  private choiceCount = 0;

  constructor(private readonly shop: Shop) {
    const { table, steps } = shop;
    this.order = new StepOrder(steps[0], table.readerVersion);
    this.countsPieces = ["durationPerPiece", "transferBatch"].some((name) => table.isFilled(name));
    for (const sheet of this.countsPieces ? [] : table.sheets) {
      for (const { header } of sheet.columnsNamed("quantity")) {
        sheet.warn(
          `the column ${quote(header)} is not used; each duration is taken to be for the whole quantity, unless its column is named "durationPerPiece"`,
        );
      }
    }
  }

  /** `about` are the job's rows on a sheet of jobs. */
  read(jobId: string, job: Row[], about: Row[]): object[] {
    const { steps, jobs, origins, remarks } = this.shop;
    const keyOf = (row: Row): string => (steps.length > 0 ? (row.text(steps[0]) ?? "") : String(row.position));
    const operations = this.order.of(jobId, job, [...groupRows(job, (row) => [keyOf(row)])]);
    const names = operations.map(
      ([key, rows], at) => agreed(rows, "operation", text) ?? (steps.length > 0 ? key : String(at)),
    );
    // A job may be drilled at step 10 and again at step 30.
    const repeated = new Set(names.toSorted().filter((name, at, sorted) => name === sorted[at - 1]));
    const ids = names.map((name, at) => (repeated.has(name) ? `${name} ${operations[at][0]}` : name));
    const idOfStep = new Map(operations.map(([key], at) => [steps.length > 0 ? key : ids[at], ids[at]]));
    const jobFamily = agreed(about, "family", text);
    const jobBatch = agreed(about, "transferBatch", number);
    let jobQuantity: number | undefined;
    const quantityOf = (rows: Row[]): number | undefined => {
      const own = agreed(rows, "quantity", number);
      if (own === undefined) jobQuantity ??= agreed(about, "quantity", number) ?? agreed(job, "quantity", number);
      return own ?? jobQuantity;
    };

    return operations.map(([, rows], at) => {
      const named = agreed(rows, "after", list)?.filter((step) => step.toLowerCase() !== "none");
      const own = named?.map((step) => idOfStep.get(step) ?? step);
      const others = agreed(rows, "afterJob", (row, name) =>
        row.read(name, (cell) => itemsOf(cell).map((entry) => readOtherJob(entry, jobs))),
      );
      const remark = [rows[0], ...about]
        .map((row) => row.notes())
        .filter(Boolean)
        .join(", ");
      if (remark) remarks.set(remarkKey(jobId, ids[at]), remark);
      const transferBatch = agreed(rows, "transferBatch", number) ?? jobBatch;
      const isByPiece = transferBatch !== undefined || rows.some((row) => row.has("durationPerPiece"));
      const label = agreed(rows, "sameMachine", text);
      return origins.note(rows, {
        id: ids[at],
        ...this.work(rows, jobFamily, transferBatch !== undefined),
        quantity: isByPiece ? quantityOf(rows) : undefined,
        transferBatch,
        after: others ? [...(own ?? (at > 0 ? [ids[at - 1]] : [])), ...others] : own,
        waitAfter: agreed(rows, "waitAfter", duration),
        maxWaitAfter: agreed(rows, "maxWaitAfter", duration),
        release: agreed(rows, "operationRelease", time),
        sameMachine: label === undefined || /^(?:no|none|false)$/i.test(label) ? undefined : `${jobId}\n${label}`,
        pauses: agreed(rows, "pauses", flag),
        pinnedStart: agreed(rows, "pinnedStart", time),
      });
    });
  }

  warn(): void {
    const { table } = this.shop;
    this.order.warn(table);
    table.warnOfLookalikes("resources", this.needed);
    const places = this.bare.map((row) => row.place());
    if (places.length > 0)
      table.warn(`these name no machine, so they take time but occupy none: ${listSome(places, "; ")}`);
  }

  /** Where the operation runs, for how long, and what it holds. */
  private work(rows: Row[], jobFamily: string | undefined, overlaps: boolean): object {
    const { origins, placesOf, table } = this.shop;
    const needs = readNeeds(rows, "needs", "operator", "tool");
    const setupNeeds = readNeeds(rows, "setupNeeds", "setupOperator");
    for (const id of Object.keys({ ...needs, ...setupNeeds })) this.needed.add(id);
    const keepsFamily = agreed(rows, "keepsFamily", flag);
    const pin = agreed(rows, "pinnedMachine", text);
    const bare = rows.find((row) => !row.has("machine"));
    if (bare) {
      if (rows.length > 1) bare.fault("machine", "is empty, but another row is of the same job and step");
      if (!needs) this.bare.push(bare);
      return { ...timesOf(bare, true), needs, setupNeeds, keepsFamily, pinnedMachine: pin };
    }

    const family = agreed(rows, "family", text) ?? (keepsFamily ? undefined : jobFamily);
    if (family !== undefined) for (const row of rows) this.families.set(row, family);
    // A setup is kept apart from the run only where a rule tells the two apart.
    const hasOwnSetup = family === undefined && (overlaps || setupNeeds !== undefined);
    const isPinnedToSeveral =
      pin !== undefined && placesOf(pin).length > 1 && rows.some((row) => row.list("machine")?.includes(pin));
    const machines = rows.flatMap((row) => {
      const times = timesOf(row, family === undefined && !hasOwnSetup);
      const named = row.list("machine")?.filter((id) => !isPinnedToSeveral || id === pin) ?? [];
      return named.flatMap(placesOf).map((machine) => origins.note([row], { machine, ...times }));
    });
    this.choiceCount += machines.length;
    checkLimit(table.name, this.choiceCount, "choices of a machine");
    const setup = hasOwnSetup ? agreed(rows, "setup", duration) : undefined;
    return {
      machines,
      family,
      keepsFamily,
      setup,
      needs,
      setupNeeds,
      pinnedMachine: isPinnedToSeveral ? undefined : pin,
    };
  }
}

/** With no family to change over to, a setup is spent every time, and so can be part of the operation. */
function timesOf(row: Row, withSetup: boolean): { duration?: number; durationPerPiece?: number } {
  const [run, durationPerPiece] = [row.duration("duration"), row.duration("durationPerPiece")];
  const setup = withSetup ? row.duration("setup") : undefined;
  if (setup && setup < 0) row.fault("setup", `must be at least 0, found ${setup}`);
  return { duration: setup && (run ?? 0) >= 0 ? tidy((run ?? 0) + setup) : run, durationPerPiece };
}

/** `shaft` is that whole job, and `shaft/cut` one of its operations. */
function readOtherJob(entry: string, jobs: Map<string, Row[]>): object {
  const slash = entry.lastIndexOf("/");
  if (jobs.has(entry)) return { job: entry };
  const [job, operation] = [entry.slice(0, Math.max(0, slash)).trim(), entry.slice(slash + 1).trim()];
  if (jobs.has(job)) return { job, operation };
  throw new CellError(`there is no job ${quote(job || entry)}`);
}
