import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { getRequestListener } from "@hono/node-server";
import { InputError } from "../core/input/input-error.ts";
import { problemResponse } from "../functions/api/app.ts";
import { messageOf } from "../functions/relay/errors.ts";
import { whileInterruptible } from "./interrupt.ts";
import { type LocalFlags, openLocalJobs } from "./local-jobs.ts";
import { isOwnPage, isOwnPageOrLocalApp } from "./origins.ts";
import { pageServer, type TileFlags } from "./page-server.ts";
import { openStackJobs, type StackFlags } from "./stack-jobs.ts";

export interface ServeFlags extends LocalFlags, StackFlags, TileFlags {
  port: number;
}

/** Where jobs run: on this machine, or on a stack. */
export interface Jobs {
  /** What the terminal calls it. */
  place: string;
  answer(request: Request): Response | Promise<Response>;
  /** Starts whatever must run beside the server. These end only by failing. */
  work?(): Promise<never>[];
  close?(): Promise<void>;
}

export async function serve(flags: ServeFlags): Promise<void> {
  const { port, url: stack, region } = flags;
  if (region !== undefined && stack === undefined) throw new InputError("--region needs --url");
  const page = pageServer(flags, stack);
  const jobs = stack === undefined ? await openLocalJobs(flags) : openStackJobs(stack, region);
  const isAllowed = stack === undefined ? isOwnPageOrLocalApp : isOwnPage;
  const answer = (request: Request): Response | Promise<Response> =>
    isAllowed(request)
      ? (page(request) ?? jobs.answer(request))
      : problemResponse(403, "Only this machine's own pages may call");
  const server = createServer(getRequestListener(answer, { overrideGlobalObjects: false }));
  try {
    await once(server.listen(port, "127.0.0.1"), "listening").catch((error) => {
      throw new InputError(`--port ${port}: ${messageOf(error)}`);
    });
    const work = jobs.work?.() ?? [];
    await whileInterruptible((interrupted) => {
      console.error(`Serving jobs from ${jobs.place}. Open this address in a browser; Ctrl-C stops`);
      console.log(`http://127.0.0.1:${(server.address() as AddressInfo).port}`);
      return Promise.race([interrupted, ...work]);
    });
  } finally {
    server.close().closeAllConnections();
    await jobs.close?.();
  }
}
