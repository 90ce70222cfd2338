import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Command } from "commander";
import { Solver } from "../../core/engine/solver/solver.ts";
import { Random } from "../../core/engine/variables/random.ts";
import { sum } from "../../core/input/numbers.ts";
import { readProblem } from "../../core/library/read-problem.ts";

/** Each job has as many operations as there are machines. */
const SIZES = [
  { jobs: 10, machines: 10 },
  { jobs: 20, machines: 10 },
  { jobs: 30, machines: 10 },
  { jobs: 50, machines: 10 },
  { jobs: 50, machines: 20 },
];
const FAMILIES = 6;
const SECONDS = 10;

interface Job {
  id: string;
  operations: { machines: { machine: string; duration: number }[] }[];
}

interface Shop {
  machines: { id: string }[];
  jobs: Job[];
}

new Command("npm run bench:shops --")
  .description("Write the suites `setups` and `tardiness`, of made-up shops with 100 to 1,000 operations")
  .argument("[folder]", "where to write them and their suites.json", "results/shops")
  .option("--seed <n>", "another seed gives other shops", Number, 1)
  .action(generate)
  .parse();

function generate(folder: string, { seed }: { seed: number }): void {
  const random = new Random(seed);
  const suites = Object.entries({ setups: withSetups, tardiness: withDueDates }).map(([suite, extend]) => {
    mkdirSync(join(folder, suite), { recursive: true });
    const instances = SIZES.flatMap(({ jobs, machines }) =>
      [false, true].map((isFlexible) => {
        const file = `${suite}/${isFlexible ? "flexible" : "fixed"}-${jobs}x${machines}.json`;
        const text = JSON.stringify(extend(randomShop(random, jobs, machines, isFlexible), random));
        writeFileSync(join(folder, file), text);
        return { file, best: firstCost(text, file) };
      }),
    );
    return [suite, { seconds: SECONDS, instances }];
  });
  writeFileSync(join(folder, "suites.json"), JSON.stringify(Object.fromEntries(suites), undefined, 2));
  console.log(`npm run bench -- setups --instances ${folder}`);
}

/** Each job passes every machine in an order of its own. In a flexible shop, half the operations have a second choice. */
function randomShop(random: Random, jobCount: number, machineCount: number, isFlexible: boolean): Shop {
  const machines = Array.from({ length: machineCount }, (_, machine) => ({ id: `m${machine}` }));
  const jobs = Array.from({ length: jobCount }, (_, job) => {
    const unvisited = [...machines.keys()];
    const operations = machines.map(() => {
      const [machine] = unvisited.splice(random.below(unvisited.length), 1);
      const duration = random.between(1, 99);
      const choices = [{ machine: `m${machine}`, duration }];
      if (isFlexible && random.chance(0.5)) {
        const other = (machine + random.between(1, machineCount - 1)) % machineCount;
        choices.push({ machine: `m${other}`, duration: Math.ceil(duration * (1 + random.fraction() / 2)) });
      }
      return { machines: choices };
    });
    return { id: `j${job}`, operations };
  });
  return { machines, jobs };
}

/** No setup takes more than twice another, so none can be cut short by way of a third family. */
function withSetups({ machines, jobs }: Shop, random: Random): object {
  const families = Array.from({ length: FAMILIES }, (_, family) => `f${family}`);
  const changes = families.flatMap((from) => families.filter((to) => to !== from).map((to) => ({ from, to })));
  return {
    machines,
    setups: machines.flatMap(({ id }) =>
      changes.map((change) => ({ machines: [id], ...change, duration: random.between(20, 40) })),
    ),
    jobs: jobs.map((job, at) => ({ ...job, family: families[at % FAMILIES] })),
  };
}

/** A fifth of the jobs matter most and a fifth least. Releases spread over half the time that the work needs. */
function withDueDates({ machines, jobs }: Shop, random: Random): object {
  const workOf = ({ operations }: Job): number => sum(operations, ({ machines: [{ duration }] }) => duration);
  const load = sum(jobs, workOf) / machines.length;
  return {
    objective: "tardiness",
    machines,
    jobs: jobs.map((job, at) => {
      const release = random.below(Math.ceil(load / 2));
      return { ...job, release, due: release + Math.round(1.2 * workOf(job)), weight: [4, 2, 2, 2, 1][at % 5] };
    }),
  };
}

/** The best that is known until the comparison has run: Baton's schedule before any search. */
function firstCost(text: string, name: string): number {
  const solver = new Solver(readProblem(Buffer.from(text), { name }).createModel(), { seed: 1, limits: { steps: 0 } });
  solver.run(() => 0, Infinity);
  return -Number(solver.bestScore?.soft);
}
