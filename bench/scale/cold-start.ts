import { readFileSync } from "node:fs";
import { Solver } from "../../core/engine/solver/solver.ts";
import { readProblem } from "../../core/library/read-problem.ts";
import { folderStore } from "../../functions/adapters/folder-store.ts";
import type { Checkpoint } from "../../functions/relay/checkpoint.ts";
import { keys } from "../../functions/relay/keys.ts";
import { readStored, writeStored } from "../../functions/relay/stored.ts";

// Times what a segment does beside searching, in a process that has run none of that code, as on a cold Lambda.

export interface ColdStart {
  read: number;
  setUp: number;
  /** Reading the checkpoint, rebuilding the solver from it, and writing the next. */
  handOver: number;
}

async function timed<Value>(action: () => Value): Promise<[Awaited<Value>, seconds: number]> {
  const startedAt = performance.now();
  return [await action(), (performance.now() - startedAt) / 1000];
}

const [name, folder, job, seconds] = process.argv.slice(2);
const [store, key] = [folderStore(folder), keys.checkpoint(job, 0)];
const [problem, read] = await timed(() => readProblem(readFileSync(name), { name }));
const [model, setUp] = await timed(() => problem.createModel());
const [, handOver] = await timed(async () => {
  const stored = await readStored<Checkpoint>(store, key);
  if (!stored) throw new Error(`${folder} has no ${key}`);
  const solver = new Solver(model, { seed: 0, limits: { seconds: Number(seconds) } }, stored.data.snapshot);
  await writeStored(store, key, { ...stored.data, snapshot: solver.snapshot() }, stored.etag);
});
console.log(JSON.stringify({ read, setUp, handOver } satisfies ColdStart));
