import { listSome, quote } from "../../input/faults.ts";
import { checkLimit } from "../../input/limits.ts";
import { DEFAULT_SERVER } from "../../input/server-urls.ts";
import { type Position, RoadProfile, type RoadTable } from "./road-profile.ts";

/** OSRM moves a place to the nearest road, however far that is. Past this many metres the place is off its map. */
export const OFF_ROAD = 5000;
/** Stored jobs depend on it, since each strip is one object. */
const STRIP_ROWS = 100;

/** The routing servers of whoever runs Baton, each under a name. A problem can only choose among these names. */
export interface RoadServers {
  readonly names: readonly string[];
  table(server: string, from: Position[], to: Position[], signal?: AbortSignal): Promise<RoadTable>;
  /** The way by road through all these places. */
  route(server: string, through: Position[], signal?: AbortSignal): Promise<Position[]>;
}

/** Some rows of one server's matrices: what is fetched, and stored, as a whole. */
export interface Strip {
  server: string;
  first: number;
  rows: number;
}

/** A profile as a file has it. */
interface StatedProfile {
  name: string;
  hasMatrix: boolean;
  hasSpeed?: boolean;
}

export function serverOf(profile: string, servers: readonly string[]): string | undefined {
  const choices = [profile, DEFAULT_SERVER, ...(profile === DEFAULT_SERVER ? ["car"] : [])];
  return choices.find((name) => servers.includes(name));
}

/** The profiles of a problem that have a server. Their matrices stay empty until `load` has been awaited. */
export class Roads {
  /** By server: those to be fetched. A profile with matrices of its own needs its server only to draw routes. */
  readonly matrices = new Map<string, RoadProfile>();
  /** One for each of the problem's profiles. */
  readonly servers: (string | undefined)[];
  readonly strips: Strip[] = [];
  readonly warnings: string[] = [];
  private readonly missing: Set<Strip>;
  private readonly waiting: (() => void)[] = [];
  private completion?: Promise<void>;

  constructor(
    readonly file: string,
    named: readonly string[],
    readonly positions: Position[],
    private readonly profiles: StatedProfile[],
  ) {
    const size = positions.length;
    this.servers = profiles.map(({ name }) => serverOf(name, named));
    const fetched = new Set(this.servers.flatMap((server, at) => (profiles[at].hasMatrix ? [] : (server ?? []))));
    if (fetched.size > 0) checkLimit(file, size, "places on roads");
    checkLimit(file, fetched.size * size * size, "legs on roads (servers x places x places)");
    for (const server of fetched) {
      this.matrices.set(server, new RoadProfile(size));
      for (const [first, rows] of evenParts(size, STRIP_ROWS)) this.strips.push({ server, first, rows });
    }
    this.missing = new Set(this.strips);
    if (named.length > 0) this.noteDoubts(named);
  }

  get isUsed(): boolean {
    return this.servers.some((server) => server !== undefined);
  }

  get isLoaded(): boolean {
    return this.missing.size === 0;
  }

  travelOf(profile: number): RoadProfile | undefined {
    return this.profiles[profile].hasMatrix ? undefined : this.matrices.get(this.servers[profile] ?? "");
  }

  fetch(servers: RoadServers, { server, first, rows }: Strip, signal?: AbortSignal): Promise<RoadTable> {
    return servers.table(server, this.positions.slice(first, first + rows), this.positions, signal);
  }

  /** For the part of reading that needs travel times. */
  whenLoaded(action: () => void): void {
    if (this.isLoaded) action();
    else this.waiting.push(action);
  }

  /** Asks for the strips that it lacks, so that a call after a failure goes on where that one stopped. */
  async load(tableOf: (strip: Strip) => Promise<RoadTable>): Promise<void> {
    for (const strip of this.missing) {
      const table = await tableOf(strip);
      if (this.missing.delete(strip)) this.matrices.get(strip.server)?.setRows(strip.first, table);
    }
    this.completion ??= (async () => {
      for (const action of this.waiting) action();
    })();
    await this.completion;
  }

  private noteDoubts(named: readonly string[]): void {
    const warn = (doubt: string): number => this.warnings.push(`${this.file}: ${doubt}`);
    const namesOf = (test: (profile: StatedProfile, server?: string) => boolean): string[] => {
      const chosen = this.profiles.filter((profile, at) => !profile.hasMatrix && test(profile, this.servers[at]));
      return [...new Set(chosen.map(({ name }) => quote(name)))];
    };
    for (const name of namesOf((_, server) => server === undefined)) {
      warn(
        `the profile ${name} goes in straight lines, as OSRM servers are named only for ${listSome(named.map(quote))}`,
      );
    }
    for (const name of namesOf(({ hasSpeed = false }, server) => hasSpeed && server !== undefined)) {
      warn(
        `the profile ${name} goes by road, so its speedKmh and detourFactor are not used; a vehicle's speedFactor is`,
      );
    }
    const sharing = namesOf((_, server) => server === DEFAULT_SERVER);
    if (sharing.length > 1) warn(`the profiles ${listSome(sharing)} travel alike, as they have one OSRM server`);
  }
}

/** The fewest parts of at most `most`, of about one size. OSRM snaps a handful of places differently from many. */
export function evenParts(size: number, most: number): [first: number, length: number][] {
  const count = Math.ceil(size / most);
  const edge = (part: number): number => Math.floor((part * size) / count);
  return Array.from({ length: count }, (_, part) => [edge(part), edge(part + 1) - edge(part)]);
}
