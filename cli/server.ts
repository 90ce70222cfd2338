import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { availableParallelism } from "node:os";
import { getRequestListener } from "@hono/node-server";
import { bodyLimit } from "hono/body-limit";
import { InputError } from "../core/input/input-error.ts";
import { MAX_FILE_BYTES } from "../core/input/limits.ts";
import { type Api, createApi, problemResponse } from "../functions/api/app.ts";
import { isLoopback } from "../functions/client/transport.ts";
import { messageOf } from "../functions/relay/errors.ts";
import { listJobs } from "../functions/relay/listing.ts";
import type { Relay, RelayEvent } from "../functions/relay/relay.ts";
import { recoverJob } from "../functions/relay/segment.ts";
import { consume, openEmbedded } from "./embedded.ts";
import { whileInterruptible } from "./interrupt.ts";
import { loadModels } from "./model-file.ts";
import { type OsrmFlag, readOsrmFlag } from "./osrm-flag.ts";
import { SegmentThread } from "./thread.ts";

export interface ServeFlags extends OsrmFlag {
  port: number;
  threads?: number;
  state?: string;
  model?: string[];
}

export async function serve(flags: ServeFlags): Promise<void> {
  const { port, threads: count, state, model: modelFiles = [] } = flags;
  const osrm = readOsrmFlag(flags);
  const models = await loadModels(modelFiles);
  const relay = await openEmbedded({ folder: state, models, osrm, reportSeconds: 1, storesPlans: true, notify: log });
  for (
    let page = await listJobs(relay, { limit: 100 });
    ;
    page = await listJobs(relay, { limit: 100, cursor: page.cursor })
  ) {
    for (const job of page.jobs) await recoverJob(relay, job);
    if (!page.cursor) break;
  }

  const server = createServer();
  await once(server.listen(port, "127.0.0.1"), "listening").catch((error) => {
    throw new InputError(`--port ${port}: ${messageOf(error)}`);
  });
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const api = localApi(relay, url);
  const answer = (request: Request): Response | Promise<Response> =>
    isFromThisMachine(request) ? api.fetch(request) : problemResponse(403, "Only this machine's own pages may call");
  server.on("request", getRequestListener(answer, { overrideGlobalObjects: false }));

  const threads = Array.from({ length: count ?? availableParallelism() }, () => new SegmentThread(relay, modelFiles));
  const consumers = threads.map((thread) => consume(relay, (delivery) => thread.run(delivery), console.error));
  try {
    await whileInterruptible((interrupted) => {
      console.error(`Serving jobs from ${state ?? "memory"}; Ctrl-C stops`);
      console.log(url);
      return Promise.race([interrupted, ...consumers]);
    });
  } finally {
    server.close().closeAllConnections();
    await Promise.all(threads.map((thread) => thread.stop()));
    relay.close();
  }
}

/** The API, and two routes that stand in for S3's presigned links. */
function localApi(relay: Relay, url: string): Api {
  const [uploads, downloads] = [new Map<string, string>(), new Map<string, string>()];
  const link = (linked: Map<string, string>) => async (key: string) => {
    const token = randomUUID();
    linked.set(token, key);
    return `${url}/links/${token}`;
  };
  const links = { upload: link(uploads), download: link(downloads) };
  const api = createApi({ relay, links }, (error) => console.error(error));
  const unknown = (): Response => problemResponse(404, "There is no such link");
  const tooLarge = (): Response => problemResponse(413, `The file is larger than ${MAX_FILE_BYTES / 2 ** 20} MB`);

  api.put("/links/:token", bodyLimit({ maxSize: MAX_FILE_BYTES, onError: tooLarge }), async ({ req }) => {
    const key = uploads.get(req.param("token"));
    if (!key) return unknown();
    await relay.store.put(key, new Uint8Array(await req.arrayBuffer()));
    return new Response();
  });
  api.get("/links/:token", async ({ req }) => {
    const key = downloads.get(req.param("token"));
    const object = key && (await relay.store.get(key));
    return object ? new Response(object.body) : unknown();
  });
  return api;
}

/** The server asks for no credentials, so a web page from elsewhere must not reach it through the user's browser. */
function isFromThisMachine(request: Request): boolean {
  const urls = [request.url, request.headers.get("origin") ?? request.url];
  return urls.every((url) => URL.canParse(url) && isLoopback(new URL(url).hostname));
}

function log(event: RelayEvent): void {
  if (event.type === "jobStarted") console.error(`${event.job} started`);
  if (event.type === "jobResumed") console.error(`${event.job} resumed`);
  if (event.type === "jobDeleted") console.error(`${event.job} deleted`);
  if (event.type === "jobEnded") console.error(`${event.job} ${event.status}: ${event.error ?? event.stopReason}`);
}
