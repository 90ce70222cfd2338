import { defineConfig } from "vitest/config";

if (!process.env.BATON_TEST_OSRM) throw new Error("These tests need OSRM: run `npm run test:osrm`.");

// Not `.test.ts`, which `npm test` would pick up.
export default defineConfig({
  test: { include: ["test/osrm/*.spec.ts"], reporters: ["verbose"], testTimeout: 60_000 },
});
