import FlatQueue from "flatqueue";
import { exceeds } from "../../input/numbers.ts";
import type { Stop, Visit } from "../problem/problem.ts";

/** Goods that are on board from one position of a route up to, but not at, another. Position 0 is the start. */
interface Goods {
  visit: number;
  kind: "delivery" | "pickup" | "shipment";
  amount: number;
  until: number;
}

export interface Cuts {
  /** Goods with the smaller amounts to count them at. */
  goods: Goods[];
  /** The cuts would hide an overload if what is still on board were unloaded in another order. */
  dependOnOrder: boolean;
}

/**
 * Which goods to count for less, so that a route is exactly full wherever it is overloaded in one dimension. Those that
 * leave first are cut first, so the load is true again as soon as it fits. A larger capacity would admit new overloads.
 */
export function cutOverload(
  visits: readonly Visit[],
  stops: readonly Stop[],
  frozenStops: number,
  dimension: number,
  capacity: number,
): Cuts {
  const boarding = goodsByPosition(visits, stops, dimension);
  const onBoard = new FlatQueue<Goods>();
  const cut = new Set<Goods>();
  let load = 0;
  for (const [position, loaded] of boarding.entries()) {
    for (const goods of loaded) {
      onBoard.push(goods, goods.until);
      load += goods.amount;
    }
    for (let next = onBoard.peek(); next; next = onBoard.peek()) {
      const hasLeft = next.until <= position;
      if (!hasLeft && !exceeds(load, capacity)) break;
      const less = hasLeft ? next.amount : Math.min(next.amount, load - capacity);
      load -= less;
      if (less === next.amount) onBoard.pop();
      if (hasLeft) continue;
      next.amount -= less;
      cut.add(next);
    }
  }
  const left = boarding.flat().filter(({ until }) => until > frozenStops);
  const dependOnOrder = left.length > 1 && left.some((goods) => goods.kind === "shipment" && cut.has(goods));
  return { goods: [...cut], dependOnOrder };
}

function goodsByPosition(visits: readonly Visit[], stops: readonly Stop[], dimension: number): Goods[][] {
  const boarding: Goods[][] = Array.from({ length: stops.length + 1 }, () => []);
  const positions = new Map(stops.flatMap(({ kind, index }, at) => (kind === "visit" ? [[index, at + 1]] : [])));
  const tripEnds = [...[...stops.keys()].filter((at) => stops[at].kind === "reload"), stops.length].map((at) => at + 1);
  let trip = 0;
  for (const [at, { kind, index }] of stops.entries()) {
    if (kind === "reload") trip++;
    if (kind !== "visit") continue;
    const add = (kind: Goods["kind"], amounts: number[], from: number, until = Infinity): void => {
      if (amounts[dimension] > 0) boarding[from].push({ visit: index, kind, amount: amounts[dimension], until });
    };
    const { delivery, pickup, shipment } = visits[index];
    add("delivery", delivery, tripEnds[trip - 1] ?? 0, at + 1);
    add("pickup", pickup, at + 1, tripEnds[trip]);
    if (shipment?.role === "pickup") add("shipment", shipment.amount, at + 1, positions.get(shipment.partner));
  }
  return boarding;
}
