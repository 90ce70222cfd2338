import { checkLimit } from "../../input/limits.ts";
import { type Line, linesOf } from "../../input/lines.ts";
import { TimeScale } from "../../input/times.ts";
import { createVehicle, createVisit } from "../problem/defaults.ts";
import type { Place, RoutingInput } from "../problem/input.ts";
import type { TimeWindow } from "../problem/problem.ts";
import type { Rounding } from "../problem/rounding.ts";
import { PlaneProfile } from "../problem/travel.ts";
import { readWindow } from "./vrplib.ts";

/** By the header's first number. Four more than that is the same kind with time windows. */
const KINDS = ["one depot", "periodic", "several depots", "site-dependent"] as const;

interface Node {
  line: Line;
  position: [number, number];
  service: number;
  demand: number;
  /** The depots or vehicle types that may serve it. */
  groups: number[];
  window?: TimeWindow;
}

/** Whether the first two rows of numbers are the header `type m n t` and a route's limits `D Q`. */
export function isCordeau([header = [], limits = []]: string[][]): boolean {
  return header.length === 4 && /^[0-7]$/.test(header[0]) && limits.length === 2;
}

/** Cordeau's layout has `m` vehicles in each of `t` groups, which are depots or vehicle types, and `n` customers. */
export function readCordeau(text: string, name: string, rounding: Rounding = "none"): RoutingInput {
  const lines = linesOf(text, name);
  let header: Line = lines.next().value;
  while (!header.isRow) header = lines.next().value;
  const next = (wanted: string): Line => lines.next().value ?? header.fail(`the file ends before ${wanted}`);
  const [type, m, n, t] = header.numbers();
  const kind = KINDS[header.whole(type, "the type", 0, 7) % KINDS.length];
  if (kind === "periodic")
    header.fail("this is a periodic problem, with visits on several days, which is not supported");
  const customerCount = header.whole(n, "the number of customers");
  const groupCount = header.whole(t, "the number of depots or vehicle types", 1, kind === "one depot" ? 1 : Infinity);
  const groupSize = header.whole(m, "the number of vehicles", 1);
  checkLimit(header.place, customerCount, "stops");
  checkLimit(header.place, groupCount * groupSize, "vehicles");

  const limits = Array.from({ length: groupCount }, () => readLimits(next("the limits of each depot or vehicle type")));
  // Several depots follow the customers. A single one is node 0.
  const [first, depotCount] = kind === "several depots" ? [1, groupCount] : [0, 1];
  const nodes = Array.from({ length: customerCount + depotCount }, (_, place) =>
    readNode(next(`node ${first + place}`), first + place, groupCount, type >= KINDS.length),
  );
  for (const line of lines) if (line.isRow) line.fail(`the header promises only ${customerCount} customers`);
  const depots = limits.slice(0, depotCount).map((_, at) => (first === 0 ? 0 : customerCount + at));
  for (const { line, demand, service } of depots.map((place) => nodes[place])) {
    if (demand || service) line.fail("a depot's demand and service time must be 0");
  }

  const members = (group: number): number[] => Array.from({ length: groupSize }, (_, at) => group * groupSize + at);
  const vehicles = limits.flatMap((limit, group) => {
    const home = depots[group] ?? 0;
    const shared = { ...limit, start: home, end: home, shift: nodes[home].window };
    return members(group).map((index) => createVehicle({ id: String(index + 1), ...shared }));
  });
  const visits = nodes.slice(1 - first, 1 - first + customerCount).map(({ service, demand, window, groups }, at) =>
    createVisit({
      id: String(at + 1),
      place: at + 1 - first,
      service,
      delivery: [demand],
      windows: window && [window],
      allowedVehicles: groups.length > 0 && groups.length < groupCount ? groups.flatMap(members) : undefined,
    }),
  );
  const points = Float64Array.from(nodes.flatMap(({ position }) => position));
  const profiles = [new PlaneProfile(points, rounding)];
  const places = nodes.map(({ position }, place): Place => ({ id: String(first + place), position }));
  return {
    model: "routing",
    data: { placeCount: nodes.length, points, profiles, visits, vehicles, balanceWeight: 0 },
    notation: { times: TimeScale.plain, places, loads: "number" },
    warnings: [],
    rounding,
    solNodes: [...depots, ...visits.map(({ place }) => place)],
  };
}

function readLimits(line: Line): { maxDuration: number; capacity: number[] } {
  const [duration, load, ...rest] = line.numbers();
  if (load === undefined || rest.length > 0) line.fail("expected a route's longest duration and its capacity");
  const maxDuration = line.notNegative(duration, "a duration") || Infinity;
  return { maxDuration, capacity: [line.notNegative(load, "a capacity")] };
}

/** `i x y d q f a`, then `a` codes of the groups that may serve it, then a window if the problem has them. */
function readNode(line: Line, number: number, groupCount: number, hasWindow: boolean): Node {
  const values = line.numbers();
  const [label, x, y, service, demand, frequency, choices = 0] = values;
  if (label !== number) line.fail(`expected node ${number}, found ${label}`);
  const width = 7 + line.whole(choices, "the number of combinations") + (hasWindow ? 2 : 0);
  if (values.length !== width) line.fail(`this node's row needs ${width} numbers, but has ${values.length}`);
  line.whole(frequency, "the number of visits", 0, 1);
  // A code has one bit set, and the first group's is the highest.
  const groups = [...new Set(values.slice(7, 7 + choices))].map((code) => {
    const group = groupCount - 1 - Math.log2(code);
    if (Number.isInteger(group) && group >= 0 && group < groupCount) return group;
    return line.fail(`the combination ${code} is not one of the ${groupCount} depots or vehicle types`);
  });
  return {
    line,
    position: [x, y],
    service: line.notNegative(service, "a service time"),
    demand: line.notNegative(demand, "a demand"),
    groups: groups.sort((a, b) => a - b),
    window: hasWindow ? readWindow(line, values[width - 2], values[width - 1]) : undefined,
  };
}
