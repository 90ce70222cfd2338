import { BALANCE } from "./contract";
import { later, problem, uses } from "./problem";
import { Route } from "./route";

/** The price of the standard deviation among all vehicles' durations, from their running sums. */
@unmanaged
class Balance {
  weight: f64;
  private sum: f64;
  private squares: f64;
  private keptSum: f64;
  private keptSquares: f64;
  /** The cost as the routes stand, and so the most that any change can save on it. */
  cost: f64;

  /** Some route can lower the cost by growing longer. */
  rewardsWork: bool;

  /** The most that further insertions can take off the cost. */
  get mostGain(): f64 {
    return this.rewardsWork ? this.cost : 0;
  }

  /** Sums anew, so that nothing depends on how the routes came about. */
  recount(): void {
    if (!uses(BALANCE)) return;
    this.sum = this.squares = 0;
    for (let index = 0; index < problem.routes.length; index++) this.shift(0, problem.routes[index].duration);
    this.keep();
  }

  /** What it would add if the route lasted this long, with the surcharge on its duration. */
  of(route: Route, duration: f64): f64 {
    if (!uses(BALANCE)) return 0;
    const before = route.duration;
    const cost = this.costOf(this.sum + duration - before, this.squares + duration * duration - before * before);
    return cost - this.cost + route.vehicle.surcharge * (duration - before);
  }

  /** What one more time unit of the route adds. The cost is convex, so this never overrates a longer change. */
  rateOf(route: Route): f64 {
    const count = f64(problem.routes.length);
    const cost = this.cost;
    const slope = cost > 0 ? (this.weight * this.weight * (route.duration - this.sum / count)) / (count * cost) : 0;
    return slope + route.vehicle.surcharge;
  }

  /** Returns what the change of one route's duration adds. */
  shift(before: f64, after: f64): f64 {
    const cost = this.cost;
    this.sum += after - before;
    this.squares += after * after - before * before;
    this.cost = this.costOf(this.sum, this.squares);
    return this.cost - cost;
  }

  keep(): void {
    this.keptSum = this.sum;
    this.keptSquares = this.squares;
  }

  drop(): void {
    this.sum = this.keptSum;
    this.squares = this.keptSquares;
    this.cost = this.costOf(this.sum, this.squares);
  }

  private costOf(sum: f64, squares: f64): f64 {
    const count = f64(problem.routes.length);
    const mean = sum / count;
    return this.weight * sqrt(later(0, squares / count - mean * mean));
  }
}

export const balance = changetype<Balance>(memory.data(offsetof<Balance>(), 16));
