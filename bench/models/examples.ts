/** Lets the example models stand in for the stock ones: an instance becomes their JSON, and their plan a plan file. */
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import type { ShopInput } from "../../core/jobshop/problem/input.ts";
import type { StockInput } from "../../core/library/detect.ts";
import type { ModelPlan } from "../../core/library/model-plan.ts";
import { readSource, readStock } from "../../core/library/source.ts";
import type { RoutingInput } from "../../core/routing/problem/input.ts";
import type { Rounding } from "../../core/routing/problem/rounding.ts";

export interface Translation {
  modelFile: string;
  problem: object;
  /** The plan as the instance's judges read it. They see the original file, so a rule lost here fails the run. */
  writePlan(plan: ModelPlan): string;
}

export function translate(path: string, rounding?: string): Translation {
  const input: StockInput = readStock(readSource(readFileSync(path), path), path, rounding as Rounding | undefined);
  return input.model === "routing" ? asVans(input) : asWorkshop(input);
}

function asVans({ data, solNodes = [] }: RoutingInput): Translation {
  const places = [...Array(data.placeCount).keys()];
  return {
    modelFile: example("vans"),
    problem: {
      distances: places.map((from) => places.map((to) => data.profiles[0].distance(from, to))),
      vehicles: data.vehicles.map(({ id, start, capacity }) => ({ id, depot: start, capacity: capacity[0] })),
      visits: data.visits.map(({ place, delivery }) => ({
        id: `${solNodes.indexOf(place)}`,
        place,
        demand: delivery[0],
      })),
    },
    writePlan({ lists, score }) {
      const used = lists.filter(({ elements }) => elements.length > 0);
      const routes = used.map(({ elements }, at) => `Route #${at + 1}: ${elements.join(" ")}\n`);
      return `${routes.join("")}Cost ${-score.soft}\n`;
    },
  };
}

function asWorkshop({ data }: ShopInput): Translation {
  const jobs = data.jobs.map(({ id }) => ({ id, steps: [] as { machine: string; duration: number }[] }));
  for (const { job, choices } of data.operations) {
    jobs[job].steps.push({ machine: data.machines[choices[0].machine].id, duration: choices[0].duration });
  }
  return {
    modelFile: example("workshop"),
    problem: { jobs },
    writePlan({ starts = [] }) {
      const startOf = new Map(starts.map(({ id, start }) => [id, start]));
      const rows = jobs.flatMap(({ id, steps }) =>
        steps.map(({ machine, duration }, at) => {
          const start = Number(startOf.get(`${id}/${at}`));
          return `${id},${at},${machine},${start},${start + duration}\n`;
        }),
      );
      return `job,operation,machine,start,end\n${rows.join("")}`;
    },
  };
}

function example(name: string): string {
  return fileURLToPath(new URL(`../../examples/models/${name}.ts`, import.meta.url));
}
