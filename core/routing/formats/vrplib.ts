import { quote } from "../../input/faults.ts";
import { checkLimit } from "../../input/limits.ts";
import type { Line } from "../../input/lines.ts";
import { TimeScale } from "../../input/times.ts";
import { ampleFleetSize, createVehicle, createVisit } from "../problem/defaults.ts";
import type { Place, RoutingInput } from "../problem/input.ts";
import type { Relation, TimeWindow, Vehicle, Visit } from "../problem/problem.ts";
import type { Rounding } from "../problem/rounding.ts";
import { IN_ORDER, keepingOrder, readBackhauls } from "./vrplib-backhauls.ts";
import { type SectionName, VrplibFile } from "./vrplib-file.ts";
import { readTravel, weightType } from "./vrplib-travel.ts";

/** The kinds of problem that their sections describe in full. Open routes, say, are a rule of their own. */
const SUPPORTED_TYPE = /^(?:A|C|D|G|HF|MD|MT|PC|SD)*(?:VRP(?:M?B|[SM]PD)?|TSP)(?:TWR?)?(?![\w-])/;

/** The nodes of a file. A node's place is its position among them. */
interface Nodes {
  count: number;
  /** The number of the first: 1, but some files count from 0. */
  first: number;
  depots: number[];
  windows?: TimeWindow[];
}

export function readVrplib(text: string, name: string, wanted?: Rounding): RoutingInput {
  const file = new VrplibFile(text, name);
  const type = readType(file);
  const nodes = readNodes(file);
  const positions = file.rows("NODE_COORD", nodes.count, nodes.first, 2)?.map(({ values }) => values);
  const { rounding, ...travel } = readTravel(
    file,
    nodes.count,
    positions && Float64Array.from(positions.flat()),
    wanted,
  );

  const visits = readVisits(file, nodes);
  readBackhauls(file, type, visits, nodes.count, nodes.first);
  if (IN_ORDER.test(type)) travel.profiles = [keepingOrder(travel.profiles[0], visits, nodes.count)];
  const isTour = type.includes("TSP");
  if (!isTour && !file.section("DEMAND") && (file.header("CAPACITY") || file.section("CAPACITY"))) {
    file.fail("there is a CAPACITY but no DEMAND_SECTION; is the file cut short?");
  }
  const limit = fleetLimit(file) ?? (isTour ? 1 : undefined);
  const vehicles = readVehicles(file, nodes, limit ?? 1);
  if (limit === undefined) {
    const size = ampleFleetSize(visits, vehicles[0]);
    while (vehicles.length < size) vehicles.push({ ...vehicles[0], id: String(vehicles.length + 1) });
  }
  readAllowedClients(file, nodes, visits, vehicles.length);

  const places = Array.from({ length: nodes.count }, (_, place): Place => {
    const position = positions?.[place];
    return { id: String(place + nodes.first), position: position && [position[0], position[1]] };
  });
  return {
    model: "routing",
    data: {
      ...travel,
      placeCount: nodes.count,
      visits,
      vehicles,
      balanceWeight: 0,
      relations: readGroups(file, type, nodes, visits),
    },
    notation: { times: TimeScale.plain, places, loads: "number" },
    warnings: [],
    rounding,
    solNodes: [...nodes.depots, ...visits.map(({ place }) => place)],
    unlimitedFleet: limit === undefined,
  };
}

export function readWindow(line: Line, start: number, end: number): TimeWindow {
  return start <= end ? { start, end } : line.fail(`the time window ends at ${end}, before it starts at ${start}`);
}

function readType(file: VrplibFile): string {
  const header = file.header("TYPE");
  if (!header) return "CVRP";
  const type = SUPPORTED_TYPE.exec(header.value.toUpperCase())?.[0];
  // "SD" is site-dependent where clients are allowed to vehicles, and split delivery elsewhere.
  if (type && (!type.includes("SD") || file.section("VEHICLES_ALLOWED_CLIENTS"))) return type;
  return header.line.fail(`problems of TYPE ${quote(header.value)} are not supported`);
}

function readNodes(file: VrplibFile): Nodes {
  const { line } = file.header("DIMENSION") ?? file.fail("DIMENSION is missing");
  const count = line.whole(file.number("DIMENSION") ?? 0, "DIMENSION", 1);
  const countsFromZero = (name: SectionName): boolean => /^[ \t]*0[ \t]/m.test(file.section(name)?.body ?? "");
  const first = countsFromZero("NODE_COORD") || countsFromZero("DEMAND") ? 0 : 1;

  const listed = new Set<number>();
  for (const row of file.lines("DEPOT")) {
    for (const node of row.numbers())
      if (node !== -1) listed.add(row.whole(node, "a depot", first, first + count - 1) - first);
  }
  const depots = listed.size > 0 ? [...listed].sort((a, b) => a - b) : [0];
  if (weightType(file) === "EXPLICIT") checkLimit(line.place, count, "places in a matrix");
  checkLimit(line.place, count - depots.length, "stops");
  const windows = file
    .rows("TIME_WINDOW", count, first, 2)
    ?.map((row) => readWindow(row.line, row.values[0], row.values[1]));
  return { count, first, depots, windows };
}

