import type { StraightLines } from "../../engine/variables/straight-lines.ts";

/**
 * A routing problem as every reader delivers it: ids resolved to indices, defaults filled in, an absent limit
 * `Infinity`, and every load vector of one length.
 */
export interface RoutingProblem {
  placeCount: number;
  /** Plane positions (x0, y0, x1, y1, ...), given only when nearness in them means short travel in every profile. */
  points?: Float64Array;
  profiles: TravelProfile[];
  visits: Visit[];
  vehicles: Vehicle[];
  /** The cost of one time unit of standard deviation among all vehicles' durations; an unused vehicle's is 0. */
  balanceWeight: number;
  /** An earlier plan, one route a vehicle. It may leave visits out, and may break rules past its frozen stops. */
  startingRoutes?: Stop[][];
}

/** Travel between places. `Infinity` in both means no road. */
export interface TravelProfile {
  distance(from: number, to: number): number;
  duration(from: number, to: number): number;
  /** The same two, where they are straight lines. */
  readonly lines?: Lines;
  /** Or great circles. */
  readonly circles?: GreatCircles;
}

export interface GreatCircles {
  /** Each place as a unit vector (x0, y0, z0, x1, ...). */
  vectors: Float64Array;
  /** The distance for one radian, and for one time unit. */
  radius: number;
  speed: number;
}

export interface Lines {
  distance: StraightLines;
  duration: StraightLines;
}

/** Inclusive bounds on when something starts. */
export interface TimeWindow {
  start: number;
  end: number;
}

export interface Visit {
  id: string;
  place: number;
  /** Loaded at the depot where the visit's trip begins. */
  delivery: number[];
  /** Carried to the depot where the visit's trip ends. */
  pickup: number[];
  /** Set on both ends of a shipment, which is served whole or not at all. */
  shipment?: ShipmentEnd;
  service: number;
  /** Spent on arrival, before waiting for a window, unless the previous stop (or the start) is at the same place. */
  setup: number;
  /** Sorted and disjoint. Empty means any time. */
  windows: TimeWindow[];
  /** The cost of each time unit by which service starts after the last window. Absent, the windows are hard. */
  latenessCost?: number;
  /** The trip that serves this visit leaves its depot no earlier. `-Infinity` when there is none. */
  release: number;
  skills: string[];
  allowedVehicles?: number[];
  /** No other vehicle may serve it. */
  pinnedVehicle?: number;
  /** A whole number from 0. A plan serves the most priority, then the most required visits, then costs least. */
  priority: number;
  /** Makes the visit optional: leaving it out costs this. Each end of a shipment holds half of the shipment's. */
  prize?: number;
  /** The visit as the file gave it, where re-planning has relaxed its rules. Only for what the result shows. */
  stated?: Visit;
}

export interface ShipmentEnd {
  role: "pickup" | "delivery";
  /** What the file calls this end, where that may be the name of another visit too. `Visit.id` is unique. */
  id?: string;
  /** The visit at the other end. */
  partner: number;
  /** On board from the pickup to the delivery, through reloads too. */
  amount: number[];
}

/**
 * A vehicle that serves nobody is unused: it has no breaks and costs nothing.
 *
 * Timing: given the order of its stops and breaks, and a departure, everything happens as early as it can. The duration
 * runs from departure to end, waits included. The vehicle may leave at any time from its shift's start and its first
 * trip's release. Among the departures that keep all hard windows, the shift's end and `maxDuration`, it takes the one
 * that costs least in duration and lateness. Ties go to the shortest duration if `balanceWeight` is above 0, then to
 * the earliest end, the least total lateness, and the latest departure.
 *
 * If every departure misses a hard window or the shift's end, it takes the latest one that ends earliest and adds no
 * lateness. If only `maxDuration` cannot be kept, it takes the shortest duration.
 */
export interface Vehicle {
  id: string;
  /** Absent, the route begins at its first stop. */
  start?: number;
  /** Absent, the route ends with its last stop. */
  end?: number;
  profile: number;
  /** The profile's durations are divided by this. */
  speedFactor: number;
  capacity: number[];
  skills: string[];
  /** The earliest departure, which is finite, and the latest end. */
  shift: TimeWindow;
  maxDuration: number;
  maxDistance: number;
  /** Counts visits, not reloads or breaks. */
  maxStops: number;
  fixedCost: number;
  distanceCost: number;
  /** For each time unit of the route's duration. */
  durationCost: number;
  /** For each time unit spent driving. */
  drivingCost: number;
  /** All taken, in this order. */
  breaks: Break[];
  reloadDepots: ReloadDepot[];
  maxReloads: number;
  /**
   * How many visits and reloads at the head of its starting route have been driven, and so stay as they are.
   * When there are any, the vehicle leaves at the start of its shift.
   */
  frozenStops: number;
  /** The vehicle before re-planning relaxed the rules that its frozen stops break. Only for what the result shows. */
  stated?: Vehicle;
}

/**
 * A break has no place: it is taken on a leg, and driving goes on around it. Leaving a stop at `t` with `d` to
 * drive, the break starts at the first moment `s >= t` in a window, and `max(0, d - (s - t))` is left after it.
 */
export interface Break {
  id: string;
  duration: number;
  /** Sorted and disjoint. Empty means any time. */
  windows: TimeWindow[];
}

/** Pickups are left here and the next trip's deliveries are loaded. The next trip's release holds after `service`. */
export interface ReloadDepot {
  place: number;
  service: number;
}

/** `index` points into the problem's visits, or into the vehicle's reload depots or breaks. */
export interface Stop {
  kind: "visit" | "reload" | "break";
  index: number;
}
