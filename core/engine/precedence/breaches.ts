import type { ListVariable } from "../variables/list-variable.ts";
import { TIME_TOLERANCE } from "./kernel/contract.ts";
import type { Schedule } from "./schedule.ts";

export const BREACHES = ["missed pin", "missed deadline", "wait too long", "not on one machine"] as const;

/** Is told the rule, by how much it is broken, the element, and the other one if the rule is about two. */
export type BreachListener = (rule: (typeof BREACHES)[number], amount: number, element: number, other?: number) => void;

/** Reports the hard rules that the schedule's times break. It must have no cycle. */
export function findBreaches(schedule: Schedule, lists: ListVariable, report: BreachListener): void {
  const { graph, ends } = schedule;
  const { dated, pinned, releases, deadlines } = graph.timing;
  const reportLate: BreachListener = (rule, amount, element, other) => {
    if (amount > TIME_TOLERANCE) report(rule, amount, element, other);
  };
  for (const element of pinned) reportLate("missed pin", schedule.startOf(element) - releases[element], element);
  for (const element of dated) reportLate("missed deadline", ends[element] - deadlines[element], element);
  if (!schedule.isTimetabled) return;
  const firstOfGroups = new Map<number, number>();
  graph.timetableRules?.elements.forEach(({ maxWaits, ownerGroup }, element) => {
    for (const [next, most] of maxWaits ?? [])
      reportLate("wait too long", schedule.startOf(next) - ends[element] - most, next, element);
    if (ownerGroup === undefined) return;
    const first = firstOfGroups.get(ownerGroup) ?? element;
    firstOfGroups.set(ownerGroup, first);
    if (lists.ownerOf[first] !== lists.ownerOf[element]) report("not on one machine", 1, element, first);
  });
}
