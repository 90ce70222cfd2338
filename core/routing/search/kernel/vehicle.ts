import { BreakRun } from "./breaks";
import { Node, Stock } from "./problem";
import { Route } from "./route";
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
  /** 1 over the speed factor. */
  pace: f64;
  firstDeparture: f64;
  lastDeparture: f64;
  maxDuration: f64;
  maxDistance: f64;
  /** The most driving and work that fits beside its breaks. */
  maxBusy: f64;
  breakTime: f64;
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
