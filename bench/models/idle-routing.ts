// The stock routing model with a rule that never matches, to measure what having a rule costs.
import { extendModel, forEach } from "baton-solver";

export default extendModel("routing", {
  name: "idle-routing",
  constraints: ({ vehicles, stops }) => [
    forEach(vehicles)
      .filter(({ route }) => route.length > stops.length)
      .penalize("hard")
      .named("never"),
  ],
});
