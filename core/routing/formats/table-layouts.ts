import { type Layout, type Mapping, matchColumns } from "../../input/tables/columns.ts";
import type { FoundSheet } from "../../input/tables/matched-sheet.ts";
import type { Sheet } from "../../input/tables/sheet.ts";
import { findSheet, type HeaderTest } from "../../input/tables/table.ts";

export const EVERY_ROW = ["type", "id", "lat", "lon", "x", "y", "earliest", "latest"];
export const RELATIONS = ["sameVehicle", "inOrder", "differentVehicles", "oneOf"];
export const STOP = [
  ...["service", "setup", "latenessCostPerHour", "release", "skills", "allowedVehicles", "pinnedVehicle"],
  ...["priority", "prize", ...RELATIONS],
];
export const COLUMNS_OF_TYPE: Record<string, string[]> = {
  depot: ["service"],
  vehicle: [
    ...["count", "depot", "start", "end", "capacity", "skills", "speedKmh", "speed", "detourFactor"],
    ...["profile", "speedFactor"],
    ...["maxDuration", "maxDistance", "maxKm", "maxStops", "fixedCost", "costPerDistance", "costPerKm", "costPerHour"],
    ...["costPerDrivingHour", "break", "breakEarliest", "breakLatest", "reloads", "maxReloads", "frozenStops"],
    ...["leavesAtShiftStart", "maxDriving", "overtimeAfter", "overtimeCostPerHour", "endsEmpty"],
    ...["breakLapses", "rest", "restAfterDriving", "restAfterWork", "trafficFactors", "positionPlace", "positionTime"],
    // These hold for the whole fleet.
    ...["balanceCostPerHour", "finishCostPerHour", "changeCostVehicle", "changeCostPerHour", "changeCostTolerance"],
  ],
  visit: ["delivery", "pickup", ...STOP],
  pickup: ["amount", "maxRideTime", ...STOP],
  delivery: ["amount", "maxRideTime", ...STOP],
};
export const OTHER_TYPES: Record<string, string> = {
  stop: "visit",
  customer: "visit",
  job: "visit",
  warehouse: "depot",
};

const ALIASES = {
  kind: "type",
  latitude: "lat",
  lng: "lon",
  long: "lon",
  longitude: "lon",
  demand: "delivery",
  servicetime: "service",
  setuptime: "setup",
  from: "earliest",
  to: "latest",
  opens: "earliest",
  closes: "latest",
  windowstart: "earliest",
  windowend: "latest",
};

const each = (stems: string, endings: string): string =>
  stems
    .split(" ")
    .flatMap((stem) => endings.split(" ").map((ending) => stem + ending))
    .join(" ");
const WINDOWS = "tw timewindow window deliverywindow delivery slot timeslot time";
const PLACES = "stop customer delivery dropoff location depot gps geo";

/** These can mean nothing else, on any sheet. */
const PLAIN_SYNONYMS = {
  lat: each(PLACES, "lat latitude"),
  lon: each(PLACES, "lon lng long longitude"),
  x: "xcoord xcoordinate coordx easting",
  y: "ycoord ycoordinate coordy northing",
  earliest: `${each(WINDOWS, "start from begin open earliest early")} ${each("earliest", "time arrival start")}
    readytime opentime openingtime open notbefore`,
  latest: `${each(WINDOWS, "end to until close latest late")} ${each("latest", "time arrival start")}
    duetime closetime closingtime close notafter deliverby`,
  window: "window timewindow timewindows tw deliverywindow timeslot openinghours",
  service: "serviceduration stopduration stoptime dwelltime dwell unloadtime unloadingtime timeonsite",
  delivery: "deliveryamount deliveryquantity deliveryqty",
  pickup: "pickupamount pickupquantity pickupqty",
  capacity: "vehiclecapacity maxload payload",
  speedKmh: "speedkph averagespeedkmh avgspeedkmh kmh",
  maxKm: "maxdistancekm rangekm",
  note: "note notes address",
};

