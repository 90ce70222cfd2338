import type { Move } from "../moves/move.ts";
import type { Acceptor } from "../search/acceptors/acceptor.ts";
import type { Forager } from "../search/forager.ts";
import type { Phase } from "../search/phase.ts";
import type { Search } from "../search/search.ts";
import type { MoveSelector } from "../selectors/selector.ts";
import { worstScore } from "../variables/score.ts";

/** Each step draws moves, scores each by making it, and commits the best one that the acceptor lets through. */
export class LocalSearchPhase implements Phase {
  readonly isConstruction = false;
  private readonly judged = worstScore();

  constructor(
    private readonly search: Search,
    private readonly selector: MoveSelector,
    private readonly acceptor: Acceptor,
    private readonly forager: Forager,
  ) {}

  start(): void {
    this.acceptor.start?.();
  }

  step(): boolean {
    const { search, selector, forager, acceptor } = this;
    const { variables } = search.model;
    let isApplied = false;
    selector.startStep?.(forager.patience);
    for (let draws = selector.draws * forager.patience; draws > 0 && forager.accepted < forager.limit; draws--) {
      if (selector.isSpent) break;
      const move = selector.next();
      if (move === undefined) continue;
      const isAccepted = this.attempt(move);
      // The only move that the step needs can simply stay.
      isApplied = isAccepted && forager.limit === 1;
      if (isApplied) break;
      if (isAccepted) forager.add(this.judged);
      variables.rollback();
      if (isAccepted && forager.isContent) break;
    }
    if (forager.accepted > 0) {
      forager.applyBest();
      isApplied = true;
    }
    if (isApplied) {
      acceptor.beforeCommit?.();
      search.commit();
    }
    acceptor.endStep?.();
    return true;
  }

  save(): unknown {
    return { acceptor: this.acceptor.save?.(), selector: this.selector.save?.() };
  }

  restore(state: unknown): void {
    const { acceptor, selector } = state as { acceptor: unknown; selector: unknown };
    this.acceptor.restore?.(acceptor);
    this.selector.restore?.(selector);
  }

  /** Leaves the move applied, whatever the answer. No move of any selector gets past a wrong owner or a cycle. */
  private attempt(move: Move): boolean {
    const { search, acceptor, judged } = this;
    const { director, ownership, lists, schedule, allowsUnassigned } = search.model;
    const floor = acceptor.drawFloor();
    if (!move.apply(floor) || !ownership.permitsChanges(lists)) return false;
    if (!allowsUnassigned && lists.assignedCount < (schedule?.graph.ownedCount ?? lists.elementCount)) return false;
    search.check();
    const score = director.score();
    if (schedule?.hasCycle) return false;
    judged.hard = score.hard;
    judged.soft = score.soft + (move.bonus ?? 0);
    return acceptor.accepts(judged, floor);
  }
}
