import { balance } from "./balance";
import { BALANCE, FINISH, OVERTIME, TIMELINE } from "./contract";
import { finish } from "./finish";
import { LONG_DAY } from "./parameters";
import { later, uses } from "./problem";
import { Route } from "./route";

/** Times are shrunk by this before they meet a limit, so that rounding never hides a place. */
export const LENIENCE: f32 = 0.999999;

/** What a priced scan needs to know of the route at hand. */
@unmanaged
class RouteTerms {
  spareDistance: v128;
  spareTime: v128;
  spareDriving: v128;
  /** Work up to this much may fill a wait, and so cost no wages. */
  wait: v128;
  wage: v128;
  drivingRate: v128;
  /** Likewise for overtime, and for the end of the last route. */
  untilOvertime: v128;
  overtimeRate: v128;
  untilFinish: v128;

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
    this.spareDriving = f32x4.splat(f32(vehicle.maxDriving * (2 - LENIENCE) - route.driving));
    this.wait = f32x4.splat(f32(idle));
    this.wage = f32x4.splat(f32(wage));
    this.drivingRate = f32x4.splat(f32(vehicle.drivingRate));
    if (uses(OVERTIME)) {
      this.untilOvertime = f32x4.splat(f32(idle + later(0, vehicle.regularTime - route.duration)));
      this.overtimeRate = f32x4.splat(f32(vehicle.overtimeRate));
    }
    if (uses(FINISH))
      this.untilFinish = f32x4.splat(f32(idle + finish.latest - later(route.end, vehicle.firstDeparture)));
  }
}

export const routeTerms = changetype<RouteTerms>(memory.data(offsetof<RouteTerms>(), 16));
