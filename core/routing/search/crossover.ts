import { Placer } from "../../engine/construction/placer.ts";
import type { Model } from "../../engine/model/model.ts";
import { IndexSet } from "../../engine/variables/index-set.ts";
import { NONE } from "../../engine/variables/list-variable.ts";
import type { Random } from "../../engine/variables/random.ts";
import type { Fleet } from "./fleet.ts";
import { findTaker, Links, type Lists, reissueReloads, visitsOf } from "./links.ts";

/** A graft has between 1 and this many routes at the least, and twice its least at the most. */
const MOST_LEAST_ROUTES = 10;
const TRIES = 2;
const JITTER = 0.02;

/**
 * Puts in the lists the host plan with some neighbouring routes of the donor in the place of those that they overlap
 * most (after the selective route exchange of Nagata and Kobayashi, 2010). Returns the elements of the routes that
 * neither parent has, which are the ones that need work.
 */
export function crossOver(model: Model, fleet: Fleet, host: Lists, donor: Lists, random: Random): number[] {
  const { lists, variables, ownership } = model;
  const visitCount = fleet.problem.visits.length;
  const [hostVisits, donorVisits] = [visitsOf(host, visitCount), visitsOf(donor, visitCount)];
  const [hostLinks, donorLinks] = [new Links(hostVisits), new Links(donorVisits)];
  const [{ graft, overlaps }] = Array.from({ length: TRIES }, () => growGraft(hostLinks, donorVisits, random)).sort(
    (a, b) => a.misfit - b.misfit,
  );
  const grafted = new Set(graft.flatMap((owner) => donorVisits[owner]));
  const share = (owner: number): number => (overlaps.get(owner) ?? 0) / hostVisits[owner].length;
  // A route that has been begun gives way to its own other version, and to no other.
  const isBegun = (owner: number): boolean => ownership.frozenCounts[owner] > 0;
  const rivals = [...overlaps.keys()].filter((owner) => !isBegun(owner)).sort((a, b) => share(b) - share(a));
  const dropped = [...graft.filter(isBegun), ...rivals].slice(0, graft.length);
  const child = host.map((route, owner) => (dropped.includes(owner) ? [] : route.filter((each) => !grafted.has(each))));
  for (const owner of graft) {
    const taker = findTaker(model, child, donor[owner], owner, dropped);
    if (taker !== NONE) child[taker] = [...donor[owner]];
  }
  for (let owner = 0; owner < child.length; owner++) lists.setList(owner, []);
  variables.assign({ lists: reissueReloads(child, fleet) });
  const placer = new Placer(model, random);
  placer.inserter.afterRuin(new IndexSet(0));
  placer.inserter.mend();
  for (const visit of hostVisits.flat()) placer.insert(visit);
  const isNew = (route: number[]): boolean => hostLinks.countNewLegs(route) > 0 && donorLinks.countNewLegs(route) > 0;
  const fresh = visitsOf(variables.read().lists, visitCount).filter(isNew).flat();
  return fresh.length > 0 ? fresh : [...grafted];
}

interface Graft {
  graft: number[];
  /** For each route of the host, how many of its elements the graft has. */
  overlaps: Map<number, number>;
  /** The elements that would have to move, against the legs that it brings. */
  misfit: number;
}

/** Adds, from a random one on, the donor's route that best fills up what the graft overlaps. Keeps the best size. */
function growGraft(host: Links, donor: Lists, random: Random): Graft {
  const rest = [...donor.keys()].filter((owner) => donor[owner].length > 0);
  const least = 1 + random.below(Math.min(MOST_LEAST_ROUTES, Math.ceil(rest.length / 2)));
  const graft: number[] = [];
  const overlaps = new Map<number, number>();
  const filledShare = (element: number): number =>
    (overlaps.get(host.owners[element]) ?? 0) / (host.lists[host.owners[element]]?.length ?? 1);
  let best: Graft = { graft: [], overlaps: new Map(), misfit: Infinity };
  for (let newLegs = 0; graft.length < 2 * least && rest.length > 1; ) {
    const fits = rest.map(
      (owner) =>
        donor[owner].reduce((sum, element) => sum + filledShare(element), 0) / donor[owner].length +
        JITTER * random.fraction(),
    );
    const [next] = rest.splice(fits.indexOf(Math.max(...fits)), 1);
    graft.push(next);
    newLegs += host.countNewLegs(donor[next]);
    for (const owner of donor[next].map((element) => host.owners[element]))
      if (owner !== undefined) overlaps.set(owner, (overlaps.get(owner) ?? 0) + 1);
    let moved = 1;
    for (const [owner, count] of overlaps) moved += Math.min(count, host.lists[owner].length - count);
    const misfit = moved / Math.sqrt(newLegs);
    if (graft.length >= least && misfit < best.misfit)
      best = { graft: [...graft], overlaps: new Map(overlaps), misfit };
  }
  return best;
}
