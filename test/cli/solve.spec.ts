import { existsSync, readdirSync, rmSync } from "node:fs";
import { resolve } from "node:path";
import { describe, expect, it, vi } from "vitest";
import { jobIdOf } from "../../functions/relay/keys.ts";
import { routingProblem, shopProblem } from "../functions/problems.ts";
import { buildCommand } from "./command.ts";

const { start, run, runHere, path, read, write } = await buildCommand();
write("routes.vrp", routingProblem(100));
write("shop.txt", shopProblem(12));

const checkpointIn = (state) => `${state}/checkpoints/${jobIdOf("command")}/chain-0.json`;
const untilCheckpoint = (state) =>
  vi.waitUntil(
    () =>
      existsSync(path(checkpointIn(state))) && JSON.parse(read(checkpointIn(state))).data.snapshot.durable.steps > 0,
    { timeout: 30_000, interval: 5 },
  );

/** The process kills itself, as a short run could end before a signal from here reached it. */
function killAtCheckpoint(state) {
  write(
    "kill.mjs",
    `import { existsSync, readFileSync } from "node:fs";
    const file = ${JSON.stringify(path(checkpointIn(state)))};
    (function look() {
      if (existsSync(file) && JSON.parse(readFileSync(file)).data.snapshot.durable.steps > 200)
        process.kill(process.pid, "SIGKILL");
      setImmediate(look).unref();
    })();`,
  );
  return ["--import", "./kill.mjs"];
}

