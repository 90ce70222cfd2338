import { explain, readProblem, solve } from "baton-solver";
import { expect, it } from "vitest";
import { encodePolyline } from "../../../core/routing/formats/polyline.ts";
import { fakeOsrm, roundOf, spot } from "../../functions/fake-osrm.ts";
import { at, check, planOf, van, visit } from "./files.ts";
import { solve as solveHere } from "./solving.ts";

const [home, east] = [10, 10.01].map((lon) => ({ lon, lat: 50 }));
const trip = (profiles, vehicle = {}) => ({
  profiles,
  vehicles: [{ id: "van", start: home, ...vehicle }],
  visits: [{ id: "a", place: east }],
});

it("refuses a table that gives one profile on roads two kinds of traffic", () => {
  const table = fleet("trafficFactors", "07:00-09:00 x 2\nvehicle,other,,,");
  expect(() => readProblem(table, { osrm: "http://127.0.0.1:5000" })).toThrow(
    'row 4, column "trafficFactors": must be the same',
  );
});

async function onRoads(content, options = {}) {
  const [car, slow] = [await fakeOsrm(), await fakeOsrm()];
  slow.scale = 3;
  const problem = readProblem(content, { ...options, osrm: options.osrm?.(car.url, slow.url) ?? car.url });
  const { plan } = await solve(problem, { steps: 30 });
  return { plan, warnings: problem.warnings.join("\n") };
}

const both = (car, bicycle) => ({ car, bicycle });
const fleet = (header, row) => `type,id,lat,lon,${header}\ndepot,hub,50,10,\nvehicle,van,,,${row}\nvisit,a,50,10.01,\n`;
const vroom = (profile) => ({
  vehicles: [{ id: 1, start: [10, 50], profile }],
  jobs: [{ id: 1, location: [10.01, 50] }],
});

it.each([
  ["a problem with no profile, on the only server", trip({}), undefined, 100, /^$/],
  ["or on that for cars", trip({}), both, 100, /^$/],
  ["a profile on its own server", trip({ bicycle: {} }), both, 300, /^$/],
  ["a speed factor", trip({}, { speedFactor: 2 }), undefined, 50, /^$/],
  ["a speed that is not used", trip({ van: { speedKmh: 5 } }), undefined, 100, /"van" goes by road, so its speedKmh/],
  ["a profile with no server", trip({ van: { speedKmh: 36 } }), both, 71, /"van" goes in straight lines/],
  ["one server for two", trip({ a: {}, b: {} }, { profile: "a" }), undefined, 100, /"a", "b" travel alike/],
  ["a table's profile", fleet("profile", "bicycle"), both, 600, /^$/],
  ["a table's speed factor", fleet("speedFactor", "0.5"), undefined, 400, /^$/],
  ["VROOM's default profile", vroom(), both, 100, /^$/],
  ["VROOM's named profile", vroom("bicycle"), both, 300, /^$/],
  ["a plane", { vehicles: [van()], visits: [visit("a", 4)] }, undefined, 8, /OSRM is not used/],
])("drives %s", async (_, content, osrm, driving, warning) => {
  const { plan, warnings } = await onRoads(content, { osrm });
  expect([Math.round(plan.totals.driving), warnings]).toEqual([driving, expect.stringMatching(warning)]);
});

it("keeps matrices that the problem gives", async () => {
  const places = [home, east].map((place, id) => ({ id, ...place }));
  const durations = [0, 1].map((from) => [5 * from, 5 - 5 * from]);
  const problem = {
    places,
    profiles: { car: { durations } },
    vehicles: [{ id: "v", start: 0 }],
    visits: [{ id: "a", place: 1 }],
  };
  expect((await onRoads(problem)).plan.cost).toBe(5);
});

