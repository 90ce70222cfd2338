/** A model's own code threw or answered nonsense. It would do so again, so a retry cannot help. */
export class HookError extends Error {
  override readonly name: string = "HookError";

  constructor(
    readonly hook: string,
    cause: unknown,
  ) {
    super(`The hook ${hook} failed: ${cause instanceof Error ? cause.message + placeOf(cause) : String(cause)}`, {
      cause,
    });
  }
}

/** The line of the model's own code that threw. Nothing where the engine threw, or is bundled into the same file. */
function placeOf(error: Error): string {
  const engine = framesOf(new Error())[0]?.file.replace(/(engine[\\/]variables[\\/])?[^\\/]*$/, "") ?? "";
  for (const { file, line } of framesOf(error)) {
    if (file.startsWith(engine)) break;
    if (!/^node:|[\\/]node_modules[\\/]/.test(file)) return ` (${file.split(/[\\/]/).at(-1)}: line ${line})`;
  }
  return "";
}

function framesOf({ stack = "" }: Error): { file: string; line: string }[] {
  const frames = stack.matchAll(/^ +at (?:.*? \()?(.+):(\d+):\d+\)?$/gm);
  return Array.from(frames, ([, file, line]) => ({ file, line }));
}

/** Blames `hook` for an error, unless a hook that it called is already blamed. */
export function blame(hook: string, error: unknown): HookError {
  return error instanceof HookError ? error : new HookError(hook, error);
}

/** Wraps a user's function so that what it throws carries its name. */
export function guarded<Arguments extends unknown[], Result>(
  hook: string,
  run: (...parameters: Arguments) => Result,
): (...parameters: Arguments) => Result {
  return (...parameters) => {
    try {
      return run(...parameters);
    } catch (error) {
      throw blame(hook, error);
    }
  };
}

export function checkedIndex(hook: string, index: number, count: number): number {
  if (Number.isInteger(index) && index >= 0 && index < count) return index;
  throw new HookError(hook, `it gave ${index}, not an index from 0 to ${count - 1}`);
}

export function checkedAmount(hook: string, amount: number): number {
  if (Number.isFinite(amount) && amount >= 0) return amount;
  throw new HookError(hook, `it gave ${amount}, not a finite number from 0`);
}
