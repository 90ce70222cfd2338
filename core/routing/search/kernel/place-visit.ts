import { charges } from "./charges";
import { RELATIONS, RELEASES, RELOADS, TIMELINE, TIMES } from "./contract";
import { outside } from "./draft";
import { edit } from "./edit";
import { offers } from "./offers";
import { Node, problem, Stock, uses } from "./problem";
import { Route } from "./route";
import { lowestBound, NO_PLACE, nextPlace, positionAt, routeAt, scan, strikeRoute } from "./scan";

const ALONE = changetype<Node>(0);

/** Prices the scan's places exactly, lowest bound first, until the bound passes the best price. */
export function placeVisit(visit: Node, routes: StaticArray<Route>, count: i32): void {
  const isScanExact = !uses(TIMES) && !offers.goToHost && !(uses(RELATIONS) && visit.memberships);
  let place = scan(visit, routes, count, 0, offers.fixedShare);
  for (; place !== NO_PLACE && lowestBound < offers.bound; place = nextPlace(place)) {
    if (uses(TIMELINE) && offers.isWeary(1)) return;
    if (offers.blinks()) continue;
    const route = routeAt(place);
    const position = positionAt(place);
    const isRoomy = route.surelyHolds(visit.bulk);
    if (isScanExact && isRoomy) {
      offers.offer(lowestBound, route, position, ALONE, 0);
      if (offers.bound <= lowestBound) return;
      // There was a toll. Unless it depends on the order, the route's other places have the same.
      if (!charges.followOrder) strikeRoute(route);
      continue;
    }
    const discount = offers.discountIn(route);
    edit.begin(route, position - 1);
    edit.add(visit);
    const cost = edit.price(position, offers.bound + discount, !isRoomy);
    const isOffered = cost - discount < offers.bound;
    offers.offer(cost - discount, route, position, ALONE, 0);
    if (charges.guideStep && isOffered && offers.route !== route && !charges.followOrder) strikeRoute(route);
    // A reload cannot make a place cheaper that will do without one, unless the trip is spared a wait for a release.
    if (uses(RELOADS) && (edit.isOverloaded || uses(RELEASES))) placeWithReload(visit, route, position);
  }
}

/** Tries the visit as the first of a new trip, and as the last of one. No trip is left empty but the way home. */
function placeWithReload(visit: Node, route: Route, position: i32): void {
  const stocks = route.vehicle.stocks;
  if (route.reloadCount >= route.vehicle.maxReloads) return;
  for (let index = 0; index < stocks.length; index++) {
    const reload = freeReload(stocks[index]);
    for (let after = 0; reload && after < 2; after++) {
      const unloadsLast = after === 1 && position > route.length && route.vehicle.endsEmpty;
      if (route.nodeAt(position - 1 + after).endsTrip && !unloadsLast) continue;
      edit.begin(route, position - 1);
      edit.add(after ? visit : reload);
      edit.add(after ? reload : visit);
      offers.offer(
        edit.price(position, offers.bound, !route.surelyHolds(visit.bulk)),
        route,
        position,
        reload,
        position + after,
      );
    }
  }
}

export function freeReload(stock: Stock): Node {
  for (let index = stock.first; index < stock.end; index++)
    if (problem.nodes[index].route === outside) return problem.nodes[index];
  return ALONE;
}
