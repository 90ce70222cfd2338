import fc from "fast-check";
import { expect, test } from "vitest";
import { ExactSum } from "../../../core/engine/variables/exact-sum.ts";

test("a sum depends on the terms that it holds, not on those that came and went", () => {
  const terms = fc.array(fc.double({ min: -1e9, max: 1e9, noNaN: true }));
  const property = fc.property(terms, terms, (kept, passing) => {
    const [direct, roundabout] = [new ExactSum(), new ExactSum()];
    for (const term of kept) direct.add(term);
    for (const term of [...passing, ...kept.toReversed()]) roundabout.add(term);
    for (const term of passing) roundabout.remove(term);
    expect(roundabout.value).toBe(direct.value);
    expect(direct.value).toBeCloseTo(
      kept.reduce((sum, term) => sum + term, 0),
      4,
    );
  });
  fc.assert(property, { seed: 1 });
});
