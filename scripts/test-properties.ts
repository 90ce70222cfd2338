// Runs the tests that draw random cases, with several times as many as `npm test` has time for.
import { spawnSync } from "node:child_process";

const { status } = spawnSync("npx", ["vitest", "related", "--run", "--testTimeout=0", "test/rounds.ts"], {
  stdio: "inherit",
  env: { PROPERTY_SCALE: "3", ...process.env },
});
process.exitCode = status ?? 1;
