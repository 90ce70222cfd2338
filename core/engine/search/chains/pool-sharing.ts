import type { Pool, PoolMember } from "../pool.ts";
import type { Cooperation } from "./cooperation.ts";

/** The chains' plans compete for places in each other's pools, which so get the runs of all. */
export class PoolSharing implements Cooperation<PoolMember[]> {
  readonly kind = "pool";

  constructor(private readonly pool: Pool) {}

  share(): PoolMember[] {
    return this.pool.members;
  }

  meet(shares: readonly PoolMember[][]): void {
    this.pool.admit(shares.flat());
  }
}
