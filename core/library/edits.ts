/** What a planner changes between one plan and the next, whatever the format of the problem's file. */
import { z } from "zod";
import { id, oneOf } from "../input/fields.ts";

export const pinSchema = oneOf("a visit or a shipment and a vehicle, or a job, an operation and a machine", [
  z.strictObject({ visit: id, vehicle: id }),
  z.strictObject({ shipment: id, vehicle: id }),
  z.strictObject({ job: id, operation: id, machine: id }),
]);
export type Pin = z.output<typeof pinSchema>;

export interface Edits {
  pins: Pin[];
  /** For each visit or operation that leaves its vehicle or machine. */
  moveCost: number;
}
