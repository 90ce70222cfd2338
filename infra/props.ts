import { statSync } from "node:fs";
import { resolve } from "node:path";
import type { Duration } from "aws-cdk-lib";

export interface BatonProps {
  /**
   * Each function's memory in MB. A segment uses one core, which Lambda gives in full at 1,769 MB.
   * @default 1769
   */
  readonly memorySize?: number;
  /**
   * How long a segment searches before it hands over: from 1 second to 14 minutes.
   * @default Duration.minutes(1)
   */
  readonly segmentTime?: Duration;
  /**
   * The most solve time that a job may ask for.
   * @default Duration.hours(1)
   */
  readonly maxSolveTime?: Duration;
  /**
   * The most segments that run at once, from 2 to 1,000. A new account may allow only ten Lambdas in all.
   * @default 5
   */
  readonly concurrency?: number;
  /**
   * Paths, from the working directory, of TypeScript files whose default export is a model. Jobs can name these.
   * @default []
   */
  readonly models?: readonly string[];
}

export interface Settings {
  readonly memoryMb: number;
  readonly segmentSeconds: number;
  /** The segment function's timeout. */
  readonly timeoutSeconds: number;
  readonly maxSolveSeconds: number;
  readonly concurrency: number;
  /** Absolute paths. */
  readonly models: readonly string[];
}

const longestLambdaSeconds = 900;
/** Time beside the search, in which a segment reads the largest problem and writes its plan. */
const handOverSeconds = 60;

/** Applies the defaults, and refuses at synthesis what AWS would refuse in the middle of a deploy. */
export function settingsFrom(props: BatonProps): Settings {
  const seconds = (duration?: Duration): number | undefined => duration?.toSeconds({ integral: false });
  const longestSegment = longestLambdaSeconds - handOverSeconds;
  const segmentSeconds = within("segmentTime in seconds", seconds(props.segmentTime) ?? 60, 1, longestSegment);
  return {
    memoryMb: within("memorySize", props.memorySize ?? 1769, 256, 10_240),
    segmentSeconds,
    timeoutSeconds: segmentSeconds + handOverSeconds,
    maxSolveSeconds: within("maxSolveTime in seconds", seconds(props.maxSolveTime) ?? 3600, 1, 7 * 86_400),
    concurrency: within("concurrency", props.concurrency ?? 5, 2, 1000),
    models: (props.models ?? []).map(modelPath),
  };
}

function within(name: string, value: number, least: number, most: number): number {
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  throw new RangeError(`Baton: ${name} must be a whole number from ${least} to ${most}, not ${value}.`);
}

function modelPath(path: string, index: number): string {
  const absolute = resolve(path);
  if (statSync(absolute, { throwIfNoEntry: false })?.isFile()) return absolute;
  throw new Error(`Baton: models[${index}] must be a file, and there is none at ${absolute}.`);
}
