import { compareScores } from "../../variables/score.ts";
import type { Search } from "../search.ts";
import type { ScoredAssignment } from "../snapshot.ts";
import type { Cooperation } from "./cooperation.ts";

interface Position extends ScoredAssignment {
  progress: number;
}

/** A chain that is further on in its cooling only looks better. */
const MOST_PROGRESS_AHEAD = 0.1;

/** Every chain goes on from the best current plan among them. It suits any model. */
export class FollowLeader implements Cooperation<Position> {
  readonly kind = "leader";

  constructor(private readonly search: Search) {}

  share(): Position {
    const { model, current, budget } = this.search;
    return { assignment: model.variables.read(), score: { ...current }, progress: budget.progress };
  }

  meet(shares: readonly Position[]): void {
    const { search } = this;
    const [leader] = shares
      .filter(({ progress }) => progress <= search.budget.progress + MOST_PROGRESS_AHEAD)
      .sort((a, b) => compareScores(b.score, a.score));
    if (leader !== undefined && compareScores(leader.score, search.current) > 0) search.load(leader.assignment);
  }
}
