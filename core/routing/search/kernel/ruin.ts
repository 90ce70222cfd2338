import { below, between, chance, fraction } from "../../../engine/kernel/random";
import { draft, MOST_LOOSE, outside } from "./draft";
import { Node, neighboursOf, problem } from "./problem";
import { Route } from "./route";

/** Every visit needs this bit, and only a route that another chain holds lacks it. */
export const OPEN: u32 = 1;

/** Around a window, more has to move before anything else fits. */
const LONGEST_STRING = 10;
const LONGEST_TIMED_STRING = 13;
/** Where routes are shorter than that, more of them are ruined. */
const MOST_STRINGS: f32 = 2.6;
/** How often a string spares a run in its middle, and that run's mean length. */
const SPLIT_RATE: f32 = 0.6;
const MEAN_SPARED: f32 = 33;
const MOST_RECALLS = 12;

/** Removes strings of consecutive visits from a few routes around the seed (Christiaens and Vanden Berghe, 2020). */
export function ruinAround(seed: Node, prizeFactor: f32): void {
  const limit = problem.isTimed ? LONGEST_TIMED_STRING : LONGEST_STRING;
  const longest = seed.route === outside ? limit : min(limit, seed.route.length);
  const moreStrings: f32 = ((1 - fraction()) * MOST_STRINGS * f32(limit + 1)) / f32(longest + 1);
  const strings = 1 + i32(moreStrings);
  const neighbours = neighboursOf(seed);
  let recalls = problem.hasPrizes ? MOST_RECALLS : 0;
  for (let rank = -1; rank < problem.neighbourCount && draft.touchedCount < strings; rank++) {
    if (draft.looseCount + longest > MOST_LOOSE) return;
    const visit = rank < 0 ? seed : neighbours[rank];
    const route = visit.route;
    if (!route.isTouched && (route.lacks & OPEN) === 0) removeString(route, route.slots.find(visit), longest);
    else if (recalls > 0 && route === outside && visit.prize < Infinity && !isLoose(visit)) {
      draft.loosen(visit);
      draft.loss -= prizeFactor * visit.prize;
      recalls--;
    }
  }
}

function isLoose(visit: Node): bool {
  for (let at = 0; at < draft.looseCount; at++) if (draft.loose[at] === visit) return true;
  return false;
}

function removeString(route: Route, position: i32, longest: i32): void {
  const length = route.length;
  const count = 1 + below(min(length, longest));
  let spared = 0;
  if (count > 1 && count < length && chance(SPLIT_RATE))
    spared = min(length - count, 1 + i32(-MEAN_SPARED * Mathf.log(fraction())));
  const span = count + spared;
  const start = between(max(1, position - span + 1), min(position, length - span + 1));
  const head = spared > 0 ? between(1, count - 1) : count;
  draft.touch(route);
  if (spared > 0) draft.takeOut(route, start + head + spared, count - head);
  draft.takeOut(route, start, head);
  route.cut = start;
  route.lastCut = start + spared;
}
