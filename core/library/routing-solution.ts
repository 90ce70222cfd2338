/** What a constraint that is added to the routing model may read. The engine's objects hold more, which may change. */
export interface RoutingSolution {
  readonly vehicles: readonly RoutingVehicle[];
  readonly visits: readonly RoutingVisit[];
  /** What the routes index into: the visits, and after them a stock of reloads to draw on. */
  readonly stops: readonly RoutingStop[];
  /** From one place to another, for this vehicle; `Infinity` where there is no road. */
  distance(vehicle: RoutingVehicle, from: number, to: number): number;
  /** The same leg's driving time. */
  duration(vehicle: RoutingVehicle, from: number, to: number): number;
  /** When a stop is served, as the plan would tell it; `undefined` while it is in no route. */
  timing(stop: RoutingStop): StopTiming | undefined;
}

/** Times count as windows do. `load` is what is on board on leaving, one number for each kind. */
export interface StopTiming {
  readonly arrival: number;
  readonly start: number;
  readonly departure: number;
  readonly load: readonly number[];
}

export interface RoutingVehicle {
  readonly id: string;
  /** Places. An open side of the route has none. */
  readonly start?: number;
  readonly end?: number;
  /** One number for each kind of load. */
  readonly capacity: readonly number[];
  readonly skills: readonly string[];
  readonly shift: { readonly start: number; readonly end: number };
  /** Indices into `stops`, in the order driven. */
  readonly route: readonly number[];
}

export interface RoutingStop {
  readonly place: number;
  readonly service: number;
  /** These two are `undefined` while the stop is in no route. */
  readonly vehicle: RoutingVehicle | undefined;
  readonly position: number | undefined;
}

/** A visit, or one end of a shipment. */
export interface RoutingVisit extends RoutingStop {
  readonly id: string;
  readonly delivery: readonly number[];
  readonly pickup: readonly number[];
  readonly skills: readonly string[];
  readonly windows: readonly { readonly start: number; readonly end: number }[];
  readonly priority: number;
  readonly prize?: number;
  /** `partner` is the index of the other end. */
  readonly shipment?: {
    readonly role: "pickup" | "delivery";
    readonly partner: number;
    readonly amount: readonly number[];
  };
}
