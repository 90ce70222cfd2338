import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

export default defineConfig({
  resolve: { alias: [{ find: /^baton-solver$/, replacement: fileURLToPath(new URL("index.ts", import.meta.url)) }] },
  test: {
    include: ["test/**/*.test.ts"],
    env: { AWS_EC2_METADATA_DISABLED: "true" },
    testTimeout: 60_000,
    // Loading the modules anew for each file would take as long as half the tests.
    isolate: false,
    maxWorkers: 2,
  },
});
