import pMap from "p-map";
import { z } from "zod";
import { quote } from "../../core/input/faults.ts";
import { InputError } from "../../core/input/input-error.ts";
import type { ServerUrls } from "../../core/input/server-urls.ts";
import type { Position, RoadTable } from "../../core/routing/problem/road-profile.ts";
import { evenParts, OFF_ROAD, type RoadServers } from "../../core/routing/problem/roads.ts";
import { type Ask, askOsrm, BadReplyError, TooBigError } from "./osrm-request.ts";

/** OSRM's default limit for a table. Twice as many places also keep a URL within the 8 KB that proxies allow. */
const MOST_PLACES = 100;
const BLOCKS_AT_ONCE = 4;

const waypoints = z.array(z.object({ distance: z.number() }));
const legs = z.array(z.array(z.number().nullable()));
const tableReply = z.object({ sources: waypoints, distances: legs, durations: legs });
const line = z.object({ coordinates: z.array(z.tuple([z.number(), z.number()])).min(1) });
const routeReply = z.object({ waypoints, routes: z.array(z.object({ geometry: line })).min(1) });

/** Servers that speak OSRM's HTTP API. Whatever goes wrong with one is an `InputError` that names it. */
export class OsrmServers implements RoadServers {
  readonly names: string[];
  /** For a server and a service that have refused a request as too large, the places that they may take. */
  private readonly limits = new Map<string, number>();

  constructor(
    private readonly urls: ServerUrls,
    private readonly sleep?: Ask["sleep"],
  ) {
    this.names = Object.keys(urls).sort();
  }

  table(server: string, from: Position[], to: Position[], signal?: AbortSignal): Promise<RoadTable> {
    const [distances, durations] = [0, 1].map(() => new Float32Array(from.length * to.length));
    const table = { snaps: new Float32Array(from.length), distances, durations };
    return this.withinLimit(server, "table", signal, async (most, ask) => {
      const fetchBlock = async ([top, rows, left, columns]: number[]): Promise<void> => {
        const places = [...from.slice(top, top + rows), ...to.slice(left, left + columns)];
        const indices = [...places.keys()];
        const [sources, destinations] = [indices.slice(0, rows), indices.slice(rows)].map((some) => some.join(";"));
        const query = `annotations=duration,distance&sources=${sources}&destinations=${destinations}`;
        const reply = await askOsrm(ask, places, query, tableReply);
        const isWhole = (cells: unknown[][]): boolean =>
          cells.length === rows && cells.every(({ length }) => length === columns);
        if (reply.sources.length !== rows || !isWhole(reply.distances) || !isWhole(reply.durations)) {
          throw new BadReplyError(ask, "its table has the wrong size");
        }
        for (let row = 0; row < rows; row++) {
          table.snaps[top + row] = reply.sources[row].distance;
          for (let column = 0; column < columns; column++) {
            const [distance, duration] = [reply.distances[row][column], reply.durations[row][column]];
            const at = (top + row) * to.length + left + column;
            // Staying at a place needs no road.
            if (places[row] === places[rows + column]) continue;
            const hasRoad = distance !== null && duration !== null;
            distances[at] = hasRoad ? whole(distance) : Infinity;
            durations[at] = hasRoad ? whole(duration) : Infinity;
          }
        }
      };
      const blocks = evenParts(from.length, most).flatMap((rows) =>
        evenParts(to.length, most).map((columns) => [...rows, ...columns]),
      );
      await pMap(blocks, fetchBlock, { concurrency: BLOCKS_AT_ONCE });
      return table;
    });
  }

  route(server: string, through: Position[], signal?: AbortSignal): Promise<Position[]> {
    // A table lets a vehicle turn round at each stop, so the line must too.
    const query = "overview=full&geometries=geojson&continue_straight=false";
    return this.withinLimit(server, "route", signal, async (most, ask) => {
      const parts: Position[][] = [];
      for (const [first, legCount] of evenParts(through.length - 1, most - 1)) {
        const reply = await askOsrm(ask, through.slice(first, first + legCount + 1), query, routeReply);
        if (reply.waypoints.some(({ distance }) => distance > OFF_ROAD)) {
          throw new BadReplyError(ask, "a stop is far from any of its roads");
        }
        parts.push(reply.routes[0].geometry.coordinates.slice(first > 0 ? 1 : 0));
      }
      return parts.flat();
    });
  }

  /** A server does not tell its limit, so requests are halved until it takes them. */
  private async withinLimit<Result>(
    server: string,
    service: Ask["service"],
    signal: AbortSignal | undefined,
    work: (most: number, ask: Ask) => Promise<Result>,
  ): Promise<Result> {
    if (!this.names.includes(server)) throw new InputError(`No OSRM server is named for ${quote(server)} any more`);
    const key = `${service} ${server}`;
    for (;;) {
      const most = this.limits.get(key) ?? MOST_PLACES;
      // When one request fails, those beside it stop too.
      const failure = new AbortController();
      const signals = signal ? [signal, failure.signal] : [failure.signal];
      try {
        return await work(most, { server, url: this.urls[server], service, signals, sleep: this.sleep });
      } catch (error) {
        failure.abort();
        if (!(error instanceof TooBigError) || most <= 2) throw error;
        this.limits.set(key, Math.ceil(most / 2));
      }
    }
  }
}

/** OSRM gives tenths, so one leg in ten is a tie, and ties go to the even number lest all totals run high. */
function whole(leg: number): number {
  const up = Math.round(leg);
  // Between close places it may give a little less than nothing.
  return Math.max(0, up - leg === 0.5 && up % 2 === 1 ? up - 1 : up);
}
