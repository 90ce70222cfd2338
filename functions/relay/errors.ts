import { HookError } from "../../core/engine/variables/hook-error.ts";
import { InputError } from "../../core/input/input-error.ts";

/** The request is sound, but the job's state does not allow it. */
export class ConflictError extends InputError {}

export class NotFoundError extends InputError {}

export class ForbiddenError extends InputError {}

/** The fault lies in what the user gave, so it is reported and never retried. */
export function isUsersFault(error: unknown): boolean {
  return error instanceof InputError || error instanceof HookError;
}

/** Bounded, because it travels in a queue message and may quote the input. */
export function messageOf(error: unknown): string {
  return (error instanceof Error ? error.message : String(error)).slice(0, 4000);
}
