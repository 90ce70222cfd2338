import { balance } from "./balance";
import { BALANCE, FEES, TIMELINE } from "./contract";
import { finish } from "./finish";
import { LONG_DAY } from "./parameters";
import { later, Node, uses } from "./problem";
import { Route } from "./route";

/** Times are shrunk by this before they meet a limit, so that rounding never hides a place. */
export const LENIENCE: f32 = 0.999999;

/** What a priced scan needs to know of the route at hand. */
@unmanaged
class RouteTerms {
  spareDistance: v128;
  spareTime: v128;
  /** Work up to this much may fill a wait, and so cost no wages. */
  wait: v128;
  wage: v128;
  drivingRate: v128;
  private spareDriving: v128;
  /** What the visit costs in this route wherever it goes. */
  private base: v128;
  /** As `wait`, for overtime and for the end of the last route. */
  private untilOvertime: v128;
  private untilFinish: v128;
  private overtimeRate: v128;

  read(route: Route): void {
    const vehicle = route.vehicle;
    const idle = route.idleTime;
    let busy = route.driving + route.work;
    // On a long route, one more stop hardly lessens what traffic and rests add.
    if (uses(TIMELINE) && route.length >= LONG_DAY && !vehicle.hasLapses)
      busy = route.duration - idle - vehicle.breakTime;
    const wage = uses(BALANCE) ? vehicle.wage + balance.rateOf(route) : vehicle.wage;
    this.spareDistance = f32x4.splat(f32(vehicle.maxDistance * (2 - LENIENCE) - route.distance));
    this.spareTime = f32x4.splat(f32(vehicle.maxBusy * (2 - LENIENCE) - busy));
    this.wait = f32x4.splat(f32(idle));
    this.wage = f32x4.splat(f32(wage));
    this.drivingRate = f32x4.splat(f32(vehicle.drivingRate));
  }

  readRare(route: Route, visit: Node): void {
    const vehicle = route.vehicle;
    const idle = route.idleTime;
    this.spareDriving = f32x4.splat(f32(vehicle.maxDriving * (2 - LENIENCE) - route.driving));
    this.base = f32x4.splat(f32(vehicle.workRate * visit.service + (uses(FEES) ? visit.feeIn(route) : 0)));
    this.untilOvertime = f32x4.splat(f32(idle + later(0, vehicle.regularTime - route.duration)));
    this.untilFinish = f32x4.splat(f32(idle + finish.latest - later(route.end, vehicle.firstDeparture)));
    this.overtimeRate = f32x4.splat(f32(vehicle.overtimeRate));
  }

  /** For so much more driving, and driving and work. Infinite past the limit on driving. */
  rareCosts(drives: v128, busy: v128): v128 {
    const late = f32x4.add(
      overrun(busy, this.untilOvertime, this.overtimeRate),
      overrun(busy, this.untilFinish, f32x4.splat(f32(finish.weight))),
    );
    return v128.bitselect(f32x4.add(this.base, late), f32x4.splat(Infinity), f32x4.le(drives, this.spareDriving));
  }
}

export const routeTerms = changetype<RouteTerms>(memory.data(offsetof<RouteTerms>(), 16));

export function overrun(values: v128, limits: v128, rates: v128): v128 {
  return f32x4.mul(f32x4.pmax(f32x4.splat(0), f32x4.sub(values, limits)), rates);
}