function readVisits(file: VrplibFile, { count, first, depots, windows }: Nodes): Visit[] {
  const [demands, services, releases, prizes] = (["DEMAND", "SERVICE_TIME", "RELEASE_TIME", "PRIZE"] as const).map(
    (name) => {
      const column = file.column(name, count, first);
      const depot = depots.find((place) => column[place]);
      if (depot !== undefined) file.section(name)?.line.fail(`${name} must be 0 for the depot, node ${depot + first}`);
      return column;
    },
  );
  const isDepot = new Set(depots);
  return [...demands.keys()]
    .filter((place) => !isDepot.has(place))
    .map((place) =>
      createVisit({
        id: String(place + first),
        place,
        delivery: [demands[place] ?? 0],
        service: services[place],
        windows: windows && [windows[place]],
        release: releases[place] || undefined,
        prize: prizes[place],
      }),
    );
}

/** Of each group, one client is served. A row begins with the group's number, and may end in -1. */
function readGroups(file: VrplibFile, type: string, { first }: Nodes, visits: Visit[]): Relation[] | undefined {
  if (!file.section("MUTUALLY_EXCLUSIVE_GROUP"))
    return type.includes("G") ? file.fail(`a ${type} needs a MUTUALLY_EXCLUSIVE_GROUP_SECTION`) : undefined;
  const clients = new Map(visits.map(({ place }, index) => [place + first, index]));
  const grouped = new Set<number>();
  return [...file.lines("MUTUALLY_EXCLUSIVE_GROUP")].flatMap((line): Relation[] => {
    const members = line
      .numbers()
      .slice(1)
      .filter((node) => node !== -1)
      .map((node) => {
        if (grouped.has(node)) line.fail(`node ${node} is in a group already`);
        grouped.add(node);
        return clients.get(node) ?? line.fail(`node ${node} is not a client`);
      });
    if (members.some((member) => visits[member].prize !== visits[members[0]].prize))
      line.fail("clients of one group with different prizes are not supported");
    return members.length > 1 ? [{ type: "oneOf", visits: members }] : [];
  });
}

function fleetLimit(file: VrplibFile): number | undefined {
  const header = file.header("VEHICLES");
  if (!header) {
    file.firstVehicleSection()?.line.fail("a section with a row for each vehicle needs VEHICLES, to say how many");
    return undefined;
  }
  const limit = header.line.whole(file.number("VEHICLES") ?? 0, "VEHICLES", 1);
  checkLimit(header.line.place, limit, "vehicles");
  return limit;
}

function readVehicles(file: VrplibFile, nodes: Nodes, count: number): Vehicle[] {
  const column = (name: SectionName): (number | undefined)[] => file.column(name, count, 1);
  const [homes, capacities, maxReloads] = [
    column("VEHICLES_DEPOT"),
    column("CAPACITY"),
    column("VEHICLES_MAX_RELOADS"),
  ];
  const [fixedCosts, distanceCosts] = [column("VEHICLES_FIXED_COST"), column("VEHICLES_UNIT_DISTANCE_COST")];
  const [maxDurations, maxDistances] = [column("VEHICLES_MAX_DURATION"), column("VEHICLES_MAX_DISTANCE")];
  const reloads = file.rows("VEHICLES_RELOAD_DEPOT", count, 1);
  if (nodes.depots.length > 1 && homes[0] === undefined && !reloads) {
    file.fail("with several depots, a VEHICLES_DEPOT_SECTION must say where each vehicle is based");
  }
  const depots = new Set(nodes.depots);

  return homes.map((node, index) => {
    const depot = (number: number): number =>
      depots.has(number - nodes.first)
        ? number - nodes.first
        : file.fail(`vehicle ${index + 1}: node ${number} is not a depot`);
    const home = node === undefined ? nodes.depots[0] : depot(node);
    const shift = nodes.windows?.[home];
    const reloadDepots = [...new Set(reloads?.[index].values)].map((number) => ({ place: depot(number), service: 0 }));
    for (const { place } of reloadDepots) {
      const open = nodes.windows?.[place];
      if (open && shift && (open.start > shift.start || open.end < shift.end)) {
        reloads?.[index].line.fail("a reload depot that is closed for part of the vehicle's shift is not supported");
      }
    }
    return createVehicle({
      id: String(index + 1),
      start: home,
      end: home,
      capacity: [capacities[index] ?? Infinity],
      shift,
      // Some files write a DISTANCE of 0 for no limit.
      maxDuration: Math.min(maxDurations[index] ?? Infinity, file.number("DISTANCE") || Infinity),
      maxDistance: maxDistances[index],
      fixedCost: fixedCosts[index],
      distanceCost: distanceCosts[index],
      reloadDepots,
      maxReloads: maxReloads[index],
    });
  });
}

function readAllowedClients(file: VrplibFile, { count, first }: Nodes, visits: Visit[], fleetSize: number): void {
  const rows = file.rows("VEHICLES_ALLOWED_CLIENTS", fleetSize, 1);
  if (!rows) return;
  const allowed = Array.from({ length: count }, (): number[] => []);
  for (const [vehicle, { line, values }] of rows.entries()) {
    for (const node of new Set(values))
      allowed[line.whole(node, "a client", first, first + count - 1) - first].push(vehicle);
  }
  for (const visit of visits) if (allowed[visit.place].length < fleetSize) visit.allowedVehicles = allowed[visit.place];
}
