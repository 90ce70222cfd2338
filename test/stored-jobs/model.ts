// The stored jobs name these models, so they must go on meaning what they did.
import { defineModel, extendModel, forEach } from "../../index.ts";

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

export const zones = extendModel("routing", {
  name: "zones",
  fields: { visits: { zone: "string" } },
  constraints: ({ vehicles, visits }) => [
    forEach(vehicles)
      .penalize("soft", ({ route }) => 5000 * new Set(route.map((stop) => visits[stop].own.zone)).size)
      .named("zones"),
  ],
});
