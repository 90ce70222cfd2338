import { expect, test } from "vitest";
import { readProblem, solve } from "../../index.ts";
import { corner } from "../../scripts/osrm/town.ts";
import { buildCommand } from "../cli/command.ts";

// Two real servers on the town of scripts/osrm/town.ts, whose crossings are 500 m apart.
const osrm = JSON.parse(process.env.BATON_TEST_OSRM);
const flags = `--osrm car=${osrm.car} --osrm bicycle=${osrm.bicycle}`;
const { run, runHere, write, read } = await buildCommand();

const lonLat = ({ lon, lat }) => [lon, lat];
const ask = async (service, places, query) =>
  (await fetch(`${osrm.car}/${service}/v1/car/${places.map(lonLat).join(";")}?${query}`)).json();
const scattered = (count) => Array.from({ length: count }, (_, at) => corner(at % 12, 0.1 + ((at * 0.37) % 10.8)));
const trip = (profile, start, place) => ({
  profiles: { [profile]: {} },
  vehicles: [{ id: "v", start }],
  visits: [{ id: "a", place }],
});
const day = (profile, count) => ({
  profiles: { [profile]: {} },
  vehicles: [{ id: "v", count: 3, capacity: count / 2, start: corner(0, 0.5), end: corner(0, 0.5) }],
  visits: scattered(count).map((place, id) => ({ id, place, delivery: 1 })),
});

function lengthOf(line) {
  const step = ([lon, lat], at) => Math.hypot((lon - line[at][0]) * 71_660, (lat - line[at][1]) * 111_230);
  return line.slice(1).reduce((sum, point, at) => sum + step(point, at), 0);
}

test.each([
  ["a car goes round by the bridge", "car", corner(5, 7.5), corner(6, 7.5), 16],
  ["a bicycle takes the cycleway", "bicycle", corner(5, 7.5), corner(6, 7.5), 2],
  ["a one-way street is short one way", "car", corner(1.25, 11), corner(1.75, 11), 0.5],
  ["and round the block the other", "car", corner(1.75, 11), corner(1.25, 11), 3.5],
])("%s", async (_, profile, from, to, blocks) => {
  const { plan } = await solve(readProblem(trip(profile, from, to), { osrm }), { steps: 0 });
  expect(plan.totals.distance / 501).toBeCloseTo(blocks, 1);
});

test("each leg of 230 places is what the server says of that row alone", async () => {
  const problem = readProblem(day("car", 229), { osrm });
  await solve(problem, { steps: 0 });
  const places = [corner(0, 0.5), ...scattered(229)];
  const [travel] = problem.data.profiles;
  for (let from = 0; from < places.length; from += 19) {
    const { distances, durations } = await ask("table", places, `sources=${from}&annotations=duration,distance`);
    const errors = places.flatMap((_, to) => [
      travel.distance(from, to) - distances[0][to],
      travel.duration(from, to) - durations[0][to],
    ]);
    expect(Math.max(...errors.map(Math.abs))).toBeLessThanOrEqual(0.5);
  }
});

test.each(["car", "bicycle"])("a plan by %s is checked, and its lines are as long as its routes", async (profile) => {
  write("day.json", JSON.stringify(day(profile, 110)));
  const outputs = "--output plan.json --output plan.geojson --output plan.html";
  const solved = await run(`solve day.json ${flags} --steps 200 --chains 2 --state ${profile} ${outputs}`);
  expect(solved).toMatchObject({ code: 0, stderr: expect.not.stringContaining("warning") });
  const plan = JSON.parse(read("plan.json"));
  for (const source of [flags, `--state ${profile}`]) {
    const verdict = JSON.parse((await runHere(`check day.json plan.json --json ${source}`)).stdout);
    expect(verdict).toEqual({ feasible: true, cost: plan.cost, brokenRules: [], unassigned: 0, notes: [] });
  }
  const lines = JSON.parse(read("plan.geojson")).features.filter(({ geometry }) => geometry.type === "LineString");
  expect(lines).toHaveLength(plan.routes.length);
  for (const [at, { geometry, properties }] of lines.entries()) {
    expect(properties.followsRoads).toBe(true);
    expect(lengthOf(geometry.coordinates) / plan.routes[at].totals.distance).toBeCloseTo(1, 1);
  }
  const { map } = JSON.parse(/id="report">(.*?)<\/script>/s.exec(read("plan.html"))[1]).work;
  expect(map.roads.map((road) => road[0])).toEqual(
    map.routes.map(([[x, y]]) => [x, y].map((at) => expect.closeTo(at, -1))),
  );
});

test("stored roads are not used for another problem", async () => {
  for (const count of [3, 4]) write(`${count}.json`, JSON.stringify(day("car", count)));
  await runHere(`solve 3.json ${flags} --steps 0 --state three --output three.json`);
  const refusal = { code: 2, stderr: expect.stringContaining("holds a job with another problem") };
  expect(await runHere("check 4.json three.json --state three")).toMatchObject(refusal);
  expect(await runHere(`solve 3.json --osrm ${osrm.bicycle} --steps 0 --state three`)).toMatchObject(refusal);
});

test("VROOM's geometry is OSRM's own polyline", async () => {
  const places = [corner(5, 7.5), corner(6, 7.5)];
  const [start, location] = places.map(lonLat);
  write(
    "request.json",
    JSON.stringify({ vehicles: [{ id: 1, start }], jobs: [{ id: 1, location }], options: { g: true } }),
  );
  const { stdout, stderr } = await runHere(`solve request.json ${flags} --steps 0 --format vroom`);
  const [{ geometry, distance, duration }] = (await ask("route", places, "overview=full")).routes;
  expect(stderr).not.toContain("warning");
  expect(JSON.parse(stdout).routes).toMatchObject([
    { geometry, distance: expect.closeTo(distance, -0.1), duration: expect.closeTo(duration, -0.1) },
  ]);
});

test("a place off the map is left out, with its distance from the nearest road", async () => {
  const problem = day("car", 4);
  problem.visits.push({ id: "far", place: corner(3, 31) });
  const { plan } = await solve(readProblem(problem, { osrm }), { steps: 50 });
  expect(plan.unassigned).toEqual([
    { type: "visit", id: "far", reason: "noRoad", message: "it is 10 km from the nearest road" },
  ]);
});

test("a depot with its coordinates swapped fails the command", async () => {
  write("swapped.json", JSON.stringify(trip("car", { lon: 50, lat: 10 }, corner(1, 1))));
  const stderr = expect.stringMatching(/^error: swapped.json: no vehicle starts and ends near a road.*swapped/m);
  expect(await runHere(`solve swapped.json ${flags}`)).toMatchObject({ code: 2, stderr });
});

test("a URL with too much of a path is explained", async () => {
  const solving = solve(readProblem(day("car", 4), { osrm: `${osrm.car}/table/v1/driving` }));
  await expect(solving).rejects.toThrow("its URL ends before /table/v1");
});