const RANGE = /\d.*(?:[-–—~]|to).*\d/;
const TYPE = new RegExp(`^(?:${Object.keys({ ...COLUMNS_OF_TYPE, ...OTHER_TYPES }).join("|")})$`, "i");

/** A kind of sheet with these columns. `more` adds the synonyms that are clear only on such a sheet. */
function layoutOf(names: string[], more: Record<string, string> = {}): Layout {
  const columns = [...new Set(names)];
  const isOwn = (name: string): boolean => [...columns, "window", "note"].includes(name);
  const synonyms: Record<string, string> = Object.fromEntries(
    Object.entries(PLAIN_SYNONYMS).filter(([name]) => isOwn(name)),
  );
  for (const [meaning, headers] of Object.entries(more))
    synonyms[meaning] = `${synonyms[meaning] ?? ""} ${headers}`.trim();
  return {
    columns,
    aliases: Object.fromEntries(Object.entries(ALIASES).filter(([, name]) => isOwn(name))),
    synonyms,
    evidence: { window: RANGE, type: TYPE, priority: /\d/ },
    timed: [
      ...["earliest", "latest", "window", "service", "setup", "release", "maxDuration"],
      ...["break", "breakEarliest", "breakLatest", "rest", "restAfterDriving", "restAfterWork"],
      ...["maxDriving", "overtimeAfter", "maxRideTime", "trafficFactors", "positionTime", "changeCostTolerance"],
    ],
    pairs: { latLon: ["lat", "lon"], lonLat: ["lon", "lat"] },
    loads: ["capacity", "delivery", "pickup", "amount"],
    keys: columns.includes("type") ? ["type", "id"] : columns.includes("capacity") ? ["id"] : ["lat", "lon", "x", "y"],
    columnOfKey: {
      timeWindows: "latest",
      shift: "latest",
      "shift.start": "earliest",
      "shift.end": "latest",
      "breaks.duration": "break",
      "breaks.timeWindows": "breakLatest",
      overtime: "overtimeCostPerHour",
      ...Object.fromEntries(["", ".start", ".end", ".factor"].map((key) => [`traffic${key}`, "trafficFactors"])),
      position: "positionPlace",
      ...Object.fromEntries(["", ".x", ".y", ".lat", ".lon"].map((key) => [`position.place${key}`, "positionPlace"])),
      "position.time": "positionTime",
      "changeCosts.vehicle": "changeCostVehicle",
      "changeCosts.perHour": "changeCostPerHour",
      "changeCosts.tolerance": "changeCostTolerance",
      "costs.fixed": "fixedCost",
      "costs.perHour": "costPerHour",
      "costs.perDrivingHour": "costPerDrivingHour",
    },
  };
}

const UNTYPED = EVERY_ROW.filter((name) => name !== "type");

/** One sheet for everything: each row names its type, and some are vehicles. */
export const routingLayout = layoutOf([...EVERY_ROW, ...Object.values(COLUMNS_OF_TYPE).flat()]);

export const stopsLayout = layoutOf(
  [...UNTYPED, ...COLUMNS_OF_TYPE.visit.filter((name) => name !== "priority"), "amount", "maxRideTime"],
  {
    // In many lists it is a word, such as "high".
    priority: "priority",
    type: "type kind stoptype",
    id: `${each("stop visit order delivery job customer client location", "id no number")} custno reference ref name
    ${each("stop customer client location", "name")} stop visit order customer client location site label title node`,
    earliest: "starttime start ready",
    latest: "endtime end duedate due deadline",
    window: "slot hours",
    service: "duration",
    "service min": "minutes mins",
    delivery: "load quantity qty size numpackages numberofpackages",
    "delivery weight": "weight totalweight",
    "delivery volume": "volume totalvolume",
    ...Object.fromEntries(
      "kg m3 pallets boxes crates cases parcels packages units".split(" ").map((unit) => [`delivery ${unit}`, unit]),
    ),
    note: `deliveryaddress street streetaddress addressline1 addressline2 postcode postalcode zip zipcode city town phone
    telephone contact comment comments remarks instructions description`,
  },
);

