import type { Ruin } from "../../engine/model/inserter.ts";
import { NONE } from "../../engine/variables/list-variable.ts";
import type { Random } from "../../engine/variables/random.ts";
import { RouteEditor } from "./route-editor.ts";
import type { Routes } from "./routes.ts";
import { TailSwap } from "./tail-swap.ts";
import { VehicleChange } from "./vehicle-change.ts";

const TAIL_SWAP_RATE = 0.3;
const SPLIT_RATE = 0.01;
const VEHICLE_TRADE_RATE = 0.05;
const VEHICLE_REVIEW_RATE = 0.1;

/** Draws, around a recreate, the changes to whole routes that moving a few visits would never add up to. */
export class RouteSurgery {
  readonly editor: RouteEditor;
  private readonly tails: TailSwap;
  private readonly vehicles: VehicleChange;
  /** The first class of vehicle to try for each route after this recreate, if any is to be. */
  private reviewFrom = NONE;

  constructor(private readonly routes: Routes) {
    this.editor = new RouteEditor(routes);
    this.tails = new TailSwap(routes, this.editor);
    this.vehicles = new VehicleChange(routes, this.editor);
  }

  /** True when `afterRecreate` may make the plan cheaper. */
  afterRuin(ruin: Ruin, random: Random): boolean {
    const { fleet, empties } = this.routes;
    const { shipments, reloads } = fleet.features;
    const { removed } = ruin;
    for (let index = 0; shipments && index < removed.size; index++)
      this.editor.ejectPartner(removed.members[index], removed);
    if (reloads) this.editor.dropIdleReloads(random.chance(0.5));
    empties.catchUp();
    const reviews = empties.classCount > 1 && random.chance(VEHICLE_REVIEW_RATE);
    this.reviewFrom = reviews ? random.below(empties.classCount) : NONE;
    if (ruin.owners.size > 0) this.operate(ruin, random);
    return reloads || reviews;
  }

  afterRecreate(): void {
    const { fleet, lists } = this.routes;
    if (fleet.features.reloads) this.editor.dropIdleReloads(true);
    if (this.reviewFrom === NONE) return;
    for (let index = lists.touched.size - 1; index >= 0; index--)
      this.vehicles.review(lists.touched.members[index], this.reviewFrom);
  }

  private operate(ruin: Ruin, random: Random): void {
    const { fleet, empties } = this.routes;
    const { members, size } = ruin.owners;
    const owner = members[0];
    const other = size > 1 ? members[random.between(1, size - 1)] : NONE;
    const draw = random.fraction();
    if (draw < TAIL_SWAP_RATE) {
      if (other !== NONE) this.tails.apply(owner, other, !fleet.features.times && random.chance(0.5), ruin, random);
    } else if (draw < TAIL_SWAP_RATE + SPLIT_RATE) {
      this.tails.apply(owner, this.anyUnused(random), false, ruin, random);
    } else if (empties.classCount > 1 && draw < TAIL_SWAP_RATE + SPLIT_RATE + VEHICLE_TRADE_RATE) {
      const unused = random.chance(0.5) ? this.anyUnused(random) : NONE;
      this.vehicles.trade(owner, unused === NONE ? other : unused, ruin.removed, random);
    }
  }

  private anyUnused(random: Random): number {
    const { empties } = this.routes;
    return empties.firstOf(random.below(empties.classCount));
  }
}
