import { quote, suggestion } from "../../input/faults.ts";
import { tidy } from "../../input/numbers.ts";
import { DEFAULT_SERVER } from "../../input/server-urls.ts";
import { CellError } from "../../input/tables/cell-error.ts";
import { readSmallNumber } from "../../input/tables/numbers.ts";
import type { Notes } from "../../input/tables/origins.ts";
import { agreed, itemsOf, type Row } from "../../input/tables/row.ts";
import { narrow } from "../../input/tables/sheet.ts";
import type { Time } from "../../input/tables/timed-cells.ts";
import { parseMoment } from "../../input/times.ts";
import { serverOf } from "../problem/roads.ts";
import { type Axes, readHours, readPosition, readWindows, SKILL_SEPARATOR, toWindow } from "./table-stops.ts";

/** Where a route begins or ends. One with no place is open. */
interface Terminus {
  place?: string | object;
  earliest?: Time;
  latest?: Time;
  /** For a reload. */
  service?: number;
}

/** Reads the rows of depots and vehicles. */
export class Fleet {
  readonly places: object[] = [];
  readonly profiles: Record<string, object> = {};
  private readonly depots = new Map<string, Terminus>();
  private readonly profileNames = new Map<string, string>();
  private readonly isGlobe: boolean;

  constructor(
    depots: Map<Row, string>,
    private readonly axes: Axes,
    private readonly origins: Notes,
    private readonly servers: readonly string[],
  ) {
    this.isGlobe = axes.includes("lat");
    for (const [row, id] of depots) {
      this.places.push(origins.note([row], { id, ...readPosition(row, axes) }));
      const { start: earliest, end: latest } = readHours(row);
      this.depots.set(id, { place: id, earliest, latest, service: row.duration("service") });
    }
  }

  vehicle(row: Row, id: string): object {
    const hours = readHours(row);
    const [from, to] = this.termini(row);
    const overtime = ["overtimeAfter", "overtimeCostPerHour"];
    const hasOvertime = overtime.some((name) => row.has(name)) && row.require(...overtime);

    return this.origins.note([row], {
      id,
      count: row.number("count"),
      start: from?.place,
      end: to?.place,
      profile: this.profile(row),
      speedFactor: row.smallNumber("speedFactor"),
      capacity: row.load("capacity"),
      skills: row.list("skills", SKILL_SEPARATOR),
      shift: {
        start: stricter(hours.start, from?.earliest, Math.max),
        end: stricter(hours.end, to?.latest, Math.min),
      },
      leavesAtShiftStart: row.flag("leavesAtShiftStart"),
      maxDuration: row.duration("maxDuration"),
      maxDriving: row.duration("maxDriving"),
      maxDistance: this.inMetres(row, "maxDistance", "maxKm", 1000),
      maxStops: row.number("maxStops"),
      costs: {
        fixed: row.number("fixedCost"),
        perDistance: this.inMetres(row, "costPerDistance", "costPerKm", 0.001),
        perHour: row.number("costPerHour"),
        perDrivingHour: row.number("costPerDrivingHour"),
      },
      overtime: hasOvertime
        ? { after: row.duration("overtimeAfter"), perHour: row.number("overtimeCostPerHour") }
        : undefined,
      breaks: readBreaks(row),
      reloads: row.list("reloads")?.map((place) => ({ place, service: this.depots.get(place)?.service })),
      maxReloads: row.number("maxReloads"),
      endsEmpty: row.flag("endsEmpty"),
      frozenStops: row.number("frozenStops"),
      position: this.position(row),
    });
  }

  private position(row: Row): object | undefined {
    const names = ["positionPlace", "positionTime"];
    if (!names.some((name) => row.has(name)) || !row.require(...names)) return undefined;
    return { place: row.read("positionPlace", (id) => this.depotNamed(id).place), time: row.time("positionTime") };
  }

  /** A route is a round trip unless its row says otherwise. */
  private termini(row: Row): (Terminus | undefined)[] {
    const [depot, start, end] = ["depot", "start", "end"].map((name) => row.read(name, (id) => this.depotNamed(id)));
    const own = this.axes.some((axis) => row.has(axis)) ? { place: readPosition(row, this.axes) } : undefined;
    if (own && (depot || start)) row.fault(this.axes[0], "give either coordinates or a depot to start from");
    const only = this.depots.size === 1 ? [...this.depots.values()][0] : undefined;
    const home = depot ?? own ?? (start?.place ? start : only);
    if (!home && !start) {
      row.fault(
        "depot",
        "is required, unless the table has exactly one depot; name its row, as in --depot ID, or give --depot LAT,LON",
      );
    }
    return [start ?? home, end ?? home];
  }

