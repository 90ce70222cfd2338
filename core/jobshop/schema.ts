import { z } from "zod";
import { id, oneOf, preamble } from "../formats/fields.ts";
import { duration } from "../formats/times.ts";
import { listedSchedule } from "./listed-schedule.ts";

const predecessor = oneOf("the id of an operation of this job, or a job and an operation", [
  z.string(),
  z.int(),
  z.strictObject({ job: id, operation: id.optional() }),
]);

const operation = z.strictObject({ id: id.optional(), machine: id, duration, after: z.array(predecessor).optional() });

export const shopSchema = z.strictObject({
  ...preamble,
  machines: z.array(z.strictObject({ id })),
  jobs: z.array(z.strictObject({ id, operations: z.array(operation).min(1) })),
  startingPlan: listedSchedule.optional(),
});

export type PredecessorJson = z.output<typeof predecessor>;
