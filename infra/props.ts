import { statSync } from "node:fs";
import { resolve } from "node:path";
import { type Duration, Token } from "aws-cdk-lib";
import type { ISecurityGroup, IVpc, SubnetSelection } from "aws-cdk-lib/aws-ec2";
import type { IEventBus } from "aws-cdk-lib/aws-events";
import type { IKey } from "aws-cdk-lib/aws-kms";
import type { ITopic } from "aws-cdk-lib/aws-sns";
import { type ServerUrls, serverUrls } from "../core/input/server-urls.ts";
import { defaultCostLimits } from "../functions/relay/dollars.ts";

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
   * The most segments that run at once, from 2 to 1,000, and so the most chains that a job gets. A new account may
   * allow only ten Lambdas in all.
   * @default 5
   */
  readonly concurrency?: number;
  /**
   * Paths, from the working directory, of TypeScript files whose default export is a model. Jobs can name these.
   * @default []
   */
  readonly models?: readonly string[];
  /**
   * The URL of an OSRM server, or one for each profile, that the functions can reach. Problems with latitudes and
   * longitudes then travel by road.
   * @default - none
   */
  readonly osrm?: string | Readonly<Record<string, string>>;
  /**
   * A job stops when its estimated cost, over all its runs, reaches this.
   * @default - 10, or twice what the longest job with the most chains spends on search if that is more
   */
  readonly maxJobDollars?: number;
  /**
   * When all jobs' estimated cost in one day (UTC) reaches this, they stop, and none starts until the next.
   * @default - three times what a day at full load spends on search: 30 with the other defaults
   */
  readonly maxDailyDollars?: number;
  /**
   * How long each object of a job, the inbox and the outbox is kept after it was written, in whole days.
   * @default - for ever
   */
  readonly retention?: Duration;
  /**
   * Each IAM role or user sees and controls only its own jobs, uploads and idempotency keys.
   * @default false
   */
  readonly separateCallers?: boolean;
  /**
   * Encrypts the bucket, the queues and the logs.
   * @default - keys that S3, SQS and CloudWatch manage
   */
  readonly encryptionKey?: IKey;
  /**
   * Where the functions run. From there they must reach S3, SQS and EventBridge.
   * @default - no VPC
   */
  readonly vpc?: IVpc;
  /** @default - the VPC's private subnets */
  readonly vpcSubnets?: SubnetSelection;
  /** @default - a new one for each function */
  readonly securityGroups?: readonly ISecurityGroup[];
  /**
   * Gets an event when a job ends.
   * @default - the account's default bus
   */
  readonly eventBus?: IEventBus;
  /**
   * Is told when an alarm fires.
   * @default - nobody is told
   */
  readonly alarmTopic?: ITopic;
  /**
   * Whether to make a CloudWatch dashboard.
   * @default true
   */
  readonly dashboard?: boolean;
}

export interface Settings {
  readonly memoryMb: number;
  readonly segmentSeconds: number;
  /** The segment function's timeout. */
  readonly timeoutSeconds: number;
  readonly maxSolveSeconds: number;
  readonly concurrency: number;
  readonly maxJobDollars: number;
  readonly maxDailyDollars: number;
  readonly retentionDays?: number;
  /** Absolute paths. */
  readonly models: readonly string[];
  readonly osrm: ServerUrls;
}

const longestLambdaSeconds = 900;
/** Time beside the search, in which a segment reads the largest problem and writes its plan. */
const handOverSeconds = 60;

/** Applies the defaults, and refuses at synthesis what AWS would refuse in the middle of a deploy. */
export function settingsFrom(props: BatonProps): Settings {
  const seconds = (duration?: Duration): number | undefined => duration?.toSeconds({ integral: false });
  const longestSegment = longestLambdaSeconds - handOverSeconds;
  const segmentSeconds = within("segmentTime in seconds", seconds(props.segmentTime) ?? 60, 1, longestSegment);
  const size = {
    memoryMb: within("memorySize", props.memorySize ?? 1769, 256, 10_240),
    maxSolveSeconds: within("maxSolveTime in seconds", seconds(props.maxSolveTime) ?? 3600, 1, 7 * 86_400),
    concurrency: within("concurrency", props.concurrency ?? 5, 2, 1000),
  };
  const defaults = defaultCostLimits(size);
  // A running job's input must not expire under it.
  const leastDays = Math.ceil(size.maxSolveSeconds / 86_400);
  const days = props.retention?.toDays({ integral: false });
  return {
    ...size,
    segmentSeconds,
    timeoutSeconds: segmentSeconds + handOverSeconds,
    maxJobDollars: positive("maxJobDollars", props.maxJobDollars ?? defaults.maxJobDollars),
    maxDailyDollars: positive("maxDailyDollars", props.maxDailyDollars ?? defaults.maxDailyDollars),
    retentionDays: days === undefined ? undefined : within("retention in days", days, leastDays, 36_500),
    models: (props.models ?? []).map(modelPath),
    osrm: serverUrls(props.osrm ?? {}, "Baton: osrm", (url) => !Token.isUnresolved(url)),
  };
}

function within(name: string, value: number, least: number, most: number): number {
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  throw new RangeError(`Baton: ${name} must be a whole number from ${least} to ${most}, not ${value}.`);
}

function positive(name: string, value: number): number {
  if (value > 0) return value;
  throw new RangeError(`Baton: ${name} must be above 0, not ${value}.`);
}

function modelPath(path: string, index: number): string {
  const absolute = resolve(path);
  if (statSync(absolute, { throwIfNoEntry: false })?.isFile()) return absolute;
  throw new Error(`Baton: models[${index}] must be a file, and there is none at ${absolute}.`);
}
