import { once } from "node:events";
import { createServer } from "node:http";
import { onTestFinished } from "vitest";

/** A leg goes east or west and then north or south, at 100 km a degree and 10 m/s. Going north costs 7 m more. */
export function metresBetween([fromLon, fromLat], [toLon, toLat]) {
  return Math.round(1e5 * (Math.abs(toLon - fromLon) + Math.abs(toLat - fromLat))) + (toLat > fromLat ? 7 : 0);
}

/**
 * Speaks as much of OSRM's API as Baton uses, on 127.0.0.1; `npm run test:osrm` has the real one. Its roads end at
 * latitude 51, and none leads to longitude 11. `fault` may answer a request in its place.
 */
export async function fakeOsrm() {
  const osrm = { url: "", requests: [], scale: 1, limit: 100, fault: (_request, _response) => false };
  const server = createServer((request, response) => {
    const { pathname, searchParams } = new URL(request.url, osrm.url);
    const [service, , , coordinates] = pathname.split("/").slice(-4);
    const places = coordinates.split(";").map((place) => place.split(",").map(Number));
    const [from, to] = ["sources", "destinations"].map((key) =>
      searchParams
        .get(key)
        ?.split(";")
        .map((at) => places[at]),
    );
    const seen = { service, from, to, url: request.url };
    osrm.requests.push(seen);
    if (osrm.fault(seen, response)) return;
    const reply = (status, body) => response.writeHead(status).end(JSON.stringify(body));
    const snapped = (some) => some.map(([, lat]) => ({ distance: Math.max(0, lat - 51) * 1e5 }));
    if (service === "route") {
      const line = places.flatMap((place, at) => (at ? [[place[0], places[at - 1][1]], place] : [place]));
      return reply(200, { code: "Ok", waypoints: snapped(places), routes: [{ geometry: { coordinates: line } }] });
    }
    if (from.length * to.length > osrm.limit ** 2) return reply(400, { code: "TooBig" });
    const table = (unit) =>
      from.map((a) => to.map((b) => (b[0] === 11 ? null : (osrm.scale * metresBetween(a, b)) / unit)));
    reply(200, { code: "Ok", sources: snapped(from), distances: table(1), durations: table(10) });
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  osrm.url = `http://127.0.0.1:${server.address().port}`;
  return osrm;
}

export const spot = (at) => ({ lon: 10 + ((at * 37) % 101) / 1000, lat: 50 + ((at * 61) % 103) / 1000 });

export const roundOf = (count) => ({
  vehicles: [{ id: "van", count: 4, capacity: Math.ceil(count / 3), start: spot(0), end: spot(0) }],
  visits: Array.from({ length: count }, (_, at) => ({ id: `v${at + 1}`, place: spot(at + 1), delivery: 1 })),
});
