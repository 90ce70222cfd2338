import type { Model } from "../../engine/model/model.ts";
import type { PoolMember } from "../../engine/search/pool.ts";
import { NONE } from "../../engine/variables/list-variable.ts";
import { compareScores } from "../../engine/variables/score.ts";
import type { Fleet } from "./fleet.ts";
import { findTaker, Links, type Lists, reissueReloads, visitsOf } from "./links.ts";

/** Some routes of each of two plans, which between them serve the same elements. */
interface Part {
  hostOwners: number[];
  donorOwners: number[];
}

/**
 * Takes into the host every part that a donor does better. So gains that were made side by side, in different regions
 * of one plan, add up. It tries them out in the model's lists, which must be committed, and puts those back.
 */
export function mergeBetterParts(
  model: Model,
  fleet: Fleet,
  host: PoolMember,
  donors: readonly PoolMember[],
): PoolMember {
  const { variables, lists, director } = model;
  const visitCount = fleet.problem.visits.length;
  let best = host;
  const write = (from: Lists, to: Lists): void => {
    const owners = [...to.keys()].filter((owner) => to[owner] !== from[owner]);
    for (const owner of owners) lists.setList(owner, []);
    for (const owner of owners) lists.setList(owner, to[owner]);
  };
  variables.assign(host);
  for (const donor of donors) {
    for (const { hostOwners, donorOwners } of partsOf(
      visitsOf(best.lists, visitCount),
      visitsOf(donor.lists, visitCount),
    )) {
      let trial = [...best.lists];
      for (const owner of hostOwners) trial[owner] = [];
      const takers = donorOwners.map((owner) => {
        const taker = findTaker(model, trial, donor.lists[owner], owner, hostOwners);
        if (taker !== NONE) trial[taker] = donor.lists[owner];
        return taker;
      });
      if (takers.includes(NONE)) continue;
      if (fleet.reloads.length > 0) trial = reissueReloads(trial, fleet);
      write(best.lists, trial);
      if (compareScores(director.score(), best.score) > 0) best = { lists: trial, score: { ...director.score() } };
      else write(trial, best.lists);
    }
  }
  variables.rollback();
  return best;
}

/** The smallest parts in which the plans differ. */
function partsOf(host: Lists, donor: Lists): Part[] {
  const [hostLinks, donorLinks] = [new Links(host), new Links(donor)];
  const seen = new Set<number>();
  const parts: Part[] = [];
  donor.forEach((route, first) => {
    if (seen.has(first) || hostLinks.countNewLegs(route) === 0) return;
    const [hostOwners, donorOwners] = [new Set<number>(), new Set([first])];
    // A set's iterator also visits what is added on the way.
    for (const owner of donorOwners) {
      seen.add(owner);
      for (const other of donor[owner].map((element) => hostLinks.owners[element])) {
        if (other === undefined || hostOwners.has(other)) continue;
        hostOwners.add(other);
        for (const element of host[other]) donorOwners.add(donorLinks.owners[element] ?? first);
      }
    }
    parts.push({ hostOwners: [...hostOwners], donorOwners: [...donorOwners] });
  });
  return parts;
}
