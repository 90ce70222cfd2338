import type { UserModel } from "../../core/library/problem.ts";
import { abandonSegment } from "../relay/segment.ts";
import { connect, lambdaSurroundings } from "./aws.ts";
import { eachRecord, type QueueHandler } from "./batch.ts";

export function createHandler(models: readonly UserModel[] = [], surroundings = lambdaSurroundings()): QueueHandler {
  const { relay, setting, telemetry } = connect(models, surroundings);
  const cause =
    "its function died on every attempt, most likely by running out of memory " +
    `(${setting("memoryMb")} MB) or time (${setting("timeoutSeconds")} s)`;
  return eachRecord(telemetry, ({ messageId, body }) => abandonSegment(relay, { id: messageId, body }, cause));
}
