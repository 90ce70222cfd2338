/** The commands that call a deployed stack, or `baton serve`. */
import { basename } from "node:path";
import { type Command, Option } from "commander";
import { z } from "zod";
import { InputError } from "../core/input/input-error.ts";
import type { BatonClient, Job, JobSummary } from "../functions/client/index.ts";
import { resumeRequestSchema, splitLabel } from "../functions/schemas.ts";
import { type Status, statuses } from "../functions/status.ts";
import { doctor } from "./doctor.ts";
import { addJobFlags, type JobFlags, numberFlag, readJobFlags } from "./job-flags.ts";
import { addOutputFlags, type Output, type OutputFlags, outputsOf, repeatable, writeOutputs } from "./outputs.ts";
import { readInputFile } from "./problem-file.ts";
import { describeOutcome, describeScore, ProgressLine, warn } from "./progress.ts";

interface RemoteFlags extends JobFlags, OutputFlags {
  url?: string;
  region?: string;
  wait?: boolean;
  model?: string;
  idempotencyKey?: string;
  label?: string[];
  status?: Status[];
  limit: number;
  json?: boolean;
}

type Action = (client: BatonClient, flags: RemoteFlags, argument: string) => Promise<void>;

export function addRemoteCommands(program: Command): void {
  const add = (name: string, description: string, action: Action): Command => {
    const command = program.command(name).description(description);
    command.addOption(new Option("--url <url>", "the stack's API, or that of baton serve").env("BATON_URL"));
    command.option("--region <region>", "sign calls for this region (default: the URL's, or AWS_REGION)");
    return command.action(() => connected(command.opts(), command.args[0], action));
  };
  const awaitable = (command: Command): Command =>
    addOutputFlags(command.option("--wait", "show progress until the job ends, then write its plan"));

  awaitable(addJobFlags(add("submit", "start a job and print its id", submit)))
    .option("--model <name>", "the name of a deployed model")
    .option("--idempotency-key <key>", "submissions with the same key start one job")
    .option("--label <name=value>", "a label to find the job by; may be repeated", repeatable);
  add("status <job>", "print a job's status as JSON", async (client, _, id) => printJson(await client.status(id)));
  awaitable(add("result <job>", "write a job's best plan so far, or its final one", result));
  add("cancel <job>", "stop a job and keep its best plan", async (client, _, id) => {
    console.error(describeOutcome(await client.cancel(id)));
  });
  awaitable(add("resume <job>", "continue a finished, cancelled or failed job", resume))
    .addOption(numberFlag("--time <seconds>", "seconds beyond those spent", resumeRequestSchema.shape.time))
    .addOption(numberFlag("--steps <n>", "steps beyond those taken", resumeRequestSchema.shape.steps));
  add("delete <job>", "delete a job and all that it stored, even while it runs", async (client, _, id) => {
    await client.delete(id);
    console.error(`deleted job ${id}`);
  });
  add("doctor", "check a deployed stack by taking a small job through it", (client) => doctor(client));
  add("list", "list jobs, newest first", list)
    .addOption(new Option("--status <status...>", "only jobs with any of these").choices(statuses))
    .option("--label <name[=value]>", "only jobs with this label; may be repeated", repeatable)
    .addOption(numberFlag("--limit <n>", "the most jobs to list", z.int().positive()).default(20))
    .option("--json", "print JSON instead of a table");
}

async function connected(flags: RemoteFlags, argument: string, action: Action): Promise<void> {
  const { url = "", region } = flags;
  if (!/^https?:\/\//.test(url) || !URL.canParse(url)) {
    throw new InputError("give the API's http or https URL as --url or BATON_URL; `baton serve` offers a local one");
  }
  const { ApiError, BatonClient } = await import("../functions/client/index.ts");
  try {
    await action(new BatonClient({ url, region }), flags, argument);
  } catch (error) {
    const isExplained = error instanceof ApiError || (error as Error).name === "CredentialsProviderError";
    throw isExplained ? new InputError((error as Error).message) : error;
  }
}

async function submit(client: BatonClient, flags: RemoteFlags, path: string): Promise<void> {
  const outputs = awaitedOutputs(flags, path);
  const { options, from } = await readJobFlags(flags);
  const job = await client.submit({
    problem: await readInputFile(path),
    name: basename(path),
    from: from?.bytes,
    options: { ...options, model: flags.model },
    labels:
      flags.label &&
      labelsOf(flags.label, (name) => {
        throw new InputError(`--label ${name}: give its value too, as ${name}=VALUE`);
      }),
    idempotencyKey: flags.idempotencyKey,
  });
  warn(job.warnings);
  await follow(client, job, outputs);
}

async function resume(client: BatonClient, flags: RemoteFlags, id: string): Promise<void> {
  const outputs = awaitedOutputs(flags);
  await follow(client, await client.resume(id, { time: flags.time, steps: flags.steps }), outputs);
}

async function result(client: BatonClient, flags: RemoteFlags, id: string): Promise<void> {
  const outputs = outputsOf(flags);
  if (flags.wait) await waitFor(client, id);
  await writeOutputs(outputs, (format) => (format === "xlsx" ? client.workbook(id) : client.plan(id, format)));
}

async function list(client: BatonClient, { limit, json, status, label = [] }: RemoteFlags): Promise<void> {
  const labels = labelsOf(label, () => true as const);
  const jobs: JobSummary[] = [];
  let cursor: string | undefined;
  do {
    const page = await client.list({ limit: Math.min(limit - jobs.length, 100), cursor, status, labels });
    jobs.push(...page.jobs);
    cursor = page.cursor;
  } while (cursor && jobs.length < limit);
  if (json) return printJson(jobs);
  for (const { id, createdAt, status, score, name } of jobs) {
    // Whoever submitted the job chose its name, which must not steer the terminal.
    const shown = name.replace(/\p{Cc}/gu, "?");
    console.log([id, createdAt, status.padEnd(10), (score ? describeScore(score) : "-").padEnd(24), shown].join("  "));
  }
}

function labelsOf<Bare>(flags: string[], withoutValue: (name: string) => Bare): Record<string, string | Bare> {
  const labels = flags.map(splitLabel);
  const repeated = labels.find(([name], at) => labels.findIndex(([other]) => other === name) < at);
  if (repeated) throw new InputError(`--label ${repeated[0]}: is given twice`);
  return Object.fromEntries(labels.map(([name, value]) => [name, value ?? withoutValue(name)]));
}

function awaitedOutputs(flags: RemoteFlags, problemPath?: string): Output[] | undefined {
  if (flags.wait) return outputsOf(flags, problemPath);
  if (flags.output || flags.format) throw new InputError("--output and --format need --wait");
}

/** Prints the job's id or, given outputs, waits for its plan. */
async function follow(client: BatonClient, { id }: Job, outputs: Output[] | undefined): Promise<void> {
  if (!outputs) return console.log(id);
  console.error(`job ${id}`);
  await waitFor(client, id);
  await writeOutputs(outputs, (format) => (format === "xlsx" ? client.workbook(id) : client.plan(id, format)));
}

async function waitFor(client: BatonClient, id: string): Promise<void> {
  const line = new ProgressLine();
  const onProgress = ({ roadsProgress = 1, ...now }: JobSummary): void =>
    roadsProgress < 1 ? line.showRoads(roadsProgress) : line.show(now.status, now);
  const job = await client.wait(id, { onProgress }).finally(() => line.clear());
  if (job.status === "failed") throw new InputError(`job ${id} failed: ${job.error}`);
  console.error(describeOutcome(job));
}

function printJson(value: unknown): void {
  console.log(JSON.stringify(value, null, 2));
}
