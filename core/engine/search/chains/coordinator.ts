import type { Phase } from "../phase.ts";
import type { Search } from "../search.ts";
import type { Chain, Cooperation } from "./cooperation.ts";
import { FollowLeader } from "./follow-leader.ts";
import { PoolSharing } from "./pool-sharing.ts";
import { Territories } from "./territories.ts";

interface Envelope {
  /** Shares are of use only to a chain in the same phase of the same run, under the same engine. */
  context: string;
  kind: string;
  share: unknown;
}

export interface SavedCooperation {
  kind: string;
  state: unknown;
}

/** A chain's dealings with the others: it chooses how to cooperate in each phase, and what to listen to. */
export class ChainCoordinator {
  private cooperation: Cooperation | undefined;

  constructor(
    private readonly search: Search,
    private readonly chain: Chain,
  ) {}

  get isSpare(): boolean {
    return this.cooperation?.isSpare ?? false;
  }

  enter(phase: Phase | undefined): void {
    this.search.confineTo(undefined);
    this.cooperation = this.choose(phase, Territories.countFor(this.search.model, this.chain.count) > 1);
    this.cooperation?.start?.();
  }

  share(context: string): Envelope | undefined {
    return this.cooperation && { context, kind: this.cooperation.kind, share: this.cooperation.share() };
  }

  meet(context: string, envelopes: readonly unknown[]): void {
    const fitting = (envelopes as Envelope[]).filter(
      (each) => each.context === context && each.kind === this.cooperation?.kind,
    );
    if (fitting.length > 0) this.cooperation?.meet(fitting.map(({ share }) => share));
  }

  save(): SavedCooperation | undefined {
    return this.cooperation && { kind: this.cooperation.kind, state: this.cooperation.save?.() };
  }

  restore(phase: Phase | undefined, saved: SavedCooperation | undefined): void {
    this.cooperation = saved && this.choose(phase, saved.kind === "territories");
    this.cooperation?.restore?.(saved?.state);
  }

  private choose(phase: Phase | undefined, splitsMap: boolean): Cooperation | undefined {
    if (this.chain.count === 1 || phase === undefined || phase.isConstruction) return undefined;
    if (phase.pool !== undefined) return new PoolSharing(phase.pool);
    return splitsMap ? new Territories(this.search, this.chain) : new FollowLeader(this.search);
  }
}
