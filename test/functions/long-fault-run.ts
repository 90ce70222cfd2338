import { parseArgs } from "node:util";
import { faultRun } from "./fault-run.ts";

const options = {
  jobs: { type: "string", default: process.env.BATON_FAULT_JOBS ?? "1000" },
  seed: { type: "string", default: "0" },
};
const { values } = parseArgs({ options });
const { tally, neverSeen } = await faultRun(Number(values.jobs), Number(values.seed), (done) => {
  if (done % 1000 === 0) console.error(`${done} jobs in ${Math.round(process.uptime())} s`);
});
console.log(tally);
if (!(tally.jobs > 0) || neverSeen.length > 0)
  throw new Error(`The run was too short to show: ${neverSeen.join(", ")}`);
