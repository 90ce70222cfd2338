import { FINISH } from "./contract";
import { later, problem, uses } from "./problem";
import { Route } from "./route";

/** The price of the time at which the last vehicle ends. */
@unmanaged
class Finish {
  weight: f64;
  /** The first start of any shift, from which it counts. */
  dawn: f64;
  latest: f64;

  /** Returns what the routes' changes since the last count have added. */
  recount(): f64 {
    if (!uses(FINISH)) return 0;
    const before = this.latest;
    this.latest = this.latestBesides(changetype<Route>(0));
    return this.weight * (this.latest - before);
  }

  /** What it would add if the route ended then. */
  of(route: Route, end: f64): f64 {
    const others = end < this.latest && route.end >= this.latest ? this.latestBesides(route) : this.latest;
    return this.weight * (later(end, others) - this.latest);
  }

  private latestBesides(route: Route): f64 {
    let latest = this.dawn;
    for (let index = 0; index < problem.routes.length; index++)
      if (problem.routes[index] !== route) latest = later(latest, problem.routes[index].end);
    return latest;
  }
}

export const finish = changetype<Finish>(memory.data(offsetof<Finish>(), 16));
