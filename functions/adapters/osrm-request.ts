import { setTimeout } from "node:timers/promises";
import { z } from "zod";
import { quote } from "../../core/input/faults.ts";
import { InputError } from "../../core/input/input-error.ts";
import { DEFAULT_SERVER } from "../../core/input/server-urls.ts";
import type { Position } from "../../core/routing/problem/road-profile.ts";

const REPLY_SECONDS = 20;
/** Between the attempts at one request. */
const PAUSE_SECONDS = [0.5, 1, 2, 4];

export interface Ask {
  server: string;
  url: string;
  service: "table" | "route";
  /** Any of them ends the request and its retries. */
  signals: AbortSignal[];
  sleep?: (seconds: number) => Promise<void>;
}

/** Its message reaches whoever sent the job, so it has the server's host, but no path or query with a key in it. */
class ServerError extends InputError {
  constructor({ server, url }: Ask, what: string) {
    super(`The OSRM server ${server === DEFAULT_SERVER ? "" : `for ${quote(server)} `}at ${new URL(url).host} ${what}`);
  }
}

export class TooBigError extends ServerError {}

export class BadReplyError extends ServerError {
  constructor(ask: Ask, cause: string) {
    super(ask, `gave an answer that is of no use: ${cause}`);
  }
}

const outcome = z.object({ code: z.string(), message: z.string().optional() });

/** One request, tried again while the fault may pass: no connection, no answer in time, or a status of 429 or 5xx. */
export async function askOsrm<Reply>(
  ask: Ask,
  places: Position[],
  query: string,
  schema: z.ZodType<Reply>,
): Promise<Reply> {
  const url = new URL(ask.url);
  const coordinates = places.map((place) => place.map((degrees) => degrees.toFixed(6)).join(",")).join(";");
  // A server has one profile, whatever the path says.
  url.pathname = `${url.pathname.replace(/\/$/, "")}/${ask.service}/v1/driving/${coordinates}`;
  url.search = [url.search.slice(1), query, "generate_hints=false"].filter(Boolean).join("&");
  const sleep = ask.sleep ?? ((seconds: number) => setTimeout(seconds * 1000));

  for (let attempt = 0; ; attempt++) {
    const { status, text } = await get(url, ask.signals);
    if (status !== undefined && status !== 429 && status < 500) return readReply(ask, status, text, schema);
    const cause = status === undefined ? text : `HTTP status ${status}`;
    if (attempt === PAUSE_SECONDS.length || ask.signals.some(({ aborted }) => aborted)) {
      throw new ServerError(ask, `does not answer: ${cause}${attempt > 0 ? ` (${attempt + 1} attempts)` : ""}`);
    }
    await sleep(PAUSE_SECONDS[attempt]);
  }
}

/** Without a status, the text is why there is no answer. */
async function get(url: URL, signals: AbortSignal[]): Promise<{ status?: number; text: string }> {
  const timeout = AbortSignal.timeout(REPLY_SECONDS * 1000);
  try {
    // A redirect could lead to a host that nobody named.
    const response = await fetch(url, { redirect: "manual", signal: AbortSignal.any([...signals, timeout]) });
    return { status: response.status, text: await response.text() };
  } catch (error) {
    if ([timeout, ...signals].some(({ aborted }) => aborted)) return { text: "the time for it ran out" };
    const { message, code } = ((error as Error).cause ?? error) as NodeJS.ErrnoException;
    return { text: message || String(code) };
  }
}

function readReply<Reply>(ask: Ask, status: number, text: string, schema: z.ZodType<Reply>): Reply {
  const json = parseOrNot(text);
  const { code, message = "" } = outcome.safeParse(json).data ?? {};
  if (code === "TooBig" || status === 414) throw new TooBigError(ask, "refuses even the smallest request as too large");
  if (code === undefined) throw new BadReplyError(ask, `it is not OSRM's, and has the HTTP status ${status}`);
  if (code === "InvalidUrl")
    throw new ServerError(ask, `does not know the path; its URL ends before /${ask.service}/v1`);
  if (code !== "Ok") throw new ServerError(ask, `refuses the request with ${quote(code)}: ${quote(message)}`);
  const { data, error } = schema.safeParse(json);
  if (error) throw new BadReplyError(ask, `${quote(error.issues[0].path.join("."))} is missing or malformed`);
  return data;
}

function parseOrNot(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
