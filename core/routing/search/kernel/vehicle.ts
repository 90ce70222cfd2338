import { BreakRun } from "./breaks";
import { NEVER, TOLERANCE } from "./contract";
import { earlier, later, Node, Stock } from "./problem";
import { Route } from "./route";
import { Period } from "./traffic";
import { Travel } from "./travel";

/** What all vehicles of one kind have in common. */
@unmanaged
export class Vehicle {
  /** The lanes of `Node.demand` must fit in `capacity`. Those of `Node.bulk` surely fit if they do in `sureCapacity`. */
  capacity: v128;
  sureCapacity: v128;
  travel: Travel;
  start: Node;
  end: Node;
  /** 1 over the first lane's capacity; 0 where it has no limit. */
  sharePerLoad: f32;
  sharePerTime: f64;
  fixedCost: f64;
  distanceRate: f64;
  drivingRate: f64;
  wage: f64;
  /** What the score adds to the wage, so that no route is padded for the sake of balance. */
  surcharge: f64;
  /** The wage with a hair added, so that of two equally dear timings the shorter wins. 0 where duration is nothing to it. */
  timeValue: f64;
  /** 1 over the speed factor, in the quickest traffic. */
  pace: f64;
  firstDeparture: f64;
  lastDeparture: f64;
  maxDuration: f64;
  maxDistance: f64;
  /** The most driving and work that fits beside its breaks. */
  maxBusy: f64;
  /** Of those that cannot lapse. */
  breakTime: f64;
  hasLapses: bool;
  /** The longest break that has a deadline: when it may start, and how long it takes. Without one it never opens. */
  restOpen: f64;
  restClose: f64;
  restDuration: f64;
  breakCount: i32;
  /** By the number of breaks already taken, counted from the route's start or from its end. */
  breaksAhead: StaticArray<BreakRun>;
  breaksBehind: StaticArray<BreakRun>;
  /** The address of its exact capacities. */
  limits: usize;
  maxReloads: i32;
  stocks: StaticArray<Stock>;
  frozenCount: i32;
  /** The routes of this kind are linked by `Route.nextOfKind`. None before `firstSpare` is unused. */
  firstOfKind: Route;
  lastOfKind: Route;
  firstSpare: Route;

  workRate: f64;
  maxDriving: f64;
  /** Each time unit of its duration beyond the first costs the second on top of the wage. */
  regularTime: f64;
  overtimeRate: f64;
  /** It leaves at `firstDeparture`. */
  hasLeft: bool;
  endsEmpty: bool;
  breaks: StaticArray<Node>;

  // Only the timeline reads these.
  /** Its cost depends on when it leaves, even where nothing is late. */
  mindsTime: bool;
  /** It has neither traffic nor rests, so that a stretch without waits always takes the same time. */
  isSteady: bool;
  type: i32;
  traffic: Period;
  /** The factor of a leg that takes just the profile's duration. */
  usualFactor: f64;
  /** The most driving and the most work without a rest, and how long those rests are. */
  drivingSpell: f64;
  drivingRest: f64;
  workSpell: f64;
  workRest: f64;
  /** The limit on distance, where the legs' distances are costs. */
  maxLength: f64;

  /** When a route must end that takes only so many breaks. `-NEVER` if one of the others cannot lapse. */
  latestEndAfter(taken: i32): f64 {
    let end = this.end.close;
    for (let index = taken; index < this.breakCount; index++)
      end = this.breaks[index].lapses ? earlier(end, this.breaks[index].open) : -NEVER;
    return end;
  }

  /** The least that breaks take of a route with this much driving and work, which may fit neither before nor after one. */
  breakTimeBeside(busy: f64): f64 {
    let time = this.breakTime;
    for (let index = 0; this.hasLapses && index < this.breakCount; index++) {
      const pause = this.breaks[index];
      const room = later(pause.open - this.firstDeparture, this.end.close - pause.close);
      if (pause.lapses && busy > room + TOLERANCE) time += pause.service;
    }
    return time;
  }

  wagesFor(duration: f64): f64 {
    return this.wage * duration + this.overtimeRate * later(0, duration - this.regularTime);
  }

  /** An unused route of this kind, or none. They are alike, so no other need be tried. */
  spare(): Route {
    let route = this.firstSpare;
    while (route && (route.length > 0 || route.bit === 0)) route = route.nextOfKind;
    this.firstSpare = route;
    return route;
  }

  noteUnused(route: Route): void {
    if (!this.firstSpare || route.index < this.firstSpare.index) this.firstSpare = route;
  }
}

export let vehicles = changetype<StaticArray<Vehicle>>(0);

export function prepareVehicles(count: i32): void {
  vehicles = new StaticArray<Vehicle>(count);
}
