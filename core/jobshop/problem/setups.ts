import type { Operation, ShopProblem } from "./problem.ts";

/** Durations by the family that a machine comes from, then by the one that it goes to. `undefined` is any other. */
type Rules = Map<string | undefined, Map<string | undefined, number>>;

/** The rules for setups, of which the most specific counts. */
export class Setups {
  /** Under `undefined`, those for every machine. */
  private readonly byMachine = new Map<number | undefined, Rules>();

  /** False if there is such a rule already. */
  add(machine: number | undefined, from: string | undefined, to: string | undefined, duration: number): boolean {
    const rules: Rules = this.byMachine.get(machine) ?? new Map();
    const row = rules.get(from) ?? new Map<string | undefined, number>();
    if (row.has(to)) return false;
    this.byMachine.set(machine, rules.set(from, row.set(to, duration)));
    return true;
  }

  /** An operation of no family needs no setup, and leaves its machine set up for nothing. */
  between(machine: number, from: string | undefined, to: string | undefined): number {
    if (to === undefined) return 0;
    return lookUp(this.byMachine.get(machine), from, to) ?? lookUp(this.byMachine.get(undefined), from, to) ?? 0;
  }
}

function lookUp(rules: Rules | undefined, from: string | undefined, to: string): number | undefined {
  const row = from === undefined ? undefined : rules?.get(from);
  if (from === to) return row?.get(to);
  const anyRow = rules?.get(undefined);
  return row?.get(to) ?? anyRow?.get(to) ?? row?.get(undefined) ?? anyRow?.get(undefined);
}

/** The family that a machine has once these operations have run on it, in this order. */
export function familyAfter(
  { machines, operations }: ShopProblem,
  machine: number,
  sequence: readonly number[],
): string | undefined {
  const last = sequence.findLast((index) => !operations[index].keepsFamily);
  return last === undefined ? machines[machine].initialFamily : operations[last].family;
}

/** The whole setup before an operation, on a machine that has the family `from`. */
export function setupBefore(
  { setups }: ShopProblem,
  operation: Operation,
  machine: number,
  from: string | undefined,
): number {
  return (operation.setup ?? 0) + (setups?.between(machine, from, operation.family) ?? 0);
}

export function familiesOf(operations: readonly { family?: string }[]): string[] {
  return [...new Set(operations.map(({ family }) => family))].filter((family) => family !== undefined);
}