  private depotNamed(id: string): Terminus {
    const [, first, second] = /^(-?\d+(?:\.\d+)?)\s*,\s*(-?\d+(?:\.\d+)?)$/.exec(id) ?? [];
    const place = first && { [this.axes[0]]: Number(first), [this.axes[1]]: Number(second) };
    const depot = this.depots.get(id) ?? (place ? { place } : id.toLowerCase() === "none" ? {} : undefined);
    if (!depot) throw new CellError(`there is no depot ${quote(id)}${suggestion(id, this.depots.keys())}`);
    return depot;
  }

  /** Vehicles that travel alike share a profile. */
  private profile(row: Row): string {
    const stated = row.text("profile") ?? DEFAULT_SERVER;
    const isOnRoads = this.isGlobe && serverOf(stated, this.servers) !== undefined;
    if (this.isGlobe && !isOnRoads && !row.has("speedKmh")) {
      row.fault(
        "speedKmh",
        "is required with lat and lon; give the vehicle's average speed in km/h, here or as --speed-kmh 30, or roads with --osrm",
      );
    }
    const profile = {
      speedKmh: row.number("speedKmh"),
      speed: row.number("speed"),
      detourFactor: row.smallNumber("detourFactor"),
      traffic: readTraffic(row),
    };
    const key = JSON.stringify([stated, isOnRoads || profile, profile.traffic]);
    // Another name would lose the profile its server.
    if (isOnRoads && stated in this.profiles && !this.profileNames.has(key))
      row.fault("trafficFactors", `must be the same for all vehicles that go by road as ${quote(stated)}`);
    const name =
      this.profileNames.get(key) ?? (stated in this.profiles ? `${stated}_${this.profileNames.size}` : stated);
    this.profileNames.set(key, name);
    this.profiles[name] ??= this.origins.note([row], profile);
    return name;
  }

  /** A value by the unit of distance, which another column may give by the kilometre. */
  private inMetres(row: Row, plain: string, byKilometre: string, factor: number): number | undefined {
    const value = row.number(byKilometre);
    if (value === undefined) return row.number(plain);
    if (!this.isGlobe || row.has(plain)) row.fault(byKilometre, `is for lat and lon, in place of ${quote(plain)}`);
    return tidy(value * factor);
  }
}

/** What holds for the whole fleet may stand on any vehicle's row. */
export function readFleetCosts(rows: readonly Row[]): object {
  const number = (name: string): number | undefined => agreed(rows, name, (row) => row.number(name));
  const changeCosts = {
    vehicle: number("changeCostVehicle"),
    perHour: number("changeCostPerHour"),
    tolerance: agreed(rows, "changeCostTolerance", (row, name) => row.duration(name)),
  };
  return {
    balanceCostPerHour: number("balanceCostPerHour"),
    finishCostPerHour: number("finishCostPerHour"),
    changeCosts: Object.values(changeCosts).some((value) => value !== undefined) ? changeCosts : undefined,
  };
}

function readTraffic(row: Row): object[] | undefined {
  return row.read("trafficFactors", (text, column, holder) =>
    itemsOf(narrow(text)).map((item) => {
      const [period, factor, ...rest] = item.split(/[x×*]/i).map((part) => part.trim());
      if (!factor || rest.length > 0)
        throw CellError.expected("a period and a factor, such as 07:30-09:00 x 1.5", item);
      return { ...toWindow(period, column, holder), factor: readSmallNumber(factor) };
    }),
  );
}

function readBreaks(row: Row): object[] | undefined {
  const has = (name: string, ...others: string[]): boolean =>
    [name, ...others].some((each) => row.has(each)) && row.require(name);
  const breaks: object[] = [];
  if (has("break", "breakEarliest", "breakLatest")) {
    const timeWindows = readWindows(row, "breakEarliest", "breakLatest");
    breaks.push({ id: "break", duration: row.duration("break"), timeWindows, lapses: row.flag("breakLapses") });
  } else if (row.flag("breakLapses")) row.require("break");
  if (has("rest", "restAfterDriving", "restAfterWork")) {
    const [afterDriving, afterWork] = [row.duration("restAfterDriving"), row.duration("restAfterWork")];
    if ((afterDriving ?? afterWork) === undefined) row.fault("rest", 'needs "restAfterDriving" or "restAfterWork"');
    breaks.push({ id: "rest", duration: row.duration("rest"), afterDriving, afterWork });
  }
  return breaks.length > 0 ? breaks : undefined;
}

/** A vehicle works within its depot's hours too. */
function stricter(own: Time | undefined, depots: Time | undefined, pick: typeof Math.max): Time | undefined {
  const [a, b] = [own, depots].map((time) => (time === undefined ? undefined : parseMoment(time)));
  return a && b && pick(a.seconds, b.seconds) !== a.seconds ? depots : (own ?? depots);
}
