import type { Command } from "commander";
import { InputError } from "../core/input/input-error.ts";
import { idleServersWarning } from "../core/library/roads.ts";
import { assertWritable } from "../core/library/write-plan.ts";
import { findJob, requestCancel } from "../functions/relay/control.ts";
import { jobIdOf } from "../functions/relay/keys.ts";
import { renderPlan } from "../functions/relay/plans.ts";
import { recoverJob, runSegment, type SegmentTiming } from "../functions/relay/segment.ts";
import { type JobRequest, prepareJob } from "../functions/relay/start.ts";
import { summarize } from "../functions/relay/views.ts";
import { hasEnded } from "../functions/status.ts";
import { consume, type EmbeddedRelay, openEmbedded } from "./embedded.ts";
import { whileInterruptible } from "./interrupt.ts";
import { addJobFlags, type JobFlags, readJobFlags } from "./job-flags.ts";
import { loadModels } from "./model-file.ts";
import { type OsrmFlag, osrmOption, readOsrmFlag } from "./osrm-flag.ts";
import { addOutputFlags, type OutputFlags, outputsOf, writeOutputs } from "./outputs.ts";
import { readInputFile } from "./problem-file.ts";
import { describeOutcome, warn } from "./progress.ts";
import { ProgressTracker } from "./progress-tracker.ts";
import { takeUpJob } from "./state.ts";
import { SegmentThread } from "./thread.ts";

interface SolveFlags extends JobFlags, OutputFlags, OsrmFlag {
  model?: string;
  state?: string;
}

export function addSolveCommand(program: Command): void {
  const command = addJobFlags(program.command("solve").description("solve a problem on this machine"))
    .option("--model <file>", "a TypeScript or JavaScript file whose default export is your own model")
    .option("--state <folder>", "keep the job here, so that the same command continues it")
    .addOption(osrmOption());
  addOutputFlags(command).action(solve);
}

async function solve(path: string, flags: SolveFlags): Promise<void> {
  const outputs = outputsOf(flags, path);
  const osrm = readOsrmFlag(flags);
  const modelFiles = flags.model === undefined ? [] : [flags.model];
  const models = await loadModels(modelFiles);
  const { options, from } = await readJobFlags(flags);
  const request: JobRequest = {
    id: jobIdOf("command"),
    name: path,
    origin: { kind: "command" },
    problem: await readInputFile(path),
    from,
    options: { ...options, model: models[0]?.name },
  };
  const tracker = new ProgressTracker();
  const relay = await openEmbedded({
    folder: flags.state,
    models,
    osrm,
    reportSeconds: Infinity,
    notify: tracker.notify,
  });
  const fileReadAt = relay.clock.now();

  await whileInterruptible(async (interrupted) => {
    const wanted = await prepareJob(relay, request);
    const { problem } = await relay.problems.unloaded(wanted);
    for (const { format } of outputs) assertWritable(problem, format);
    warn([...wanted.warnings, ...idleServersWarning(problem, relay.roadServers.names, path)]);

    const { job, seconds } = await takeUpJob(relay, wanted, request, flags.state);
    // One chain runs on this thread, which saves starting another and reading the problem twice.
    const threads = job.chains.length > 1 ? job.chains.map(() => new SegmentThread(relay, modelFiles)) : [];
    try {
      if (!hasEnded(job)) {
        const timing = { solveStart: fileReadAt - seconds };
        // The time for fetching roads is not solve time.
        const ended = tracker.follow(job, () => (timing.solveStart = relay.clock.now() - seconds));
        const cancelled = interrupted.then(() => requestCancel(relay, job.id)).then(() => ended);
        const consumers = startConsumers(relay, threads, timing);
        const recovered = recoverJob(relay, job).then(() => ended);
        await Promise.race([recovered, cancelled, ...consumers]).finally(tracker.stop);
      }
      const result = await findJob(relay, job.id);
      warn(result.warnings.slice(wanted.warnings.length));
      const { status, error = "" } = result;
      if (status === "failed") throw new InputError(error.startsWith(`${path}: `) ? error : `${path}: ${error}`);
      await writeOutputs(outputs, (format) => threads[0]?.render(result, format) ?? renderPlan(relay, result, format));
      console.error(describeOutcome(summarize(result)));
    } finally {
      await Promise.all(threads.map((thread) => thread.stop()));
    }
  }).finally(relay.close);
}

/** A thread that crashes costs only its chain. A crash on this thread ends the command. */
function startConsumers(relay: EmbeddedRelay, threads: SegmentThread[], timing: SegmentTiming): Promise<never>[] {
  const rethrow = (error: unknown): never => {
    throw error;
  };
  if (threads.length === 0) return [consume(relay, (delivery) => runSegment(relay, delivery, timing), rethrow)];
  return threads.map((thread) => consume(relay, (delivery) => thread.run(delivery, timing), console.error));
}
