/** The Lambda handlers, for a stack that is not built with the construct. */
export { createHandler as createApiHandler } from "./lambda/api.ts";
export { createHandler as createDeadLetterHandler } from "./lambda/dead-letter.ts";
export { createHandler as createIntakeHandler } from "./lambda/intake.ts";
export { createHandler as createSegmentHandler } from "./lambda/segment.ts";
