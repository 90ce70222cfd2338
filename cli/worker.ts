import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import { createBirpc } from "birpc";
import { OsrmServers } from "../functions/adapters/osrm.ts";
import { renderPlan } from "../functions/relay/plans.ts";
import { createRelay, type Relay, systemClock } from "../functions/relay/relay.ts";
import { runSegment } from "../functions/relay/segment.ts";
import { loadModels } from "./model-file.ts";
import type { MainCalls, WorkerCalls, WorkerSetup } from "./thread.ts";

const { settings, osrm, modelFiles } = workerData as WorkerSetup;
const models = await loadModels(modelFiles);
const port = parentPort as MessagePort;

const main = createBirpc<MainCalls, WorkerCalls>(
  {
    run: (delivery, timing) => runSegment(relay, delivery, timing),
    render: (job, format) => renderPlan(relay, job, format),
  },
  {
    post: (data) => port.postMessage(data),
    on: (receive) => port.on("message", receive),
    eventNames: ["notify"],
    timeout: -1,
  },
);

const relay: Relay = createRelay(
  {
    store: main,
    segments: { send: main.sendSegment },
    results: { send: main.sendResult },
    roadServers: new OsrmServers(osrm),
    notify: main.notify,
    settings,
    clock: systemClock,
  },
  models,
);
