// The legs of the itinerary on which a break may not be taken, as too much is on board.

import { itinerary } from "./itinerary";
import { DELIVERY, PICKUP, SHIPMENT } from "./loads";
import { problem } from "./problem";
import { LOAD_BYTES } from "./segment";

/** For each leg, a bit for each break. */
let barred = changetype<StaticArray<i32>>(0);

export function isTooLaden(position: i32, index: i32): bool {
  return ((barred[position] >> index) & 1) !== 0;
}

export function findLadenLegs(): void {
  const vehicle = itinerary.vehicle;
  if (!barred) barred = new StaticArray<i32>(problem.stopCount + 2);
  for (let at = 1; at <= itinerary.last; at++) barred[at] = 0;
  for (let pair = 0; pair < problem.loadPairs; pair++) {
    let shipped = f64x2.splat(0);
    let goods = shipped;
    for (let at = 1; at <= itinerary.last; at++) {
      const left = itinerary.stepAt(at - 1).node;
      if (left.endsTrip) goods = tripDeliveries(at, pair);
      else {
        const own = left.loads + LOAD_BYTES * pair;
        goods = f64x2.add(goods, f64x2.sub(v128.load(own + PICKUP), v128.load(own + DELIVERY)));
        shipped = f64x2.add(shipped, v128.load(own + SHIPMENT));
      }
      for (let index = 0; index < vehicle.breakCount; index++) {
        const limits = vehicle.breaks[index].loads;
        if (limits !== 0 && v128.any_true(f64x2.gt(f64x2.add(goods, shipped), v128.load(limits + (pair << 4)))))
          barred[at] |= 1 << index;
      }
    }
  }
}

function tripDeliveries(first: i32, pair: i32): v128 {
  let total = f64x2.splat(0);
  for (let at = first; !itinerary.stepAt(at).node.endsTrip; at++)
    total = f64x2.add(total, v128.load(itinerary.stepAt(at).node.loads + LOAD_BYTES * pair + DELIVERY));
  return total;
}
