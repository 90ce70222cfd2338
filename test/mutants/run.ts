/** Breaks the relay in each listed way, or in those whose names match an argument, and fails if no test notices. */
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { mutants } from "./mutants.ts";

/** `npm test` runs fewer. */
const FAULT_JOBS = "200";

const patterns = process.argv.slice(2);
const chosen = mutants.filter(({ name }) => patterns.length === 0 || patterns.some((part) => name.includes(part)));
for (const { name, path, code } of chosen) {
  const places = readFileSync(path, "utf8").split(code).length - 1;
  if (places !== 1) throw new Error(`The code for "${name}" is in ${places} places of ${path}`);
}

let killed = 0;
for (const { name, killer } of chosen) {
  const tests = killer === "fault run" ? ["faults.test.ts", "-t", "loses none"] : [`functions/${killer}.test.ts`];
  const flags = [
    "--config",
    "test/mutants/vitest.config.ts",
    "--bail",
    "1",
    "--reporter",
    "json",
    "--testTimeout",
    "0",
  ];
  const env = { ...process.env, BATON_MUTANT: name, BATON_FAULT_JOBS: FAULT_JOBS };
  const { stdout } = spawnSync("node_modules/.bin/vitest", ["run", ...flags, ...tests], { env, encoding: "utf8" });
  // A file that does not load has no failed test, and so kills nothing.
  const failed = JSON.parse(stdout)
    .testResults.flatMap(({ assertionResults }) => assertionResults)
    .find(({ status }) => status === "failed");
  killed += Number(failed !== undefined);
  console.log(
    failed ? `killed    ${name}: ${failed.failureMessages[0].split("\n")[0].slice(0, 100)}` : `SURVIVED  ${name}`,
  );
}
console.log(`${killed} passed, ${chosen.length - killed} failed`);
process.exitCode = killed > 0 && killed === chosen.length ? 0 : 1;
