import { defineConfig } from "vitest/config";

if (!process.env.AWS_ENDPOINT_URL) {
  throw new Error("These tests need an emulator: run `npm run test:localstack` or `npm run test:deploy`.");
}

export default defineConfig({
  test: {
    // Not `.test.ts`, which `npm test` would pick up.
    include: ["test/emulators/**/*.spec.ts"],
    reporters: ["verbose"],
    fileParallelism: false,
    testTimeout: 180_000,
    hookTimeout: 60_000,
  },
});
