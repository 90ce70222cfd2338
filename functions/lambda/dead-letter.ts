import type { UserModel } from "../../core/library/problem.ts";
import { abandonSegment } from "../relay/segment.ts";
import { connect, lambdaSurroundings } from "./aws.ts";
import { eachRecord, type QueueHandler } from "./batch.ts";

export function createHandler(models: readonly UserModel[] = [], surroundings = lambdaSurroundings()): QueueHandler {
  const deployment = connect(models, surroundings);
  const { relay, setting } = deployment;
  const cause =
    "its function died on every attempt, most likely by running out of memory " +
    `(${setting("memoryMb")} MB) or time (${setting("timeoutSeconds")} s)`;
  return eachRecord(deployment, ({ messageId, body }) => abandonSegment(relay, { id: messageId, body }, cause));
}
