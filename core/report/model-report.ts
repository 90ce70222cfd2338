import { z } from "zod";
import { sum } from "../input/numbers.ts";
import type { Findings } from "./report.ts";
import { cellOf, figure } from "./wording.ts";

const id = z.union([z.string(), z.number()]).transform(String);
const score = z.object({ hard: z.number(), soft: z.number() });
const listOf = <Entry extends z.ZodType>(entry: Entry) => z.array(entry).catch([]);

/** A model's `describe` may put anything under these keys. What has another shape is for its JSON plan alone. */
export const anyPlan = z.object({
  feasible: z.boolean().catch(true),
  brokenRules: listOf(z.string()),
  score: score.optional().catch(undefined),
  constraints: listOf(
    z.object({
      name: z.string(),
      score,
      matchCount: z.number(),
      matches: z.array(z.object({ items: z.array(z.string()) })),
    }),
  ),
});

const ownPlan = anyPlan.extend({
  lists: listOf(z.object({ owner: id, elements: z.array(id) })),
  unassigned: listOf(id),
  values: listOf(z.object({ id, value: z.unknown() })),
  starts: listOf(z.object({ id, start: z.number() })),
});

export function reportOwnModel(plan: object): Findings {
  const { score, lists, unassigned, values, starts } = ownPlan.parse(plan);
  const used = lists.filter(({ elements }) => elements.length > 0);
  const scores = score && [
    { label: "Hard score", value: figure(score.hard), needsAttention: score.hard < 0 },
    { label: "Soft score", value: figure(score.soft), note: "higher is better" },
  ];
  return {
    totals: [
      ...(scores ?? []),
      { label: "Lists in use", value: figure(used.length), note: `of ${figure(lists.length)}` },
      { label: "Assigned", value: figure(sum(used, ({ elements }) => elements.length)) },
      { label: "Unassigned", value: figure(unassigned.length), needsAttention: unassigned.length > 0 },
    ],
    tables: [
      {
        title: "Lists",
        columns: ["Owner", "Count", "Elements, in order"],
        rows: lists.map(({ owner, elements }) => ({ cells: [owner, cellOf(elements.length), elements.join(" → ")] })),
      },
      {
        title: "Unassigned",
        columns: ["Element"],
        rows: unassigned.map((element) => ({ cells: [element] })),
        needsAttention: true,
      },
      {
        title: "Values",
        columns: ["Id", "Value"],
        rows: values.map(({ id, value }) => ({ cells: [id, String(value ?? "none")] })),
      },
      {
        title: "Starts",
        columns: ["Element", "Start"],
        rows: starts.map(({ id, start }) => ({ cells: [id, cellOf(start)] })),
      },
    ],
  };
}
