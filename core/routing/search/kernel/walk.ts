import { below, between, chance, fraction, seed } from "../../../engine/kernel/random";
import { draft } from "./draft";
import { Node, neighboursOf, problem } from "./problem";
import { recreate } from "./recreate";
import { ruinAround } from "./ruin";
import { swapTails } from "./tail-swap";

/** Ruins stay around one visit for some steps, while its routes are in the processor's cache. */
const NEW_CENTRE_RATE: f32 = 0.05;
const CENTRE_NEIGHBOURS = 16;
const TAIL_SWAP_RATE: f32 = 0.3;

/**
 * Anneals for up to `steps` steps at one temperature, and returns how many it made. Once it has gained more than
 * `record`, it stops rather than give any of that up, so that the host sees the best plan.
 */
export function walk(
  randomSeed: u32,
  steps: i32,
  temperature: f64,
  noise: f64,
  record: f64,
  packing: f64,
  prizeFactor: f32,
): i32 {
  seed(randomSeed);
  problem.packing = packing;
  let gain: f64 = 0;
  let centre = anyVisit();
  for (let step = 1; step <= steps; step++) {
    if (chance(NEW_CENTRE_RATE)) centre = anyVisit();
    const rank = below(min(CENTRE_NEIGHBOURS, problem.neighbourCount) + 1);
    const allowance = noise - temperature * Mathf.log(fraction());
    if (!draftStep(rank === 0 ? centre : neighboursOf(centre)[rank - 1], allowance, prizeFactor)) draft.drop();
    else if (draft.loss > noise && gain > record) {
      draft.drop();
      return step;
    } else {
      gain -= draft.loss;
      draft.keep();
    }
  }
  return steps;
}

function anyVisit(): Node {
  return problem.focusCount === 0 ? problem.nodes[below(problem.visitCount)] : problem.focus[below(problem.focusCount)];
}

function draftStep(seed: Node, allowance: f64, prizeFactor: f32): bool {
  ruinAround(seed, prizeFactor);
  const ruined = draft.touchedCount;
  for (let at = 0; at < ruined; at++) {
    const route = draft.touched[at];
    // With rounded legs or a table, a short cut can take longer than the way round.
    if (!route.retime(route.cut, route.lastCut)) return false;
  }
  if (ruined > 1 && chance(TAIL_SWAP_RATE)) {
    const other = draft.touched[between(1, ruined - 1)];
    if (!swapTails(draft.touched[0], other, !problem.isTimed && chance(0.5))) return false;
  }
  return recreate(allowance, prizeFactor);
}
