import { InputError } from "../../input/input-error.ts";
import { checkLimit } from "../../input/limits.ts";
import { isAllNumbers, type Line, linesOf } from "../../input/lines.ts";
import { TimeScale } from "../../input/times.ts";
import { createVehicle, createVisit } from "../problem/defaults.ts";
import type { Place, RoutingInput } from "../problem/input.ts";
import type { ShipmentEnd, TimeWindow, Visit } from "../problem/problem.ts";
import type { Rounding } from "../problem/rounding.ts";
import { PlaneProfile } from "../problem/travel.ts";
import { readWindow } from "./vrplib.ts";

interface Node {
  line: Line;
  position: [number, number];
  demand: number;
  window: TimeWindow;
  service: number;
  /** The other end of a shipment, or 0. */
  pickup: number;
  delivery: number;
}

export const SOLOMON_COLUMNS = 7;
export const LI_LIM_COLUMNS = 9;

/** Solomon's table of nodes, and Li and Lim's, which adds two columns that pair each pickup with its delivery. */
export function readSolomon(text: string, name: string, wanted?: Rounding): RoutingInput {
  const { fleet, nodes, paired } = readTable(text, name);
  const [size, capacity] = fleet.numbers();
  checkLimit(fleet.place, fleet.whole(size, "the number of vehicles", 1), "vehicles");
  fleet.notNegative(capacity, "the capacity");
  const [depot, ...customers] = nodes;
  if (depot.demand || depot.service) depot.line.fail("the depot's demand and service time must be 0");

  const visits = customers.map(({ line, demand, window, service }, index): Visit => {
    const place = index + 1;
    const load = paired
      ? { shipment: readShipment(nodes, place) }
      : { delivery: [line.notNegative(demand, "a demand")] };
    return createVisit({ id: String(place), place, service, windows: [window], ...load });
  });
  const vehicles = Array.from({ length: size }, (_, index) =>
    createVehicle({ id: String(index + 1), start: 0, end: 0, capacity: [capacity], shift: depot.window }),
  );
  const points = Float64Array.from(nodes.flatMap(({ position }) => position));
  const rounding = wanted ?? (paired ? "none" : "truncate1");
  const places = nodes.map(({ position }, place): Place => ({ id: String(place), position }));
  return {
    model: "routing",
    data: {
      placeCount: nodes.length,
      points,
      profiles: [new PlaneProfile(points, rounding)],
      visits,
      vehicles,
      balanceWeight: 0,
    },
    notation: { times: TimeScale.plain, places, loads: "number" },
    warnings: [],
    rounding,
    solNodes: [...nodes.keys()],
  };
}

function readTable(text: string, name: string): { fleet: Line; nodes: Node[]; paired: boolean } {
  let fleet: Line | undefined;
  let columns = 0;
  const nodes: Node[] = [];
  for (const line of linesOf(text, name)) {
    // Titles and column headings come only before the first node.
    if (nodes.length === 0 ? !(fleet ? line.isRow : isAllNumbers(line)) : line.text === "EOF") continue;
    const values = line.numbers();
    if (!fleet) {
      fleet = line;
      if (values.length < 2 || values.length > 3) line.fail("expected the number of vehicles and their capacity");
      continue;
    }
    columns ||= values.length === LI_LIM_COLUMNS ? LI_LIM_COLUMNS : SOLOMON_COLUMNS;
    if (values.length !== columns) line.fail(`a node's row has ${columns} numbers, but this has ${values.length}`);
    const [number, x, y, demand, ready, due, service, pickup = 0, delivery = 0] = values;
    if (number !== nodes.length) line.fail(`expected node ${nodes.length}, found ${number}`);
    checkLimit(line.place, number, "stops");
    line.notNegative(service, "a service time");
    nodes.push({ line, position: [x, y], demand, window: readWindow(line, ready, due), service, pickup, delivery });
  }
  if (!fleet || nodes.length === 0) throw new InputError(`${name}: there is no row for the depot, node 0`);
  return { fleet, nodes, paired: columns === LI_LIM_COLUMNS };
}

function readShipment(nodes: Node[], place: number): ShipmentEnd {
  const { line, demand, pickup, delivery } = nodes[place];
  if ((pickup === 0) === (delivery === 0))
    line.fail("a node names either its pickup or its delivery, and 0 for the other");
  const [role, otherRole] = delivery ? (["pickup", "delivery"] as const) : (["delivery", "pickup"] as const);
  const other = line.whole(pickup || delivery, `its ${otherRole}`, 1, nodes.length - 1);
  if (nodes[other][role] !== place)
    line.fail(`its ${otherRole}, node ${other}, does not name node ${place} as its ${role}`);
  if (nodes[other].demand !== -demand) line.fail(`its demand of ${demand} does not cancel that of node ${other}`);
  if (role === "pickup") line.notNegative(demand, "a pickup's demand");
  return { role, partner: other - 1, amount: [Math.abs(demand)] };
}
