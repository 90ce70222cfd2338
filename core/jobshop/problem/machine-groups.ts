import { type Faults, listSome } from "../../input/faults.ts";
import { nameAt } from "./input.ts";
import type { ShopProblem } from "./problem.ts";

/** The operations of each group. */
export function machineGroups({ operations }: ShopProblem): number[][] {
  const groups: number[][] = [];
  for (const [index, { sameMachine }] of operations.entries()) {
    if (sameMachine === undefined) continue;
    groups[sameMachine] ??= [];
    groups[sameMachine].push(index);
  }
  return groups.filter(Boolean);
}

/** Leaves each operation of a group only the machines that all of the group can use. True if that took any away. */
export function shareChoices(problem: ShopProblem, faults: Faults): boolean {
  const { operations } = problem;
  let hasNarrowed = false;
  for (const group of machineGroups(problem)) {
    const users = new Map<number, number>();
    for (const index of group)
      for (const { machine } of operations[index].choices) users.set(machine, (users.get(machine) ?? 0) + 1);
    if (![...users.values()].includes(group.length)) {
      const names = listSome(group.map((index) => nameAt(problem, index)));
      faults.add("", `these must run on one machine, but there is none that can take them all: ${names}`);
      continue;
    }
    for (const operation of group.map((index) => operations[index])) {
      const shared = operation.choices.filter(({ machine }) => users.get(machine) === group.length);
      hasNarrowed ||= shared.length < operation.choices.length;
      operation.choices = shared;
    }
  }
  return hasNarrowed;
}
