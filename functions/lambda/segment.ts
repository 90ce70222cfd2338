import type { UserModel } from "../../core/library/problem.ts";
import { runSegment } from "../relay/segment.ts";
import { connect, lambdaSurroundings } from "./aws.ts";
import { eachRecord, type QueueHandler } from "./batch.ts";

/** Kept back from the timeout for the hand-over, or a quarter of a short timeout. */
const MARGIN_SECONDS = 10;

export function createHandler(models: readonly UserModel[] = [], surroundings = lambdaSurroundings()): QueueHandler {
  const deployment = connect(models, surroundings);
  const { relay, setting } = deployment;
  const timeout = Number(setting("timeoutSeconds"));

  return eachRecord(deployment, async ({ messageId, body }, context) => {
    const remaining = Math.min(context.getRemainingTimeInMillis() / 1000, timeout);
    const deadline = relay.clock.now() + remaining - Math.min(MARGIN_SECONDS, timeout / 4);
    await runSegment(relay, { id: messageId, body }, { deadline });
  });
}
