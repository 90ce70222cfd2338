import { NONE } from "./list-variable.ts";
import { Random } from "./random.ts";

/** Where to insert an element. A companion (a shipment's other end, a reload) goes into the same list after it. */
export class Placement {
  cost = Infinity;
  owner = NONE;
  position = NONE;
  companion = NONE;
  /** Counted once the element itself is in the list. */
  companionPosition = NONE;
}

/** The cheapest few placements offered so far, cheapest first. */
export class Shortlist {
  readonly placements: Placement[];
  size = 0;
  /** An offer must cost less than this. Inserters test it before they work out anything else. */
  bound = Infinity;

  /** `blinkRate` is the share of offers that are passed over, so that a greedy recreate does not always repeat itself. */
  constructor(
    private readonly capacity: number,
    readonly random = new Random(0),
    private readonly blinkRate = 0,
  ) {
    this.placements = Array.from({ length: capacity }, () => new Placement());
  }

  clear(): void {
    this.size = 0;
    this.bound = Infinity;
  }

  offer(cost: number, owner: number, position: number, companion = NONE, companionPosition = NONE): void {
    if (!(cost < this.bound) || (this.blinkRate > 0 && this.random.chance(this.blinkRate))) return;
    const { placements } = this;
    let at = this.size < this.capacity ? this.size++ : this.size - 1;
    const placement = placements[at];
    for (; at > 0 && placements[at - 1].cost > cost; at--) placements[at] = placements[at - 1];
    placements[at] = placement;
    placement.cost = cost;
    placement.owner = owner;
    placement.position = position;
    placement.companion = companion;
    placement.companionPosition = companionPosition;
    if (this.size === this.capacity) this.bound = placements[this.size - 1].cost;
  }
}