describe("baton solve", () => {
  it.each([
    ["routes.vrp", "sol"],
    ["shop.txt", "csv"],
  ])("gives %s one plan in one segment, in many, and killed and continued", async (file, format) => {
    const solve = `solve ${file} --steps 1000 --seed 7`;
    const outputs = (name) => `--output ${name}-${file}.${format} --output ${name}-${file}.json`;
    // A box this short ends at the first look at the clock, so the number of segments does not depend on speed.
    await runHere(`${solve} --segment 100 ${outputs("one")}`);
    await runHere(`${solve} --segment 0.000001 ${outputs("many")}`);

    const continued = `${solve} --state killed-${file} ${outputs("killed")}`;
    const { done } = start(`${continued} --segment 0.000001`, killAtCheckpoint(`killed-${file}`));
    expect([(await done).code, existsSync(path(`killed-${file}.json`))]).toEqual([null, false]);
    await runHere(`${continued} --segment 0.000002`);

    for (const name of ["many", "killed"]) {
      expect(read(`${name}-${file}.${format}`)).toBe(read(`one-${file}.${format}`));
      const result = JSON.parse(read(`${name}-${file}.json`));
      expect(result).toMatchObject({ formatVersion: 1, status: "finished", stopReason: "stepLimit", steps: 1000 });
      expect(result.segments).toBeGreaterThan(2);
    }
    expect((await runHere(`check ${file} killed-${file}.${format}`)).code).toBe(0);
  });

  it("plans a plain list in another code page with a fleet from flags or a file, as a workbook", async () => {
    write("list.csv", Buffer.from("name,Breite,lng,kg\nhub,52,5,\n\xa3\xf3d\x9f,52.1,5,3\nb,52,5.1,4", "latin1"));
    write("vans.csv", "id,count,capacity,depot\nvehicle,2,5,hub");
    const reading = "--encoding windows-1250 --column Breite=lat --speed-kmh 30";
    const solved = await runHere(
      `solve list.csv ${reading} --vehicles 2 --capacity 5 --depot hub --steps 9 --output list.xlsx --output list.json`,
    );
    expect([solved.code, JSON.parse(read("list.json")).totals.routes, read("list.json").includes("Łódź")]).toEqual([
      0,
      2,
      true,
    ]);
    expect((await runHere(`check list.csv list.xlsx ${reading} --table vans.csv`)).stdout).toMatch(/^feasible/);
    expect((await runHere(`columns list.csv ${reading}`)).stdout).toBe(
      '"name": id\n"Breite": lat\n"lng": lon\n"kg": delivery (kg)\n',
    );
    expect((await runHere("columns list.csv --column Breite")).stderr).toContain('two words with "="');
  });

  it("returns an ended job's result, goes further with a higher limit, and refuses another problem", async () => {
    const first = await runHere("solve routes.vrp --steps 100 --state ended");
    expect((await runHere("solve routes.vrp --steps 100 --state ended")).stdout).toBe(first.stdout);
    const further = JSON.parse((await runHere("solve routes.vrp --steps 1000 --state ended")).stdout);
    expect(further).toMatchObject({ steps: 1000, run: 2 });
    expect(further.score.soft).toBeGreaterThanOrEqual(JSON.parse(first.stdout).score.soft);
    expect(await runHere("solve shop.txt --state ended")).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("another problem"),
    });
  });

  it.each([1, 2])("writes the best plan on Ctrl-C with %i chains, and can then go on", async (chains) => {
    const [state, solve] = [`interrupted-${chains}`, `solve routes.vrp --segment 0.05 --chains ${chains}`];
    const { child, done } = start(`${solve} --time 600 --state ${state}`);
    await untilCheckpoint(state);
    child.kill("SIGINT");
    const { code, stdout } = await done;
    const result = JSON.parse(stdout);
    expect([code, result]).toMatchObject([0, { status: "cancelled", chains, score: { hard: 0 } }]);
    const continued = JSON.parse((await run(`${solve} --steps ${result.steps + 50} --state ${state}`)).stdout);
    expect(continued).toMatchObject({ status: "finished", steps: chains * (result.steps + 50) });
  });

  it("reports a damaged checkpoint, leaves it alone, and goes on from the best plan without it", async () => {
    await runHere("solve routes.vrp --steps 100 --state damaged");
    const cut = read(checkpointIn("damaged")).slice(0, -20);
    write(checkpointIn("damaged"), cut);
    expect(await runHere("solve routes.vrp --steps 200 --state damaged")).toEqual({
      code: 2,
      stdout: "",
      stderr: `error: ${checkpointIn("damaged")} is damaged: it is not valid JSON. Delete it to go on from the best plan\n`,
    });
    expect(read(checkpointIn("damaged"))).toBe(cut);
    rmSync(path(checkpointIn("damaged")));
    expect(JSON.parse((await runHere("solve routes.vrp --steps 200 --state damaged")).stdout).steps).toBe(200);
  });

  it("takes its limits from a TOML config, where no flag overrides them", async () => {
    write("solver.toml", "\ufeffrandom_seed = 3\r\n[termination]\r\nstep_count_limit = 70\r\n");
    const configured = await runHere("solve routes.vrp --config solver.toml --format sol");
    expect(configured.stderr).toContain("70 steps");
    expect((await runHere("solve routes.vrp --seed 3 --steps 70 --format sol")).stdout).toBe(configured.stdout);
    expect((await runHere("solve routes.vrp --config solver.toml --steps 30")).stderr).toContain("30 steps");
  });

  it("loads a TypeScript model where Baton is not installed, on every thread", async () => {
    write(
      "own.ts",
      `import * as baton from "baton-solver";
      const name: string = typeof baton === "object" ? "own" : "";
      export default { name, extends: "routing", constraints: () => [] };`,
    );
    const { stdout } = await run("solve routes.vrp --model own.ts --steps 50 --chains 2");
    expect(JSON.parse(stdout)).toMatchObject({ status: "finished", model: "own", steps: 100 });
  });

  const counting = (weight) => `import { defineModel, forEach } from "baton-solver";
    console.log("loading");
    export default defineModel({ name: "m", read: (json) => json, owners: "vans", elements: "stops", list: "route",
      constraints: ({ vans }) => [forEach(vans).penalize("soft", (van) => ${weight}).named("c")] });`;
  write("stops.json", JSON.stringify({ vans: [{ id: "a" }], stops: [{ id: "x" }, { id: "y" }] }));

  it("keeps a model's logs off standard output, and scores a job afresh once its model is edited", async () => {
    const scoreWith = async (weight, steps) => {
      write("edited.ts", counting(`${weight} * van.route.length`));
      const { stdout, stderr } = await run(`solve stops.json --model edited.ts --state edited --steps ${steps}`);
      expect(stderr).toContain("loading");
      return JSON.parse(stdout).score.soft;
    };
    expect(await scoreWith(1, 5)).toBe(-2);
    expect(await scoreWith("(van.route[0] === 1 ? 10 : 7)", 50)).toBe(-14);
  });

  it("names the line of a model's file at which a hook failed", async () => {
    write("failing.ts", counting("van.driver.age"));
    expect((await run("solve stops.json --model failing.ts --steps 5")).stderr).toContain("(failing.ts: line 4)");
  });

  it("starts a model of one's own from its earlier plan", async () => {
    const vans = `${resolve("examples/models/vans.json")} --model ${resolve("examples/models/vans.ts")}`;
    await run(`solve ${vans} --steps 200 --output vans-plan.json`);
    const earlier = JSON.parse(read("vans-plan.json"));
    for (const { elements } of earlier.lists) elements.reverse();
    write("vans-plan.json", JSON.stringify(earlier));
    const { stdout } = await run(`solve ${vans} --steps 0 --from vans-plan.json`);
    expect(JSON.parse(stdout).lists).toEqual(earlier.lists);
  });

  write("broken.toml", "[termination\n");
  write("broken.ts", "export default {\n  name: ,\n};");
  it.each([
    ["absent.vrp", /absent\.vrp: there is no such file/],
    ["routes.vrp --time soon", /--time: expected a number, found "soon"/],
    ["routes.vrp --tiem 1", /unknown option.*--time/s],
    ["routes.vrp --output absent/plan.json", /absent\/plan\.json: cannot be written: no such file/],
    ["routes.vrp --output routes.vrp --format sol", /would overwrite the problem/],
    ["shop.txt --output never.json --output never.sol", /cannot be written as sol/],
    ["routes.vrp --config broken.toml", /broken\.toml: line 1/],
    ["routes.vrp --model broken.ts", /broken\.ts: line 2/],
  ])("refuses %s with exit 2, the cause and no output", async (line, cause) => {
    const { code, stdout, stderr } = await runHere(`solve ${line}`);
    expect({ code, stdout, stderr }).toEqual({ code: 2, stdout: "", stderr: expect.stringMatching(cause) });
    expect(stderr).not.toMatch(/^\s+at /m);
    expect(readdirSync(path(".")).filter((name) => name.startsWith("never"))).toEqual([]);
  });
});

it("loads no AWS library until a command needs one", () => {
  const imports = (file) =>
    [...read(`package/dist/${file}`).matchAll(/^(?:import|}).*"([^"]+)";$/gm)].flatMap(([, name]) =>
      name.startsWith(".") ? imports(`chunks/${name.split("/").at(-1)}`) : [name],
    );
  const loaded = new Set([...imports("cli/main.js"), ...imports("cli/worker.js")]);
  expect(loaded).toContain("zod");
  expect([...loaded].filter((name) => /aws|hono|esbuild/.test(name))).toEqual([]);
});
