import { InputError } from "../core/input/input-error.ts";
import { examples, script, style } from "./page.built.ts";
import type { PageSettings } from "./page-settings.ts";

export interface TileFlags {
  tiles?: string;
  tilesCredit?: string;
}

/** Answers a request for the planner's page or one of its files, and no other. */
export function pageServer(flags: TileFlags, stack?: string): (request: Request) => Response | undefined {
  const tiles = tilesOf(flags);
  const policy = [
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self'",
    "connect-src 'self'",
    `img-src data:${tiles ? ` ${new URL(tiles.url).origin}` : ""}`,
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
    // With this, the browser refuses to parse any text as markup.
    "require-trusted-types-for 'script'",
  ].join("; ");
  const headers = {
    "content-security-policy": policy,
    "x-content-type-options": "nosniff",
    "cross-origin-opener-policy": "same-origin",
    "referrer-policy": "strict-origin",
    "cache-control": "no-cache",
  };
  const files = new Map<string, [type: string, body: string | Uint8Array]>([
    ["/", ["text/html; charset=utf-8", documentOf({ stack, tiles })]],
    ["/page.js", ["text/javascript; charset=utf-8", script]],
    ["/page.css", ["text/css; charset=utf-8", style]],
  ]);
  for (const [name, content] of Object.entries(examples)) {
    files.set(`/examples/${name}`, ["application/octet-stream", Buffer.from(content, "base64")]);
  }
  return ({ method, url }) => {
    const file = method === "GET" || method === "HEAD" ? files.get(new URL(url).pathname) : undefined;
    return file && new Response(file[1], { headers: { ...headers, "content-type": file[0] } });
  };
}

function tilesOf({ tiles: url, tilesCredit: credit }: TileFlags): PageSettings["tiles"] {
  if (url === undefined && credit !== undefined) throw new InputError("--tiles-credit needs --tiles");
  if (url === undefined) return undefined;
  // The policy names the host, so that must be one plain name.
  const isSound = /^https?:\/\/[\w.-]+(?::\d+)?\//.test(url) && URL.canParse(url);
  if (isSound && ["{z}", "{x}", "{y}"].every((part) => url.includes(part))) return { url, credit };
  throw new InputError(
    "--tiles: expected a URL such as https://HOST/{z}/{x}/{y}.png, with nothing to fill in in its host",
  );
}

function documentOf(settings: PageSettings): string {
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Baton</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="/page.css">
</head>
<body>
<noscript>This page needs a browser that runs scripts.</noscript>
<script type="application/json" id="settings">${JSON.stringify(settings).replaceAll("<", "\\u003c")}</script>
<script src="/page.js"></script>
</body>
</html>
`;
}
