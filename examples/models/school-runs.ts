// The stock routing model with two rules more. It reads every format that the stock model does.
// baton solve examples/deliveries.json --model examples/models/school-runs.ts
import { count, equal, extendModel, forEach } from "baton-solver";

const MOST_SCHOOLS = 2;

export default extendModel("routing", {
  name: "school-runs",
  constraints: ({ visits }) => {
    const schools = forEach(visits.filter(({ id }) => id.startsWith("school")));
    const hotels = forEach(visits.filter(({ id }) => id.startsWith("hotel")));
    return [
      schools
        .groupBy(({ vehicle }) => vehicle, count())
        .filter((_, schoolCount) => schoolCount > MOST_SCHOOLS)
        .penalize("hard", (_, schoolCount) => schoolCount - MOST_SCHOOLS)
        .named("schools for one van"),
      schools
        .ifExists(
          hotels,
          equal(({ vehicle }) => vehicle),
          (school, hotel) => (hotel.position ?? 0) < (school.position ?? 0),
        )
        .penalize("soft", 5)
        .named("school after a hotel's empties"),
    ];
  },
});
