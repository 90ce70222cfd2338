import { solve } from "../library/solving.ts";

/** A shop from each job's operations, or its fields. Operations are on the saw unless they say otherwise. */
export function shopOf(jobs, { saw, drill, ...rest } = {}) {
  const operationOf = (step) =>
    typeof step === "object"
      ? { ...(!step.machines && { machine: "saw" }), ...step }
      : { machine: "saw", duration: step };
  return {
    machines: [
      { id: "saw", ...saw },
      { id: "drill", ...drill },
    ],
    jobs: Object.entries(jobs).map(([id, job]) => {
      const { operations, ...fields } = Array.isArray(job) ? { operations: job } : job;
      return { id, ...fields, operations: operations.map(operationOf) };
    }),
    ...rest,
  };
}

export const planFor = (shop, from) => solve(shop, { from, steps: 100 }).plan;

export const timesOf = (shop, from) => planFor(shop, from).operations.map(({ start, end }) => [start, end]);

/** A schedule as CSV, in which a row may stop after `end`. */
export const table = (...rows) => ["job,operation,machine,start,end,setup,setupStart", ...rows].join("\n");
