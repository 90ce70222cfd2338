/** The server asks for no credentials, so a page from elsewhere must not reach it through the user's browser. */
import { isLoopback } from "../functions/client/transport.ts";

function isOnThisMachine(url: string | null): boolean {
  return url !== null && URL.canParse(url) && isLoopback(new URL(url).hostname);
}

/** A link that is followed. The site that it stands on sees nothing of the answer. */
function isVisit({ method, headers }: Request): boolean {
  return method === "GET" && headers.get("sec-fetch-dest") === "document";
}

/**
 * For a server that signs with the user's credentials. The host is checked because another site may point its own name
 * at this machine. An image or a script names no origin, and only `Sec-Fetch-Site` gives it away.
 */
export function isOwnPage(request: Request): boolean {
  const { origin, pathname } = new URL(request.url);
  const { headers } = request;
  if (!isOnThisMachine(origin) || (headers.get("origin") ?? origin) !== origin) return false;
  const site = headers.get("sec-fetch-site") ?? "none";
  return site === "none" || site === "same-origin" || (pathname === "/" && isVisit(request));
}

/** For local jobs, which an application under development may call from another port. */
export function isOwnPageOrLocalApp(request: Request): boolean {
  const { url, headers } = request;
  if (!isOnThisMachine(url) || !isOnThisMachine(headers.get("origin") ?? url)) return false;
  const isForeign = headers.get("sec-fetch-site") === "cross-site";
  return !isForeign || isVisit(request) || isOnThisMachine(headers.get("origin") ?? headers.get("referer"));
}