it("leaves out what is far from a road or has no way to it, and warns of what is not near one", async () => {
  const problem = roundOf(3);
  const places = { far: [10, 51.08], island: [11, 50], farm: [10, 51.02] };
  problem.visits.push(...Object.entries(places).map(([id, [lon, lat]]) => ({ id, place: { lon, lat } })));
  problem.shipments = [{ id: "s", pickup: { place: spot(1) }, delivery: { place: { lon: 10, lat: 52 } } }];
  const { plan, warnings } = await onRoads(problem);
  expect(plan.unassigned.map(({ id, reason, message }) => [id, reason, message])).toEqual([
    ["far", "noRoad", "it is 8 km from the nearest road"],
    ["island", "noRoad", expect.stringContaining("has no road from")],
    ...Array(2).fill(["s", "noRoad", "its delivery is 100 km from the nearest road"]),
  ]);
  expect(warnings).toMatch(/too far .*: "far" \(8 km\), "s" \(100 km\)\n.*some way off: "farm" \(2 km\)$/);
});

it("refuses a fleet that is all off the map", async () => {
  await expect(onRoads(trip({}, { start: { lon: 10, lat: 60 } }))).rejects.toThrow(
    '"60,10" is 900 km from the nearest',
  );
});

it("judges frozen stops by the roads", async () => {
  const problem = trip({}, { frozenStops: 1, shift: { start: 0 } });
  problem.visits[0].timeWindows = [{ end: 60 }];
  const { plan, warnings } = await onRoads(problem, { from: planOf({ van: ["a"] }) });
  expect([plan.totals.served, warnings]).toEqual([1, expect.stringMatching(/accepted.* at 100, but/)]);
});

it("scores nothing before the roads are there, and goes on after an abort", async () => {
  const osrm = await fakeOsrm();
  const problem = readProblem(roundOf(101), { osrm: osrm.url });
  expect(() => explain(problem)).toThrow("its roads have not been fetched");
  const stop = new AbortController();
  osrm.fault = () => osrm.requests.length > 2 && (stop.abort(new Error("enough")) ?? true);
  await expect(solve(problem, { signal: stop.signal })).rejects.toThrow("enough");
  Object.assign(osrm, { fault: () => false, requests: [] });
  await solve(problem, { steps: 0 });
  expect(osrm.requests.filter(({ from }) => from[0][0] === spot(0).lon)).toEqual([]);
});

it("refuses too many places before it asks for any", async () => {
  await expect(onRoads(roundOf(5001))).rejects.toThrow("5,002 places on roads is more than the limit of 5,001");
});

it("says so when a plan that was made on roads is checked in straight lines", async () => {
  const problem = trip({ van: { speedKmh: 30 } });
  expect(check(problem, (await onRoads(problem)).plan).notes.join()).toContain("give --osrm");
});

it("writes GeoJSON in straight lines where there is no server, and none for a plane", () => {
  const problem = trip(
    { van: { speedKmh: 30 } },
    { capacity: 1, breaks: [{ id: "rest", duration: 1, timeWindows: [{ end: 0 }] }] },
  );
  problem.visits.push({ id: "big", place: { lon: 9, lat: 49 }, delivery: 2 });
  const { features } = JSON.parse(solveHere(problem).write("geojson"));
  expect(
    features.map(({ properties, geometry }) => [properties, geometry.type, geometry.coordinates.flat()]),
  ).toMatchObject([
    [{ type: "route", vehicle: "van", followsRoads: false }, "LineString", [10, 50, 10.01, 50]],
    [{ type: "start", vehicle: "van", sequence: 0 }, "Point", [10, 50]],
    [{ type: "visit", id: "a", sequence: 2 }, "Point", [10.01, 50]],
    [{ id: "big", unassigned: true, reason: "capacity" }, "Point", [9, 49]],
  ]);
  expect(() => solveHere({ vehicles: [van({ end: at(1) })] }).write("geojson")).toThrow("needs a latitude");
});

it("encodes the example of the polyline format's description", () => {
  const line = [
    [-120.2, 38.5],
    [-120.95, 40.7],
    [-126.453, 43.252],
  ];
  expect(encodePolyline(line)).toBe("_p~iF~ps|U_ulLnnqC_mqNvxq`@");
});
