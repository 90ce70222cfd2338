import { randomUUID } from "node:crypto";
import { bodyLimit } from "hono/body-limit";
import { MAX_FILE_BYTES } from "../core/input/limits.ts";
import { type Api, problemResponse } from "../functions/api/app.ts";
import { type Links, PLAN_HEADERS } from "../functions/api/routes.ts";

/** What lies behind the links. */
interface Files {
  put(target: string, bytes: Uint8Array): Promise<unknown>;
  get?(target: string): Promise<Uint8Array | undefined>;
}

/** Short of the thousands of names that a caller could make up for this machine, by varying the port. */
const MOST_ORIGINS = 16;

/** Links to this server that stand in for S3's presigned ones. */
export class LocalLinks {
  private readonly uploads = new Map<string, string>();
  private readonly downloads = new Map<string, string>();

  constructor(private readonly files: Files) {}

  at(origin: string): Links {
    const link = (linked: Map<string, string>) => async (target: string) => {
      const token = randomUUID();
      linked.set(token, target);
      return `${origin}/links/${token}`;
    };
    return { upload: link(this.uploads), download: link(this.downloads) };
  }

  /** A page can follow a link only to its own origin, so each name by which this server is called gets its own API. */
  serve(create: (origin: string) => Api): (request: Request) => Response | Promise<Response> {
    const apis = new Map<string, Api>();
    return (request) => {
      const { origin } = new URL(request.url);
      const api = apis.get(origin) ?? this.addRoutes(create(origin));
      if (apis.size < MOST_ORIGINS) apis.set(origin, api);
      return api.fetch(request);
    };
  }

  private addRoutes(api: Api): Api {
    const unknown = (): Response => problemResponse(404, "There is no such link");
    const tooLarge = (): Response => problemResponse(413, `The file is larger than ${MAX_FILE_BYTES / 2 ** 20} MB`);
    api.put("/links/:token", bodyLimit({ maxSize: MAX_FILE_BYTES, onError: tooLarge }), async ({ req }) => {
      const target = this.uploads.get(req.param("token"));
      if (!target) return unknown();
      await this.files.put(target, new Uint8Array(await req.arrayBuffer()));
      return new Response();
    });
    api.get("/links/:token", async ({ req }) => {
      const target = this.downloads.get(req.param("token"));
      const bytes = target && (await this.files.get?.(target));
      // A report that is opened by its link must not run in this server's origin.
      return bytes ? new Response(bytes, { headers: PLAN_HEADERS }) : unknown();
    });
    return api;
  }
}
