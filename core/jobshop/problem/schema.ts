import { z } from "zod";
import { quote } from "../../input/faults.ts";
import { id, oneOf, preamble, quantity } from "../../input/fields.ts";
import { LIMITS } from "../../input/limits.ts";
import { DAY } from "../../input/time-zone.ts";
import { duration, type Moment, moment, parseMoment } from "../../input/times.ts";
import { isDate } from "./clock.ts";
import { listedSchedule } from "./listed-schedule.ts";
import { TERMS } from "./problem.ts";

export const WEEKDAYS = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"] as const;

/** Where no time is smaller, numbers are taken for seconds since 1970. It is in the year 2001. */
export const EPOCH_SECONDS = 1e9;

const SHIFT_TIME = 'a time of day from "00:00" to "24:00", or a date and time';
const shiftTime = oneOf(SHIFT_TIME, [z.string(), quantity]).transform((written, context) => {
  const parsed = parseMoment(written);
  if (parsed && (parsed.form === "a time of day" ? parsed.seconds <= DAY : isInstant(parsed))) return parsed;
  context.addIssue(`${typeof written === "string" ? quote(written) : written} is not ${SHIFT_TIME}`);
  return z.NEVER;
});
const isInstant = (time: Moment): boolean => isDate(time) || time.seconds >= EPOCH_SECONDS;

const shift = z.strictObject({ days: z.array(z.enum(WEEKDAYS)).min(1).optional(), start: shiftTime, end: shiftTime });
const downtime = z.array(z.strictObject({ start: moment, end: moment })).default([]);
const calendar = z.strictObject({ id, shifts: z.array(shift).min(1).optional(), downtime });
export const machine = z.strictObject({ id, calendar: id.optional(), downtime, initialFamily: id.optional() });
const crew = z.strictObject({ capacity: quantity, calendar: id.optional(), downtime });
const resource = crew.extend({
  id,
  capacity: oneOf("a number, or a list of crews", [
    quantity,
    z.array(crew).min(1).max(LIMITS["crews of one resource"]),
  ]),
});
const needs = z.record(z.string(), quantity);
const pieces = { quantity: quantity.optional(), transferBatch: quantity.positive().optional() };
const setup = z.strictObject({
  machines: z.array(id).min(1).optional(),
  from: id.optional(),
  to: id.optional(),
  duration,
});

const predecessor = oneOf("the id of an operation of this job, or a job and an operation", [
  z.string(),
  z.int(),
  z.strictObject({
    job: id.optional(),
    operation: id.optional(),
    wait: duration.optional(),
    maxWait: duration.optional(),
  }),
]);

const choice = oneOf("the id of a machine, or a machine and a duration", [
  z.string(),
  z.int(),
  z.strictObject({ machine: id, duration: duration.optional(), durationPerPiece: duration.optional() }),
]);

const operation = z.strictObject({
  id: id.optional(),
  machine: id.optional(),
  machines: z.array(choice).min(1).max(LIMITS["machines for one operation"]).optional(),
  duration: duration.optional(),
  durationPerPiece: duration.optional(),
  ...pieces,
  setup: duration.optional(),
  needs: needs.optional(),
  setupNeeds: needs.optional(),
  release: moment.optional(),
  after: z.array(predecessor).optional(),
  waitAfter: duration.optional(),
  maxWaitAfter: duration.optional(),
  sameMachine: id.optional(),
  family: id.optional(),
  keepsFamily: z.boolean().optional(),
  pauses: z.boolean().optional(),
  pinnedMachine: id.optional(),
  pinnedStart: moment.optional(),
});

const job = z.strictObject({
  id,
  release: moment.optional(),
  due: moment.optional(),
  deadline: moment.optional(),
  ...pieces,
  weight: quantity.default(1),
  family: id.optional(),
  operations: z.array(operation).min(1),
});

const weight = quantity.default(0);
const objective = oneOf(`${TERMS.join(", ")}, or an object that gives some of them weights`, [
  z.enum(TERMS),
  z.strictObject({
    makespan: weight,
    tardiness: weight,
    lateJobs: weight,
    flowTime: weight,
    setupTime: weight,
    earliness: weight,
  }),
]);

export const shopSchema = z.strictObject({
  ...preamble,
  objective: objective.optional(),
  start: moment.optional(),
  now: moment.optional(),
  timeZone: z.string().optional(),
  pauses: z.boolean().default(false),
  calendars: z.array(calendar).default([]),
  machines: z.array(machine).default([]),
  resources: z.array(resource).default([]),
  setups: z.array(setup).default([]),
  jobs: z.array(job),
  changeCosts: z.strictObject({ machine: weight, perHour: weight }).optional(),
  startingPlan: listedSchedule.optional(),
});

export type ShopJson = z.output<typeof shopSchema>;
export type JobJson = z.output<typeof job>;
export type OperationJson = z.output<typeof operation>;
export type CalendarJson = z.output<typeof calendar>;
