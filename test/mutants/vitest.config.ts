import { resolve } from "node:path";
import { mergeConfig } from "vitest/config";
import config from "../../vitest.config.ts";
import { mutants } from "./mutants.ts";

// The source is changed as it is loaded, so a run that is killed leaves no broken file behind.
const { path, code, replacement } = mutants.find(({ name }) => name === process.env.BATON_MUTANT);
const transform = (source, id) => (id === resolve(path) ? source.replace(code, () => replacement) : undefined);

export default mergeConfig(config, { root: ".", plugins: [{ name: "mutant", enforce: "pre", transform }] });
