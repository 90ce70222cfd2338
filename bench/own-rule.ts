import { extendModel, forEach, readProblem, solve } from "baton-solver";
import { Command } from "commander";
import { Random } from "../core/engine/variables/random.ts";
import { count, positive } from "./options.ts";

const VISITS = 700;

new Command("npm run bench:own-rule --")
  .description(
    `Solve ${VISITS} made-up visits with a limit on stops: as the stock maxStops, and as a rule of one's own`,
  )
  .option("--seconds <n>", "time for each solve", positive, 10)
  .option("--seeds <n>", "solve with seeds 1 to n", count, 3)
  .option("--stops <n>", "the limit; the capacity alone allows about 20", count, 18)
  .action(compare)
  .parse();

async function compare({ seconds, seeds, stops }: Record<"seconds" | "seeds" | "stops", number>): Promise<void> {
  const model = extendModel("routing", {
    name: "few-stops",
    constraints: ({ vehicles }) => [
      forEach(vehicles)
        .penalize("hard", ({ route }) => Math.max(0, route.length - stops))
        .named("too many stops"),
    ],
  });
  console.log(
    "| seed | maxStops | own rule | dearer by % | steps | own rule's steps |\n| --- | ---: | ---: | ---: | ---: | ---: |",
  );
  for (let seed = 1; seed <= seeds; seed++) {
    const stock = await solve(readProblem(problemWith(stops, { maxStops: stops })), { time: seconds, seed });
    const own = await solve(readProblem(problemWith(stops, {}), { model }), { time: seconds, seed });
    if (stock.score.hard < 0 || own.score.hard < 0)
      console.error(`seed ${seed}: a plan leaves visits out, so its cost says little`);
    const costs = [stock, own].map(({ score }) => (-score.soft).toFixed(0));
    const excess = (100 * (own.score.soft / stock.score.soft - 1)).toFixed(2);
    console.log(`| ${[seed, ...costs, excess, stock.steps, own.steps].join(" | ")} |`);
  }
}

function problemWith(stops: number, limit: object): object {
  const random = new Random(1);
  const vehicles = Math.ceil((1.5 * VISITS) / Math.min(stops, 20));
  return {
    vehicles: Array.from({ length: vehicles }, (_, at) => ({
      id: `van ${at}`,
      start: { x: 500, y: 500 },
      end: { x: 500, y: 500 },
      capacity: 110,
      ...limit,
    })),
    visits: Array.from({ length: VISITS }, (_, at) => ({
      id: `${at}`,
      place: { x: random.below(1000), y: random.below(1000) },
      delivery: random.between(1, 10),
    })),
  };
}