export const vehiclesLayout = layoutOf([...UNTYPED, ...COLUMNS_OF_TYPE.vehicle], {
  id: "vehicleid vehicleno vehiclename vehicle name van truck plate registration driver vehicletype type",
  lat: "startlat startlatitude",
  lon: "startlon startlng startlongitude",
  count: "vehicles numberofvehicles number quantity qty",
  depot: "depotid depotname base home hub warehouse",
  start: "startdepot",
  end: "enddepot",
  earliest: "shiftstart starttime availablefrom",
  latest: "shiftend endtime availableuntil availableto",
  window: "shift workinghours hours",
  "capacity weight": "maxweight weightlimit weightcapacity",
  "capacity volume": "maxvolume volumelimit volumecapacity",
  "capacity pallets": "maxpallets",
  "maxDuration h": "maxhours",
  break: "breakduration",
});

export const depotsLayout = layoutOf([...UNTYPED, ...COLUMNS_OF_TYPE.depot], {
  id: "depotid depotname depot warehouse hub name",
  window: "hours",
  note: "street postcode zip city",
});

export const AXES = ["lat", "lon", "x", "y"];

const VEHICLES_TITLE = /^(?!.*(?:stop|visit|order|deliver(?:y$|ies))).*(?:vehicle|fleet|truck|\bvans?\b|driver)/i;
const DEPOTS_TITLE = /^(?!.*(?:stop|visit|order|deliver)).*(?:depot|warehouse|\bhubs?\b)/i;

/** By its name, or else by its headers. */
export function classifyRoutingSheet(sheet: Sheet, mapping?: Mapping): FoundSheet | undefined {
  const find = (layout: Layout, test: HeaderTest): FoundSheet | undefined => findSheet(sheet, layout, test, mapping);
  const atLeastTwo =
    (...names: string[]): HeaderTest =>
    (has) =>
      names.filter((name) => has(name)).length >= 2;
  const whole = find(routingLayout, atLeastTwo(...AXES)) ?? find(routingLayout, atLeastTwo("type", "id", ...AXES));
  if (whole && hasVehicleRow(whole)) return whole;

  const vehicles = find(
    vehiclesLayout,
    (has) => vehiclesLayout.columns.filter((name) => has(name) || (name === "earliest" && has("window"))).length >= 2,
  );
  const depots = find(depotsLayout, atLeastTwo(...AXES));
  // Of a sheet from a second workbook, that of the sheet.
  const title = sheet.title.replace(/.*!/, "");
  const stops = find(stopsLayout, atLeastTwo(...AXES));
  // A sheet of stops may be named for the van that serves them.
  const hasLoads =
    namesIn(stops).includes("delivery") && !namesIn(vehicles).some((name) => name === "count" || name === "capacity");
  if (vehicles && !hasLoads && VEHICLES_TITLE.test(title)) return vehicles;
  if (depots && !hasLoads && DEPOTS_TITLE.test(title)) return depots;
  // The problem's own CSV file is its list of stops.
  if (!sheet.label) return stops ?? find(stopsLayout, atLeastTwo("type", "id", ...AXES));
  if (vehicles && !namesIn(stops, "certain").includes("delivery")) {
    if (["capacity", "speedKmh", "speed"].some((name) => namesIn(vehicles).includes(name))) return vehicles;
  }
  if (depots && namesIn(depots).includes("id") && !namesIn(stops).includes("id")) return depots;
  return stops ?? whole;
}

function namesIn(found?: FoundSheet, certain?: "certain"): (string | undefined)[] {
  const columns = found ? matchColumns(found.grid.header.cells, found.layout, found.mapping) : [];
  return columns.map(({ name, guess }) => name ?? (certain ? undefined : guess?.name));
}

function hasVehicleRow(found: FoundSheet): boolean {
  const at = namesIn(found).indexOf("type");
  return at >= 0 && found.grid.rows().some(({ cells }) => cells[at]?.trim().toLowerCase() === "vehicle");
}
