import { Random } from "../../../core/engine/variables/random.ts";
import { createShipmentEnd, createVehicle, createVisit } from "../../../core/routing/problem/defaults.ts";
import { MatrixProfile, PlaneProfile } from "../../../core/routing/problem/travel.ts";

export const FEATURES = [
  "matrix",
  "missingRoads",
  "twoProfiles",
  "pickups",
  "shipments",
  "windows",
  "severalWindows",
  "lateness",
  "setups",
  "releases",
  "skills",
  "pins",
  "priorities",
  "prizes",
  "depots",
  "openEnds",
  "shifts",
  "limits",
  "fixedCosts",
  "timeCosts",
  "breaks",
  "reloads",
  "balance",
  ...["rides", "lapses", "rests", "traffic", "relations", "alternatives", "earlyStarts", "overtime", "finish"],
  ...["emptyEnds", "fees", "promises", "types", "setupsInWindows", "breakLoads", "meters"],
];

const NEEDS = {
  rides: ["shipments"],
  lapses: ["breaks"],
  breakLoads: ["breaks"],
  emptyEnds: ["pickups", "reloads"],
  setupsInWindows: ["setups"],
};

export const withNeeds = (features) => features.flatMap((feature) => [feature, ...(NEEDS[feature] ?? [])]);

