import { defineConfig } from "vitest/config";
import usual from "../../vitest.config.ts";

/** These start many processes, which takes too long for `npm test`. */
export default defineConfig({ ...usual, test: { ...usual.test, include: ["test/cli/{solve,serve}.spec.ts"] } });
