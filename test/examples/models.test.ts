import { readFileSync } from "node:fs";
import { readProblem, solve } from "baton-solver";
import { parse } from "smol-toml";
import { expect, test } from "vitest";
import roster from "../../examples/models/roster.ts";
import schoolRuns from "../../examples/models/school-runs.ts";
import technicians from "../../examples/models/technicians.ts";
import vans from "../../examples/models/vans.ts";
import workshop from "../../examples/models/workshop.ts";
import zones from "../../examples/models/zones.ts";

const text = (name) => readFileSync(`examples/${name}`, "utf8");
const input = (name) => JSON.parse(text(`models/${name}.json`));
const checked = { environment_mode: "full_assert" };
const total = (numbers) => numbers.reduce((sum, number) => sum + number, 0);
const byId = (things, id) => things.find((thing) => thing.id === id);
const legs = (stops, measure) => stops.slice(1).map((stop, at) => measure(stops[at], stop));

test.each([
  ["the defaults", checked],
  ["solver.toml", { ...parse(text("models/solver.toml")), ...checked }],
])("vans serve everyone within capacity, with %s", async (_, config) => {
  const { distances, vehicles, visits } = input("vans");
  const { plan } = await solve(vans.open(input("vans")), { steps: 300, time: 600, config });
  const routes = plan.lists.map(({ elements }) => elements.map((id) => byId(visits, id)));
  expect(routes.flat().sort((a, b) => a.place - b.place)).toEqual(visits);
  expect(routes.filter((route, at) => total(route.map(({ demand }) => demand)) > vehicles[at].capacity)).toEqual([]);
  const driven = routes.flatMap((route) => legs([0, ...route.map(({ place }) => place), 0], (a, b) => distances[a][b]));
  expect(plan.score).toEqual({ hard: 0, soft: -total(driven) });
});

test("technicians keep to their skills, their hours and their customers", async () => {
  const problem = input("technicians");
  const { plan } = await solve(technicians.open(problem), { steps: 500, config: checked });
  expect(plan).toMatchObject({ feasible: true, unassigned: [] });
  const [costs, customers] = [[], []];
  for (const { owner, elements } of plan.lists) {
    const technician = byId(problem.technicians, owner);
    const jobs = elements.map((id) => byId(problem.jobs, id));
    const travel = legs([technician, ...jobs, technician], (a, b) => Math.round(Math.hypot(a.x - b.x, a.y - b.y)));
    expect(total(jobs.map(({ duration }) => duration))).toBeLessThanOrEqual(technician.mostWork);
    customers.push(...new Set(jobs.map(({ customer }) => customer)));
    costs.push(...travel);
    let time = technician.start;
    for (const [at, job] of jobs.entries()) {
      time += travel[at];
      expect(technician.skills).toContain(job.skill);
      expect(byId(plan.arrivals, job.id).arrival).toBe(time);
      costs.push(5 * Math.max(0, time - job.due));
      time += job.duration;
    }
  }
  expect(customers).toEqual([...new Set(customers)]);
  expect(plan.score.soft).toBe(-total(costs));
});

test("the workshop from hooks gives a sound schedule, as short as the stock model's", async () => {
  const { jobs } = input("workshop");
  const { plan } = await solve(workshop.open({ jobs }), { steps: 2000 });
  const steps = jobs.flatMap(({ id, steps }) =>
    steps.map((step, at) => ({ ...step, ...byId(plan.starts, `${id}/${at}`) })),
  );
  const sequences = [
    ...jobs.map(({ id }) => steps.filter((step) => step.id.startsWith(`${id}/`))),
    ...plan.lists.map(({ owner }) =>
      steps.filter(({ machine }) => machine === owner).sort((a, b) => a.start - b.start),
    ),
  ];
  expect(Math.min(...sequences.flatMap((each) => legs(each, (a, b) => b.start - a.start - a.duration)))).toBe(0);
  expect(-plan.score.soft).toBe(Math.max(...steps.map(({ start, duration }) => start + duration)));

  const machines = plan.lists.map(({ owner }) => owner);
  const rows = jobs.map(({ steps }) =>
    steps.map(({ machine, duration }) => `${machines.indexOf(machine)} ${duration}`).join(" "),
  );
  const stock = await solve(readProblem([`${jobs.length} ${machines.length}`, ...rows].join("\n")), { steps: 2000 });
  expect(-plan.score.soft).toBe(stock.plan.makespan);
});

test("school runs keep a limit that the stock plan passes", async () => {
  const mostSchools = async (model, seed) => {
    const { plan } = await solve(readProblem(text("deliveries.json"), { model }), { steps: 500, seed });
    expect(plan.feasible).toBe(true);
    expect(plan.totals.served).toBeGreaterThan(40);
    expect(plan.constraints.some(({ name }) => name === "schools for one van")).toBe(model !== undefined);
    return Math.max(...plan.routes.map(({ stops }) => stops.filter(({ id }) => id?.startsWith("school")).length));
  };
  const overSeeds = async (model) =>
    Math.max(...(await Promise.all([1, 2, 3].map((seed) => mostSchools(model, seed)))));
  expect(await overSeeds(undefined)).toBeGreaterThan(2);
  expect(await overSeeds(schoolRuns)).toBe(2);
});

test("the roster gives each nurse three days running at one desk, and can be started from", async () => {
  const { nurses, shifts } = input("roster");
  const { plan } = await solve(roster.open(input("roster")), { steps: 2000 });
  const chosen = (field, id) => plan.values.find((each) => each.id === id && each.variable === `shifts.${field}`).value;
  for (const { id, skills, daysOff = [] } of nurses) {
    const own = shifts.filter((shift) => chosen("nurse", shift.id) === id);
    expect(own.map(({ day }) => day - own[0].day)).toEqual([0, 1, 2]);
    expect(own.filter(({ day, skill }) => daysOff.includes(day) || !skills.includes(skill))).toEqual([]);
    expect(new Set(own.map((shift) => chosen("desk", shift.id))).size).toBe(1);
  }
  expect(plan).toMatchObject({ score: { hard: 0, soft: -368 }, lists: [] });
  expect((await solve(roster.open(input("roster"), { from: plan }), { steps: 0 })).plan).toEqual(plan);
});

test("a price on zones keeps each van in one, where the stock plan crosses them", async () => {
  const routesWith = async (model) => {
    const problem = readProblem(text("models/zones.csv"), { model });
    const { plan } = await solve(problem, { steps: 1000, config: checked });
    if (model) expect([problem.warnings, plan.constraints.at(-1).score.soft]).toEqual([[], -200]);
    return plan.routes
      .map(({ stops }) =>
        stops
          .filter(({ type }) => type === "visit")
          .map(({ id }) => id)
          .sort()
          .join(""),
      )
      .sort();
  };
  expect(await routesWith(undefined)).toEqual(["abef", "cdgh"]);
  expect(await routesWith(zones)).toEqual(["abcd", "efgh"]);
});
