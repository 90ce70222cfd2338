// A job shop from the precedence hooks alone.
// baton solve examples/models/workshop.json --model examples/models/workshop.ts
import { defineModel, ListPrecedenceMakespanConstraint } from "baton-solver";
import { z } from "zod";

const step = z.strictObject({ machine: z.string(), duration: z.number().nonnegative() });
const orders = z.strictObject({ jobs: z.array(z.strictObject({ id: z.string(), steps: z.array(step) })) });

const workshop = orders.transform(({ jobs }) => {
  const names = [...new Set(jobs.flatMap(({ steps }) => steps.map(({ machine }) => machine)))];
  return {
    machines: names.map((id) => ({ id, sequence: [] as number[] })),
    operations: jobs.flatMap(({ id, steps }) =>
      steps.map(({ machine, duration }, at) => ({
        id: `${id}/${at}`,
        machine: names.indexOf(machine),
        duration,
        isLast: at === steps.length - 1,
      })),
    ),
  };
});

export default defineModel({
  name: "workshop",
  read: workshop,
  owners: "machines",
  elements: "operations",
  list: "sequence",
  elementOwnerFn: ({ operations }, operation) => operations[operation].machine,
  precedenceDurationFn: ({ operations }, operation) => operations[operation].duration,
  precedenceSuccessorsFn: ({ operations }, operation) => (operations[operation].isLast ? [] : [operation + 1]),
  constraints: () => [new ListPrecedenceMakespanConstraint()],
});
