import type { Model } from "../../core/engine/model/model.ts";
import type { Snapshot } from "../../core/engine/search/snapshot.ts";
import { assertFits } from "../../core/engine/solver/model-checks.ts";
import { compareScores, isSameScore } from "../../core/engine/variables/score.ts";
import { type JobRecord, updateJob } from "./job.ts";
import type { Relay } from "./relay.ts";

/**
 * Scores the job's best plan afresh when a chain goes on. Another engine, or the model before an edit, may have priced
 * it lower, and no later plan could then replace it.
 */
export async function rescoreBest(
  relay: Relay,
  { id, best }: JobRecord,
  model: Model,
  snapshot?: Snapshot,
): Promise<void> {
  if (!best || !snapshot) return;
  assertFits(model, best.assignment);
  model.variables.assign(best.assignment);
  model.director.reset();
  const score = { ...model.director.score() };
  if (isSameScore(score, best.score)) return;
  await updateJob(relay, id, (job) => {
    if (!job.best || compareScores(job.best.score, best.score) !== 0) return job;
    const history = job.history.filter((improvement) => compareScores(improvement.score, score) <= 0);
    return { ...job, best: { assignment: best.assignment, score }, history };
  });
}
