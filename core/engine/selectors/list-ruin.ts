import { Placer } from "../construction/placer.ts";
import { Absences } from "../moves/absences.ts";
import type { Move } from "../moves/move.ts";
import { RuinMove } from "../moves/ruin.ts";
import type { RuinSize } from "../moves/string-removal.ts";
import type { Search } from "../search/search.ts";
import { NONE } from "../variables/list-variable.ts";
import type { MoveSelector } from "./selector.ts";

const DEFAULT_RUIN_SIZE = 8;
const NEW_CENTRE_RATE = 0.05;
const CENTRE_NEIGHBOURS = 16;
const BLINK_RATE = 0.01;
/** What a turn of waiting is worth, in the model's cost scale. */
const TURN_VALUE = 0.5;
/** Looking for the unassigned passes over all elements, so a larger problem does it in only a share of its steps. */
const ELEMENTS_PER_LOOK = 2000;

/** Ruins around any element; while required ones are left out, often around one of those. */
export class ListRuinSelector implements MoveSelector {
  readonly draws = 1;
  private readonly move: RuinMove;
  private readonly absences: Absences;
  private readonly placer: Placer;
  private readonly isAllRequired: boolean;
  /** Ruins stay around one element for some steps, while its lists and distances are in the processor's cache. */
  private centre = NONE;

  constructor(
    private readonly search: Search,
    size: RuinSize = DEFAULT_RUIN_SIZE,
  ) {
    const { model, random } = search;
    // A tiny problem is ruined whole every time, and only blinks keep its recreates from being all alike.
    this.placer = new Placer(model, random, Math.max(BLINK_RATE, 1 / (model.lists.elementCount + 1)));
    const { inserter } = this.placer;
    this.isAllRequired =
      inserter.isExact &&
      Array.from({ length: inserter.wantedCount }).every((_, element) => inserter.isRequired(element));
    this.absences = new Absences(model.lists, (element) => inserter.isRequired(element));
    this.move = new RuinMove(model, random, this.placer, this.absences, size);
  }

  next(): Move | undefined {
    const { search, absences } = this;
    const { random } = search;
    const { wantedCount } = this.placer.inserter;
    absences.isActive = false;
    this.move.isFeasible = search.current.hard >= 0;
    const isExact = this.placer.inserter.isExact;
    const areContent = isExact && search.ownRules.areContent;
    this.move.risesAsOffered = this.isAllRequired && areContent;
    this.placer.comparesOwners = isExact && !areContent && random.chance(0.5);
    if (search.current.hard < 0 && random.chance(ELEMENTS_PER_LOOK / wantedCount)) {
      const waiting = absences.takeTurn(wantedCount, search.budget.progress);
      absences.turnValue = TURN_VALUE * search.costScale;
      if (waiting > 0 && random.chance(0.7)) {
        // The room that it needs may be anywhere.
        const absentee = absences.waitingAt(random.below(waiting));
        return this.move.around(random.chance(0.5) ? absentee : random.below(wantedCount), absentee);
      }
    }
    const { neighbours } = search.model;
    if (neighbours === undefined || neighbours.count === 0) return this.move.around(random.below(wantedCount));
    if (this.centre === NONE || random.chance(NEW_CENTRE_RATE)) {
      this.centre = search.territory?.[random.below(search.territory.length)] ?? random.below(wantedCount);
    }
    const rank = random.below(Math.min(CENTRE_NEIGHBOURS, neighbours.count) + 1);
    return this.move.around(rank === 0 ? this.centre : neighbours.elements[neighbours.rowOf(this.centre) + rank - 1]);
  }

  save(): unknown {
    const { keys } = this.absences;
    return { centre: this.centre, absences: keys.some((key) => key !== 0) ? Array.from(keys) : [] };
  }

  restore(state: unknown): void {
    const { centre, absences } = state as { centre: number; absences: number[] };
    this.centre = centre;
    this.absences.keys.set(absences);
  }
}
