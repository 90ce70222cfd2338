import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, it } from "vitest";
import { InputError } from "../../../core/input-error.ts";
import { describeRoutes } from "../../../core/routing/result.ts";
import { read } from "./files.ts";
import * as samples from "./samples.ts";

const [routing, shop] = ["routing", "scheduling"].map((page) =>
  [...readFileSync(`docs/${page}.md`, "utf8").matchAll(/```json\n(.*?)```/gs)].map(([, json]) => json),
);
const texts = [...Object.values(samples), ...routing, ...shop].map((sample) =>
  typeof sample === "string" ? sample : JSON.stringify(sample),
);
const replacement = fc.constantFrom(
  "",
  "0",
  "-1",
  "1",
  "2.5",
  "1e999",
  "99999999999",
  "null",
  "[]",
  "{}",
  '""',
  '"van"',
  "\n",
  "x",
);

it.each(texts)("mutations of sample %# give a problem or a clear error", (text) => {
  read(text);
  const tokens = text.match(/"[^"]*"|[\w.-]+|./gs);
  const values = [...tokens.keys()].filter((at) => /\w/.test(tokens[at]));
  const edits = fc.array(fc.tuple(fc.constantFrom(...values), replacement), { minLength: 1, maxLength: 2 });
  const property = fc.property(edits, (changes) => {
    try {
      const input = read(changes.reduce((edited, [at, token]) => edited.with(at, token), tokens).join(""));
      if (input.model === "routing")
        expect(describeRoutes(input, input.data.startingRoutes ?? []).cost).toBeLessThan(Infinity);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      expect(error.message).toMatch(/^problem/);
      expect(error.message).not.toMatch(/undefined|NaN/);
    }
  });
  fc.assert(property, { seed: 1, numRuns: Number(process.env.BATON_MUTATIONS ?? 100) });
});
