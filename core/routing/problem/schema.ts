import { z } from "zod";
import { count, id, latitude, longitude, oneOf, preamble, quantity, signed } from "../../input/fields.ts";
import { duration, type Moment, moment } from "../../input/times.ts";
import { listedPlan } from "./listed-plan.ts";
import { matrix } from "./matrices.ts";

const MAX_BREAKS = 20;
const MAX_PERIODS = 500;
const MAX_RELATED = 1000;

const factor = z.number().min(1e-6).max(1e6);
const skills = z.array(id);

const position = { x: signed.optional(), y: signed.optional(), lat: latitude.optional(), lon: longitude.optional() };
const place = oneOf("a place's id or its coordinates", [z.string(), z.int(), z.strictObject(position)]);

const load = oneOf("a number, a list of numbers or numbers by name", [
  quantity,
  z.array(quantity).min(1),
  z.record(z.string(), quantity),
]);

const bounds = { start: moment.optional(), end: moment.optional() };
function checkBounds({ start, end }: { start?: Moment; end?: Moment }, context: z.RefinementCtx): void {
  if (start && end && start.form === end.form && end.seconds < start.seconds) {
    context.addIssue(`ends at ${end.written}, before it starts at ${start.written}`);
  }
}
const timeWindow = z.strictObject(bounds).superRefine(checkBounds);
const spell = duration.refine((length) => length > 0, "must be more than 0");
const timeWindows = z.array(timeWindow).min(1, "must not be empty; leave it out to allow any time");

const profile = z.strictObject({
  speed: factor.optional(),
  speedKmh: factor.optional(),
  detourFactor: factor.optional(),
  distances: matrix.optional(),
  durations: matrix.optional(),
  traffic: z
    .array(z.strictObject({ ...bounds, factor: z.number().min(0.01).max(100) }).superRefine(checkBounds))
    .max(MAX_PERIODS)
    .optional(),
  // The rest of an answer from OSRM's table service, so that it can be pasted in whole.
  code: z.literal("Ok").optional(),
  sources: z.unknown().optional(),
  destinations: z.unknown().optional(),
  fallback_speed_cells: z.unknown().optional(),
  data_version: z.unknown().optional(),
});

const vehicle = z.strictObject({
  id,
  count: z.int().min(1).optional(),
  start: place.optional(),
  end: place.optional(),
  profile: id.optional(),
  speedFactor: factor.optional(),
  capacity: load.optional(),
  skills: skills.optional(),
  shift: timeWindow.optional(),
  leavesAtShiftStart: z.boolean().optional(),
  maxDuration: duration.optional(),
  maxDriving: duration.optional(),
  maxDistance: quantity.optional(),
  maxStops: count.optional(),
  costs: z
    .strictObject({ fixed: quantity, perDistance: quantity, perHour: quantity, perDrivingHour: quantity })
    .partial()
    .optional(),
  overtime: z.strictObject({ after: duration, perHour: quantity }).optional(),
  breaks: z
    .array(
      z.strictObject({
        id,
        duration,
        timeWindows: timeWindows.optional(),
        lapses: z.boolean().optional(),
        afterDriving: spell.optional(),
        afterWork: spell.optional(),
      }),
    )
    .max(MAX_BREAKS)
    .optional(),
  reloads: z.array(z.strictObject({ place, service: duration.optional() })).optional(),
  maxReloads: count.optional(),
  endsEmpty: z.boolean().optional(),
  frozenStops: count.optional(),
  position: z.strictObject({ place, time: moment }).optional(),
});

/** What happens at one place: a visit, or one end of a shipment. */
const call = z.strictObject({
  place,
  service: duration.optional(),
  setup: duration.optional(),
  timeWindows: timeWindows.optional(),
  latenessCostPerHour: quantity.optional(),
  pinnedVehicle: id.optional(),
});

/** What holds for a visit, or for a shipment as a whole. */
const order = z.strictObject({
  id,
  release: moment.optional(),
  skills: skills.optional(),
  allowedVehicles: z.array(id).min(1, "must not be empty; leave it out to allow any vehicle").optional(),
  pinnedVehicle: id.optional(),
  priority: count.max(1000).optional(),
  prize: quantity.optional(),
});

const member = oneOf("the id of a visit or a shipment, or a stop", [
  z.string(),
  z.int(),
  z.strictObject({ type: z.enum(["visit", "pickup", "delivery"]), id }),
]);

const relation = z.strictObject({
  type: z.enum(["sameVehicle", "inOrder", "differentVehicles", "oneOf"]),
  visits: z.array(member).min(2, "must name at least two").max(MAX_RELATED),
});

export const routingSchema = z.strictObject({
  ...preamble,
  places: z.array(z.strictObject({ id, ...position })).default([]),
  profiles: z.record(z.string(), profile).default({}),
  vehicles: z.array(vehicle).min(1, "there must be at least one vehicle"),
  visits: z.array(order.extend({ ...call.shape, delivery: load.optional(), pickup: load.optional() })).default([]),
  shipments: z
    .array(order.extend({ amount: load.optional(), maxRideTime: duration.optional(), pickup: call, delivery: call }))
    .default([]),
  relations: z.array(relation).default([]),
  balanceCostPerHour: quantity.default(0),
  finishCostPerHour: quantity.optional(),
  changeCosts: z.strictObject({ vehicle: quantity, perHour: quantity, tolerance: duration }).partial().optional(),
  startingPlan: listedPlan.optional(),
});

export type RoutingJson = z.output<typeof routingSchema>;
export type VehicleJson = z.output<typeof vehicle>;
export type RelationJson = z.output<typeof relation>;
export type CallJson = z.output<typeof call>;
export type OrderJson = z.output<typeof order>;
export type PlaceJson = z.output<typeof place>;
export type ProfileJson = z.output<typeof profile>;
export type LoadJson = z.output<typeof load>;
export type WindowJson = z.output<typeof timeWindow>;
