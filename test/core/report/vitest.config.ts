import { defineConfig } from "vitest/config";
import base from "../../../vitest.config.ts";

export default defineConfig({
  resolve: base.resolve,
  // Not `.test.ts`, which `npm test` would pick up.
  test: {
    include: ["test/core/report/*.spec.ts", "test/cli/page.spec.ts"],
    fileParallelism: false,
    reporters: ["verbose"],
    testTimeout: 120_000,
    hookTimeout: 60_000,
  },
});
