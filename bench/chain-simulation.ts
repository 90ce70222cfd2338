import type { Model } from "../core/engine/model/model.ts";
import type { Snapshot } from "../core/engine/search/snapshot.ts";
import { Solver } from "../core/engine/solver/solver.ts";
import { compareScores, type Score } from "../core/engine/variables/score.ts";
import type { Problem } from "../core/library/problem.ts";
import { estimateDollars } from "../functions/relay/dollars.ts";
import { LAMBDA_EXCHANGE_SECONDS, segmentLength } from "../functions/relay/segment-length.ts";

export interface Trial {
  chains: number;
  /** Wall time, hand-overs included. */
  seconds: number;
  seed: number;
  /** What the store, the queue and the next invocation are taken to add to each hand-over. */
  latency: number;
}

interface Runner {
  index: number;
  /** When its next segment starts. */
  time: number;
  segments: number;
  snapshot?: Snapshot;
  /** All that it has published, and from when on the others can read it. */
  shares: { time: number; text: string }[];
  hasEnded: boolean;
}

const LAMBDA = { segmentSeconds: 60, minExchangeSeconds: LAMBDA_EXCHANGE_SECONDS, memoryMb: 1769 };

/**
 * Runs a job's chains one segment at a time, earliest first, each on a clock of its own that counts the real time of
 * its work. A chain reads only the shares that were published before its segment began.
 */
export function simulate(
  problem: Problem,
  { chains, seconds, seed, latency }: Trial,
): { score: Score; dollars: number } {
  const runners = Array.from(
    { length: chains },
    (_, index): Runner => ({ index, time: 0, segments: 0, shares: [], hasEnded: false }),
  );
  const bests: Score[] = [];
  const models: Model[] = [];
  for (let live = runners; live.length > 0; live = runners.filter(({ hasEnded }) => !hasEnded)) {
    const runner = live.reduce((first, other) => (other.time < first.time ? other : first));
    const { index, time } = runner;
    const startedAt = performance.now();
    const clock = (): number => time + (performance.now() - startedAt) / 1000;
    // Each chain keeps its warm Lambda, and pays for its own set-up.
    models[index] ??= problem.createModel();
    const chain = { index, count: chains };
    const solver = new Solver(models[index], { seed, limits: { seconds }, chain }, runner.snapshot);
    const published = runners.map((other) => other !== runner && other.shares.findLast((each) => each.time <= time));
    if (runner.snapshot) solver.meet(published.flatMap((share) => (share ? [JSON.parse(share.text)] : [])));
    solver.run(clock, clock() + segmentLength(runner.segments++, clock(), { chains, seconds }, LAMBDA));
    const share = solver.share();
    if (share !== undefined)
      runner.shares = [...runner.shares.slice(-3), { text: JSON.stringify(share), time: clock() + latency / 4 }];
    runner.snapshot = JSON.parse(JSON.stringify(solver.snapshot()));
    runner.hasEnded = solver.stopReason !== undefined;
    runner.time = clock() + latency;
    if (runner.hasEnded && solver.bestScore) bests.push(solver.bestScore);
  }
  const sum = (count: (runner: Runner) => number): number => runners.reduce((total, each) => total + count(each), 0);
  const usage = {
    chains,
    memoryMb: LAMBDA.memoryMb,
    seconds: sum(({ time }) => time),
    segments: sum(({ segments }) => segments),
  };
  return { score: bests.sort(compareScores)[bests.length - 1], dollars: estimateDollars(usage) };
}
