// The stock routing model with a field of its own: a van pays for each postcode zone that it enters.
// baton solve examples/models/zones.csv --model examples/models/zones.ts
import { countDistinct, extendModel, forEach } from "baton-solver";

export default extendModel("routing", {
  name: "zones",
  fields: { visits: { postcode: "string" }, vehicles: { zonePrice: "number" } },
  constraints: ({ visits }) => [
    forEach(visits)
      .groupBy(
        ({ vehicle }) => vehicle,
        countDistinct(({ own }) => own.postcode?.split(" ")[0]),
      )
      .penalize("soft", (van, zones) => zones * (van.own.zonePrice ?? 0))
      .named("zones entered"),
  ],
});
