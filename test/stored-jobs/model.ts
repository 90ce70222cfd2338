// The stored jobs name this model, so it must go on meaning what it did.
import { defineModel, forEach } from "../../index.ts";

export default defineModel({
  name: "ovens",
  read: (json) => json,
  owners: "ovens",
  elements: "trays",
  list: "queue",
  scalar: { entities: "ovens", field: "heat", range: () => [160, 190, 220] },
  shadows: { inverse: "oven", index: "turn" },
  constraints: ({ trays }) => [
    forEach(trays)
      .penalize("soft", ({ oven, heat }) => Math.abs((oven?.heat ?? heat) - heat))
      .named("wrong heat"),
    forEach(trays)
      .penalize("soft", ({ turn = 0, urgency }) => turn * urgency)
      .named("waiting"),
  ],
});
