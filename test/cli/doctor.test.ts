import { expect, it, onTestFinished, vi } from "vitest";
import { doctor } from "../../cli/doctor.ts";

// A healthy stack is tried against `baton serve`, and against the deployed one.
const stuckAt = (job) => ({
  list: async () => ({ jobs: [] }),
  submit: async () => ({ id: "job" }),
  status: async () => job,
  cancel: vi.fn(async () => {}),
});

it.each([
  [{ status: "running", segments: 16 }, /stood at 16 segments.*recursive loop setting/s],
  [{ status: "queued", segments: 0 }, /is queued.*SQS trigger/s],
  [{ status: "running", segments: 3 }, /stood at 3 segments.*segment function's logs/s],
  [{ status: "failed", segments: 2, error: "out of memory" }, /ended after 2: out of memory/],
])("says what is wrong with a job that stays at %j, and stops it", async (job, diagnosis) => {
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  onTestFinished(() => log.mockRestore());
  const client = stuckAt(job);
  await expect(doctor(client, 0)).rejects.toThrow(diagnosis);
  expect(log.mock.calls.flat()).toContain("FAILED  It is handed on through 20 segments");
  expect(client.cancel).toHaveBeenCalledWith("job");
});
