import { expect, it } from "vitest";
import { withReport } from "../../functions/relay/transitions.ts";

// A slow copy of a message may report long after the chain has gone on.
const chain = { segments: 3, steps: 30, seconds: 3 };
const job = { run: 1, status: "running", warnings: [], history: [], segmentEnds: [], chains: [chain, chain] };
const lateReport = { segments: 1, steps: 10, seconds: 1, improvements: [] };

it("a late report lowers no counter", () => {
  expect(withReport(job, { run: 1, chain: 0 }, lateReport).chains[0]).toEqual(chain);
});

it("a late report does not revive a chain that has stopped", () => {
  const stopped = { ...job, chains: [{ ...chain, stopReason: "stepLimit" }, chain] };
  expect(withReport(stopped, { run: 1, chain: 0 }, lateReport)).toBe(stopped);
});
