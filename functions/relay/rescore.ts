import type { Model } from "../../core/engine/model/model.ts";
import { ENGINE_VERSION, type Snapshot } from "../../core/engine/search/snapshot.ts";
import { compareScores } from "../../core/engine/variables/score.ts";
import { type JobRecord, updateJob } from "./job.ts";
import type { Relay } from "./relay.ts";

/**
 * Scores the job's best plan afresh when a chain takes over from another engine. That one may have priced it lower, and
 * no later plan could then replace it.
 */
export async function rescoreBest(
  relay: Relay,
  { id, best }: JobRecord,
  model: Model,
  snapshot?: Snapshot,
): Promise<void> {
  if (!best || !snapshot || snapshot.search.engineVersion === ENGINE_VERSION) return;
  model.variables.assign(best.assignment);
  model.director.reset();
  const score = { ...model.director.score() };
  if (compareScores(score, best.score) === 0) return;
  await updateJob(relay, id, (job) => {
    if (!job.best || compareScores(job.best.score, best.score) !== 0) return job;
    const history = job.history.filter((improvement) => compareScores(improvement.score, score) <= 0);
    return { ...job, best: { assignment: best.assignment, score }, history };
  });
}
