import { Argument, type Command } from "commander";
import { z } from "zod";
import { solverConfigSchema } from "../core/engine/solver/config.ts";
import { shopSchema } from "../core/jobshop/problem/schema.ts";
import { vroomSchema } from "../core/routing/formats/vroom-schema.ts";
import { routingSchema } from "../core/routing/problem/schema.ts";
import { problemOptionsSchema } from "../functions/relay/start.ts";
import { submissionSchema } from "../functions/schemas.ts";

/** The keys that are taken off a problem before its own schema sees it. */
const jobKeys = {
  model: z.string().optional(),
  options: problemOptionsSchema.optional(),
};

const inputs = {
  routing: () => routingSchema.extend(jobKeys),
  jobshop: () => shopSchema.extend(jobKeys),
  vroom: () =>
    vroomSchema.extend({
      ...jobKeys,
      options: problemOptionsSchema.extend({ g: z.boolean().optional() }).optional(),
    }),
  config: () => solverConfigSchema,
  request: () => submissionSchema,
};

export function addSchemaCommand(program: Command): void {
  program
    .command("schema")
    .description("print the JSON Schema of an input, for an editor")
    .addArgument(
      new Argument("<input>", "a kind of problem, the solver's config, or a job request").choices(Object.keys(inputs)),
    )
    .action((input: keyof typeof inputs) => {
      // Editors know this draft best.
      const schema = z.toJSONSchema(inputs[input](), { target: "draft-7", io: "input", unrepresentable: "any" });
      console.log(JSON.stringify(schema, undefined, 2));
    });
}
