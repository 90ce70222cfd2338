// The stock shop model with a rule that never matches, to measure what having a rule costs.
import { extendModel, forEach } from "baton-solver";

export default extendModel("jobshop", {
  name: "idle-jobshop",
  constraints: ({ operations }) => [
    forEach(operations)
      .filter(({ start = 0 }) => start < 0)
      .penalize("hard")
      .named("never"),
  ],
});
