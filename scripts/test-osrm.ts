import { main, run } from "./emulators/processes.ts";
import { withOsrm } from "./osrm/server.ts";

/** One server has OSRM's default limits, and the other far lower ones. */
const lowLimits = ["--max-table-size", "30", "--max-viaroute-size", "5"];

await main(() =>
  withOsrm("car", [], (car) =>
    withOsrm("bicycle", lowLimits, (bicycle) =>
      run("node_modules/.bin/vitest", ["run", "--config", "test/osrm/vitest.config.ts"], {
        env: { ...process.env, BATON_TEST_OSRM: JSON.stringify({ car, bicycle }) },
      }),
    ),
  ),
);
