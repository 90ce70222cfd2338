/** What the page shows, already in words. The page's script draws it, and knows no model. */
export interface Report {
  title: string;
  subtitle: string;
  /** What makes the plan unfit for use, or not final. */
  alerts: string[];
  totals: Total[];
  /** Without the price that a re-plan puts on its changes. */
  cost?: number;
  work?: Work;
  tables: Table[];
  constraints: Table;
  progress: Progress;
}

export const NOT_FINAL = "The job has not ended. This is its best plan so far.";

/** The part of a report that depends on the model. */
export type Findings = Pick<Report, "totals" | "cost" | "work" | "tables">;

export interface Total {
  label: string;
  value: string;
  note?: string;
  needsAttention?: boolean;
}

/** Stops in groups by vehicle, or operations in groups by job. A group is what the reader picks out. */
export interface Work {
  itemNoun: "stop" | "operation";
  groupNoun: "vehicle" | "job";
  groups: { name: string; due?: number }[];
  /** The headings of each item's `details`. */
  fields: string[];
  items: Item[];
  /** Lists of vehicles or machines, once for all the items that may be pinned to them. */
  choices?: string[][];
  timeline: Timeline;
  map?: RouteMap;
}

export interface Item {
  name: string;
  group?: number;
  details: string[];
  late?: true;
  critical?: true;
  unassigned?: true;
  /** It is on another vehicle or machine than in the starting plan. */
  moved?: true;
  choices?: number;
}

export interface Timeline {
  title: string;
  note: string;
  axis: Axis;
  now?: number;
  lanes: Lane[];
  /** The times at which a lane is closed, once for all the lanes that share them. */
  closures: Period[][];
  loads?: Load[];
}

export type Period = [start: number, end: number];

export interface Axis {
  form: "number" | "clock" | "date";
  start: number;
  end: number;
  /** From each time on, what to add to a time for the number or wall-clock second that the reader knows. */
  offsets: [from: number, offset: number][];
}

export interface Lane {
  name: string;
  group?: number;
  closures?: number;
  bars: Bar[];
  /** It holds operations that occupy no machine, and so has no hours of its own. */
  hasNoMachine?: true;
}

/** Of a shared resource. */
export interface Load {
  name: string;
  steps: LoadStep[];
}

export type LoadStep = [start: number, end: number, used: number, capacity: number];

export type BarKind = "work" | "setup" | "drive" | "wait" | "break" | "reload";
export type Bar = [kind: BarKind, start: number, end: number, item: number];

export interface RouteMap {
  /** One for each group, in the order driven. */
  routes: Spot[][];
  /** For each group, its way by road. Empty where that is not known. */
  roads?: Point[][];
  unassigned: Spot[];
  /** On the globe, the longitude and latitude from which the points count their metres. */
  origin?: Point;
}

export type Point = [x: number, y: number];

/** North, or greater y, is up. */
export type Spot = [x: number, y: number, item: number, isDepot?: true];

export interface Table {
  title: string;
  columns: string[];
  rows: Row[];
  needsAttention?: boolean;
}

export interface Row {
  cells: Cell[];
  group?: number;
}

/** A figure sorts by its value. One that is a share of a whole is drawn as a meter too. */
export type Cell = string | [text: string, value: number, isShare?: true];

export interface Progress {
  seconds: number;
  history: { seconds: number; score: { hard: number; soft: number }; segment: number }[];
  segmentEnds: { seconds: number; segment: number }[];
}
