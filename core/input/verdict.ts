/** What `baton check` finds. */
export interface Verdict {
  objective: "cost" | "makespan";
  value: number;
  brokenRules: string[];
  /** How many required visits are in no route. */
  unassigned: number;
  /** Worth knowing, but no broken rule. */
  notes: string[];
}
