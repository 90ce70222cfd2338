import type { RoutingProblem, Stop, Vehicle, Visit } from "../problem/problem.ts";

/** What is on board as the vehicle leaves its start, and then each stop. */
export function loadsAlong(
  { visits }: RoutingProblem,
  vehicle: Vehicle,
  stops: readonly Stop[],
  visitAt = (index: number): Visit => visits[index],
): number[][] {
  const none = vehicle.capacity.map(() => 0);
  const tripDeliveries = (first: number): number[] => {
    let total = none;
    for (let at = first; at < stops.length && stops[at].kind !== "reload"; at++) {
      if (stops[at].kind === "visit") total = plus(total, visitAt(stops[at].index).delivery);
    }
    return total;
  };

  let depotGoods = tripDeliveries(0);
  let shipments = none;
  const loads = [depotGoods];
  for (const [at, { kind, index }] of stops.entries()) {
    if (kind === "reload") depotGoods = tripDeliveries(at + 1);
    if (kind === "visit") {
      const { delivery, pickup, shipment } = visitAt(index);
      depotGoods = plus(plus(depotGoods, delivery, -1), pickup);
      if (shipment) shipments = plus(shipments, shipment.amount, shipment.role === "pickup" ? 1 : -1);
    }
    loads.push(plus(depotGoods, shipments));
  }
  return loads;
}

export function plus(load: readonly number[], change: readonly number[], sign = 1): number[] {
  return load.map((amount, dimension) => {
    const total = amount + sign * change[dimension];
    // Unloading fractions leaves crumbs such as 5e-17 in an empty vehicle.
    return Math.abs(total) < 1e-9 * Math.abs(amount) ? 0 : total;
  });
}
