import { z } from "zod";
import { count, oneOf, quantity, signed } from "../../input/fields.ts";
import { parseMoment } from "../../input/times.ts";
import type { ListedPlan, ListedStop } from "../problem/listed-plan.ts";
import { matrix } from "../problem/matrices.ts";

/** Ids past 2^53 reach the schema as strings of digits. */
const id = oneOf("a whole number", [count, z.string().regex(/^\d+$/, "expected a whole number")]).transform(String);
const byType = z.record(z.string(), quantity).optional();
const limit = z.number().min(0).optional();
const amounts = z.array(quantity).optional();
const skills = z.array(count.transform(String)).optional();
const description = z.string().optional();
/** Beside matrices it is only repeated in the output, and may be in any units. A height may follow. */
const location = z
  .tuple([signed, signed], z.number())
  .transform(([east, north]): [number, number] => [east, north])
  .optional();

const timeWindow = z.tuple([z.number().min(0), z.number().min(0)]).superRefine(([start, end], context) => {
  if (end < start) context.addIssue(`ends at ${end}, before it starts at ${start}`);
});
const timeWindows = z.array(timeWindow).min(1, "must not be empty; leave it out to allow any time").optional();

const task = z.strictObject({
  id,
  description,
  location,
  location_index: count.optional(),
  setup: quantity.optional(),
  service: quantity.optional(),
  setup_per_type: byType,
  service_per_type: byType,
  time_windows: timeWindows,
});

const order = { skills, priority: count.max(100).optional() };
const stepType = z.enum(["start", "job", "pickup", "delivery", "break", "end"]);
const hasId = (step: Step): boolean =>
  step.type === "start" || step.type === "end" || (step.id ?? step.job) !== undefined;

const vehicle = z.strictObject({
  id,
  description,
  type: z.string().optional(),
  profile: z.string().default("car"),
  start: location,
  start_index: count.optional(),
  end: location,
  end_index: count.optional(),
  capacity: amounts,
  skills,
  costs: z
    .strictObject({
      fixed: quantity,
      per_hour: quantity,
      per_km: quantity,
      per_task_hour: quantity,
    })
    .partial()
    .default({}),
  time_window: timeWindow.optional(),
  breaks: z
    .array(
      z.strictObject({
        id,
        description,
        time_windows: timeWindows,
        service: quantity.default(0),
        max_load: amounts,
      }),
    )
    .max(20)
    .default([]),
  // VROOM scales durations by a whole percentage, so that 1.4 is in truth 100/71.
  speed_factor: z
    .number()
    .min(1e-6)
    .max(5)
    .default(1)
    .transform((factor) => 100 / Math.round(100 / factor)),
  max_tasks: limit,
  max_travel_time: limit,
  max_distance: limit,
  steps: z
    .array(
      z
        // As in VROOM's solving mode, the three times bind nothing.
        .strictObject({
          type: stepType,
          id: id.optional(),
          service_at: limit,
          service_after: limit,
          service_before: limit,
        })
        .refine(hasId, "needs an id"),
    )
    .optional(),
});

export const vroomSchema = z.strictObject({
  jobs: z.array(task.extend({ ...order, delivery: amounts, pickup: amounts, amount: amounts })).default([]),
  shipments: z.array(z.strictObject({ ...order, pickup: task, delivery: task, amount: amounts })).default([]),
  vehicles: z.array(vehicle).min(1, "there must be at least one vehicle"),
  matrices: z
    .record(z.string(), z.strictObject({ durations: matrix, distances: matrix.optional(), costs: matrix.optional() }))
    .optional(),
  matrix: matrix.optional(),
});

export type VroomJson = z.output<typeof vroomSchema>;
export type VroomTask = z.output<typeof task>;
export type VroomVehicle = z.output<typeof vehicle>;

interface Step {
  type: z.output<typeof stepType> | "reload" | "position";
  id?: string;
  /** The older name of a job's id. */
  job?: string;
}

export function listSteps(steps: readonly Step[]): ListedStop[] {
  return steps.flatMap(({ type, id, job }): ListedStop[] =>
    type === "start" || type === "end" ? [] : [{ type: type === "job" ? "visit" : type, id: id ?? job ?? "" }],
  );
}

/** Our own output for a problem in another format has ids of any kind, and may reload. */
const anyId = oneOf("an id", [z.string(), count]).transform(String);
const outputStep = z
  .object({
    type: z.enum([...stepType.options, "reload", "position"]).default("job"),
    id: anyId.optional(),
    job: anyId.optional(),
    arrival: z.number().optional(),
  })
  .refine(hasId, "needs an id");

/** VROOM's output, of which only the order of the steps is needed. */
export const vroomPlan = z
  .object({
    routes: z.array(z.object({ vehicle: anyId, steps: z.array(outputStep) })),
    unassigned: z.array(outputStep).default([]),
  })
  .transform(
    ({ routes, unassigned }): ListedPlan => ({
      routes: routes.map(({ vehicle, steps }) => {
        const leaves = steps[0]?.arrival;
        return { vehicle, departure: leaves === undefined ? undefined : parseMoment(leaves), stops: listSteps(steps) };
      }),
      unassigned: listSteps(unassigned),
    }),
  );
