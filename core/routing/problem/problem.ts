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
  /** The cost of each time unit from the first start of any shift to the end of the last route. */
  finishWeight?: number;
  relations?: Relation[];
  changeCosts?: ChangeCosts;
  /** An earlier plan, one route a vehicle. It may leave visits out, and may break rules past its frozen stops. */
  startingRoutes?: Stop[][];
}

/**
 * A rule among those of its visits that are served. `inOrder` also keeps them on one vehicle. Of `oneOf`, one is served
 * in the place of all; they are alike in priority and prize. A shipment is listed by its pickup, except in `inOrder`.
 */
export interface Relation {
  type: "sameVehicle" | "inOrder" | "differentVehicles" | "oneOf";
  visits: number[];
}

/** The prices of departing from `Visit.earlier`. */
export interface ChangeCosts {
  /** For each visit or shipment that another vehicle serves. */
  vehicle: number;
  /** For each time unit by which a service starts sooner or later, beyond the tolerance. */
  time: number;
  tolerance: number;
}

/** Travel between places. `Infinity` in both means no road. */
export interface TravelProfile {
  distance(from: number, to: number): number;
  duration(from: number, to: number): number;
  /** What a vehicle's `distanceCost` is paid for, where that is not the distance. */
  readonly cost?: (from: number, to: number) => number;
  /** Distances and durations, where they are straight lines. */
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
  /** For each `Vehicle.type`, in the place of those two. */
  timesByType?: Pick<Visit, "service" | "setup">[];
  /** Sorted and disjoint. Empty means any time. */
  windows: TimeWindow[];
  /** They bound the start of the setup, not of the service. */
  hasSetupInWindow?: boolean;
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
  /** Where the starting plan has it, unless it is frozen. */
  earlier?: { vehicle: number; start: number };
  /** It is no work, but stands for a vehicle's `position`. Its service, 0 or less, sets the clock to the true time. */
  isPosition?: boolean;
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
  /** From the end of the pickup's service to the start of the delivery's. */
  maxRideTime?: number;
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
 *
 * A pickup is put off as far as its longest ride needs. With traffic, rests or promised times, not every departure is
 * tried: only the earliest, the start of each lull in the traffic and, while the route waits, those that would reach a
 * bound of a window without a wait. Each is put off for as long as that makes nothing later. The route either waits for
 * all promised times or for none.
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
  /** And multiplied by these, which cover all time, in order. No two in a row have one factor. */
  traffic?: TrafficPeriod[];
  capacity: number[];
  /** An index into `Visit.timesByType`. */
  type?: number;
  skills: string[];
  /** The earliest departure, which is finite, and the latest end. */
  shift: TimeWindow;
  leavesAtShiftStart?: boolean;
  maxDuration: number;
  maxDistance: number;
  maxDriving: number;
  /** Counts visits, not reloads or breaks. */
  maxStops: number;
  fixedCost: number;
  distanceCost: number;
  /** For each time unit of the route's duration. */
  durationCost: number;
  /** For each time unit spent driving. */
  drivingCost: number;
  /** For each time unit of service and setup, reloads included. */
  workCost: number;
  /** For each time unit of the duration beyond `after`, on top of `durationCost`. */
  overtime?: { after: number; cost: number };
  /** Taken in this order. */
  breaks: Break[];
  /** At most one has a limit on driving, and one on work. */
  rests: Rest[];
  reloadDepots: ReloadDepot[];
  maxReloads: number;
  /** What it collects must be left at a reload depot before it ends. */
  endsEmpty?: boolean;
  /**
   * How many visits and reloads at the head of its starting route have been driven, and so stay as they are.
   * When there are any, the vehicle leaves at the start of its shift.
   */
  frozenStops: number;
  /** Where it truly is after its frozen stops, and when. Re-planning makes this one more frozen stop. */
  position?: { place: number; time: number };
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
  /** A route need not take it that ends by the start of its first window, or leaves from the end of its last on. */
  lapses?: boolean;
  /** The most that may be on board during it. */
  maxLoad?: number[];
}

/**
 * A break that is taken whenever it falls due: on the road, or before a stop's work that would pass the limit. Work is
 * driving, setup and service. A break or a wait that is as long starts the count anew.
 */
export interface Rest {
  id: string;
  duration: number;
  afterDriving: number;
  afterWork: number;
}

/** It begins where the one before it ends. A leg that runs into the next goes on at that one's speed. */
export interface TrafficPeriod {
  end: number;
  factor: number;
}

/** Pickups are left here and the next trip's deliveries are loaded. The next trip's release holds after `service`. */
export interface ReloadDepot {
  place: number;
  service: number;
}

/** `index` points into the problem's visits, or into the vehicle's reload depots or breaks. Its rests follow its breaks. */
export interface Stop {
  kind: "visit" | "reload" | "break";
  index: number;
}