/** A problem with just these features, in which some visits are likely not to fit. */
export function randomRouting(seed, wanted, visitCount, vehicleCount) {
  const features = withNeeds(wanted);
  const random = new Random(seed);
  const has = (feature, share = 0.5) => features.includes(feature) && random.chance(share);
  const amounts = (most) => [random.between(0, 10 * most) / 10, random.between(0, 2)];
  const placeCount = visitCount + 2;
  const place = () => random.below(placeCount);
  const points = Float64Array.from({ length: 2 * placeCount }, () => random.between(0, 30));
  const plane = new PlaneProfile(points, "none");
  const matrix = () => {
    const distances = new Float64Array(placeCount ** 2).map((_, cell) => {
      const [from, to] = [Math.floor(cell / placeCount), cell % placeCount];
      return has("missingRoads", 0.1) ? Infinity : Math.round(plane.distance(from, to)) + random.between(0, 9);
    });
    return new MatrixProfile(
      placeCount,
      distances,
      distances.map((distance) => distance * random.between(2, 6) * 0.25),
      has("meters") ? distances.map((distance) => distance + random.between(0, 9)) : undefined,
    );
  };
  const isPlane = !["matrix", "missingRoads", "twoProfiles"].some((feature) => features.includes(feature));
  const profiles = isPlane ? [plane] : features.includes("twoProfiles") ? [matrix(), matrix()] : [matrix()];

  const windows = () => {
    const start = random.between(0, 120);
    const first = { start, end: start + random.between(5, 60) };
    if (has("severalWindows")) return [first, { start: first.end + 30, end: first.end + 60 }];
    return has("windows", 0.7) || has("lateness") ? [first] : [];
  };
  const stop = (id) => ({
    id,
    place: place(),
    service: random.between(0, 8),
    setup: has("setups") ? random.between(1, 6) : 0,
    windows: windows(),
    latenessCost: has("lateness") ? random.between(1, 4) / 2 : undefined,
    timesByType: has("types")
      ? [0, 1].map(() => ({ service: random.between(0, 8), setup: has("setups") ? 3 : 0 }))
      : undefined,
    hasSetupInWindow: has("setupsInWindows"),
  });
  const visits = [];
  while (visits.length < visitCount) {
    const id = `v${visits.length}`;
    const terms = {
      skills: has("skills", 0.3) ? ["crane"] : [],
      pinnedVehicle: has("pins", 0.3) ? random.below(vehicleCount) : undefined,
      priority: has("priorities", 0.3) ? random.between(1, 3) : 0,
      prize: has("prizes") ? random.between(5, 50) : undefined,
      release: has("releases", 0.3) ? random.between(0, 80) : undefined,
    };
    if (visits.length + 1 < visitCount && has("shipments")) {
      const [amount, first] = [amounts(4), visits.length];
      const ride = { amount, maxRideTime: has("rides", 0.8) ? random.between(15, 60) : undefined };
      visits.push(createShipmentEnd({ ...stop(id), ...terms }, { role: "pickup", partner: first + 1, ...ride }));
      visits.push(createShipmentEnd({ ...stop(id), ...terms }, { role: "delivery", partner: first, ...ride }));
    } else
      visits.push(
        createVisit({ ...stop(id), ...terms, delivery: amounts(4), pickup: has("pickups") ? amounts(4) : [0, 0] }),
      );
  }

  const vehicles = Array.from({ length: vehicleCount }, (_, index) => {
    const depot = () => (has("openEnds") ? undefined : has("depots") ? 1 : 0);
    const pause = (id, from) => ({
      id,
      duration: random.between(3, 10),
      windows: [{ start: from, end: from + random.between(10, 60) }],
      lapses: has("lapses", 0.8),
      maxLoad: has("breakLoads") ? [random.between(0, 6), 7] : undefined,
    });
    const rest = (id, limit) => ({
      id,
      duration: random.between(3, 12),
      afterDriving: Infinity,
      afterWork: Infinity,
      [limit]: random.between(15, 60),
    });
    const period = (end) => ({ end, factor: random.between(3, 8) / 4 + end / 1000 });
    const endsEmpty = has("emptyEnds", 0.8);
    return createVehicle({
      id: `k${index}`,
      start: depot(),
      end: depot(),
      profile: random.below(profiles.length),
      speedFactor: has("twoProfiles") ? 1.25 : 1,
      capacity: [random.between(5, 12), 7],
      skills: has("skills") ? ["crane"] : [],
      shift: has("shifts", 0.8) ? { start: random.between(0, 30), end: random.between(120, 260) } : undefined,
      maxDuration: has("limits") ? random.between(60, 160) : undefined,
      maxDistance: has("limits") ? random.between(50, 120) : undefined,
      maxStops: has("limits") ? random.between(2, 5) : undefined,
      fixedCost: has("fixedCosts", 0.8) ? random.between(5, 60) : 0,
      distanceCost: has("timeCosts", 0.3) ? 0 : has("fixedCosts") ? 1.5 : 1,
      durationCost: has("timeCosts") ? 0.5 : 0,
      drivingCost: has("timeCosts") ? 2 : 0,
      breaks: has("breaks", 0.8) ? [pause("tea", 20), pause("lunch", 70)].slice(0, random.between(1, 2)) : [],
      reloadDepots: endsEmpty || has("reloads", 0.8) ? [{ place: 0, service: 4 }] : [],
      maxReloads: random.between(1, 2),
      endsEmpty,
      rests: [
        ...(has("rests", 0.7) ? [rest("drive", "afterDriving")] : []),
        ...(has("rests") ? [rest("work", "afterWork")] : []),
      ],
      traffic: has("traffic", 0.8) ? [...[25, 60, 110].map(period), { end: Infinity, factor: 1 }] : undefined,
      leavesAtShiftStart: has("earlyStarts"),
      overtime: has("overtime", 0.8) ? { after: random.between(20, 90), cost: 1.5 } : undefined,
      type: has("types") ? 1 : 0,
      workCost: has("meters") ? 0.75 : 0,
      maxDriving: has("meters") ? random.between(40, 120) : undefined,
    });
  });

  const leads = [...visits.keys()].filter((visit) => visits[visit].shipment?.role !== "delivery");
  const some = (from) => [...new Set([0, 1, 2].map(() => from[random.below(from.length)]))];
  const relations = [];
  for (let left = Math.ceil(visitCount / 4); left > 0 && features.includes("relations"); left--) {
    const type = ["sameVehicle", "inOrder", "differentVehicles"][random.below(3)];
    relations.push({ type, visits: some(type === "inOrder" ? [...visits.keys()] : leads) });
  }
  for (let at = 1; at < leads.length; at += 2) {
    const [first, second] = [visits[leads[at - 1]], visits[leads[at]]];
    if (!first.shipment !== !second.shipment || !has("alternatives", 0.7)) continue;
    for (const end of [second, visits[second.shipment?.partner] ?? second])
      Object.assign(end, { priority: first.priority, prize: first.prize });
    relations.push({ type: "oneOf", visits: [leads[at - 1], leads[at]] });
  }
  for (const visit of visits)
    if (has("fees", 0.7) || has("promises", 0.7))
      visit.earlier = { vehicle: random.below(vehicleCount), start: random.between(0, 150) };
  return {
    relations,
    finishWeight: has("finish", 1) ? 0.6 : 0,
    changeCosts: { vehicle: has("fees", 1) ? 9 : 0, time: has("promises", 1) ? 0.3 : 0, tolerance: 5 },
    placeCount,
    points: isPlane ? points : undefined,
    profiles,
    visits,
    vehicles,
    balanceWeight: has("balance", 1) ? 0.7 : 0,
  };
}
