import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Runs a benchmark in a folder that is removed afterwards. A failure is one line, and fails the process. */
export function withScratch(run: (scratch: string) => void): void {
  const scratch = mkdtempSync(join(tmpdir(), "baton-bench-"));
  try {
    run(scratch);
  } catch (error) {
    console.error((error as Error).message);
    process.exitCode = 1;
  }
  rmSync(scratch, { recursive: true });
}
