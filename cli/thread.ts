import { Worker } from "node:worker_threads";
import { type BirpcReturn, createBirpc } from "birpc";
import type { ServerUrls } from "../core/input/server-urls.ts";
import type { FileFormat } from "../core/library/write-plan.ts";
import type { Delivery, ObjectStore, Queue } from "../functions/ports.ts";
import type { JobRecord } from "../functions/relay/job.ts";
import { renderPlan } from "../functions/relay/plans.ts";
import type { Relay, Settings } from "../functions/relay/relay.ts";
import type { SegmentTiming } from "../functions/relay/segment.ts";
import type { EmbeddedRelay } from "./embedded.ts";

export interface WorkerSetup {
  settings: Settings;
  osrm: ServerUrls;
  modelFiles: readonly string[];
}

/** A worker reaches the ports through the main thread, which alone touches them. */
export type MainCalls = ObjectStore & {
  sendSegment: Queue["send"];
  sendResult: Queue["send"];
  notify: Relay["notify"];
};

export interface WorkerCalls {
  run(delivery: Delivery, timing: SegmentTiming): Promise<void>;
  render(job: JobRecord, format: FileFormat): Promise<string | Uint8Array>;
}

function workerUrl(): URL {
  if (!import.meta.url.endsWith(".ts")) return new URL("../cli/worker.js", import.meta.url);
  // From the source, a thread must register tsx for itself.
  const [tsx, worker] = ["tsx/esm/api", "./worker.ts"].map((name) => JSON.stringify(import.meta.resolve(name)));
  const script = `(await import(${tsx})).register(); await import(${worker});`;
  return new URL(`data:text/javascript,${encodeURIComponent(script)}`);
}

/** Runs segments on a thread of its own, as a Lambda would. One that dies is replaced for the next segment. */
export class SegmentThread {
  private current?: { worker: Worker; calls: BirpcReturn<WorkerCalls, MainCalls> };
  private stopped = false;

  constructor(
    private readonly relay: EmbeddedRelay,
    private readonly modelFiles: readonly string[],
  ) {}

  async run(delivery: Delivery, timing: SegmentTiming = {}): Promise<void> {
    if (this.stopped) return;
    this.current ??= this.start();
    await this.current.calls.run(delivery, timing);
  }

  /** The thread has the model built already. If it fails, this one tries, and throws an error of the right class. */
  async render(job: JobRecord, format: FileFormat): Promise<string | Uint8Array> {
    const plan = await this.current?.calls.render(job, format).catch(() => undefined);
    return plan ?? renderPlan(this.relay, job, format);
  }

  /** Abandons the segment that is running, if any. */
  async stop(): Promise<void> {
    this.stopped = true;
    await this.current?.worker.terminate();
  }

  private start(): SegmentThread["current"] & object {
    const { store, segments, results, settings, osrm, notify } = this.relay;
    const workerData: WorkerSetup = { settings, osrm, modelFiles: this.modelFiles };
    const worker = new Worker(workerUrl(), { workerData });
    const calls = createBirpc<WorkerCalls, MainCalls>(
      {
        get: (...request) => store.get(...request),
        etag: (...request) => store.etag(...request),
        put: (...request) => store.put(...request),
        delete: (...request) => store.delete(...request),
        list: (...request) => store.list(...request),
        sendSegment: (...request) => segments.send(...request),
        sendResult: (...request) => results.send(...request),
        notify,
      },
      { post: (data) => worker.postMessage(data), on: (receive) => worker.on("message", receive), timeout: -1 },
    );
    let cause: Error | undefined;
    worker.on("error", (error) => {
      cause = error;
    });
    worker.on("exit", (code) => {
      this.current = undefined;
      if (!this.stopped) calls.$close(cause ?? new Error(`its thread ended with code ${code}`));
    });
    return { worker, calls };
  }
}
