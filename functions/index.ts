/** The Lambda handlers, for a stack that is not built with the construct. */
import type { UserModel } from "../core/library/problem.ts";
import { type ApiHandler, createHandler as api } from "./lambda/api.ts";
import type { QueueHandler } from "./lambda/batch.ts";
import { createHandler as deadLetter } from "./lambda/dead-letter.ts";
import { createHandler as intake } from "./lambda/intake.ts";
import { createHandler as segment } from "./lambda/segment.ts";

/** Leaves out the parameter by which our own tests replace AWS. */
type Factory<Handler> = (models?: readonly UserModel[]) => Handler;

export const createApiHandler: Factory<ApiHandler> = api;
export const createDeadLetterHandler: Factory<QueueHandler> = deadLetter;
export const createIntakeHandler: Factory<QueueHandler> = intake;
export const createSegmentHandler: Factory<QueueHandler> = segment;
