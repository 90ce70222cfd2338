import { Inserter } from "../model/inserter.ts";
import type { ModelFacts } from "../model/model.ts";
import { IndexSet } from "../variables/index-set.ts";
import { NONE } from "../variables/list-variable.ts";
import type { Placement, Shortlist } from "../variables/shortlist.ts";

const NEAREST = 12;
/** Up to this many elements, every place is a likely one. */
const SMALL_PROBLEM = 40;
/** How many random owners are looked at for an empty list, and how many of those are offered. */
const OWNER_PROBES = 64;
const EMPTY_OWNERS = 3;
const RANDOM_PLACES = 24;
const UNLIKELY_OWNERS = 4;

/** For a model whose constraints offer no inserter: places near neighbours, ranked by the route hooks if it has any. */
export class GeneralInserter extends Inserter {
  override readonly costsOnlyRise: boolean;
  override readonly trialCount: number;
  /** The places offered so far: before an element, or (counting on from the elements) at the end of a list. */
  private readonly offered: IndexSet;
  private readonly emptiesOffered: number;
  /** An array of each length, to ask `feasible` with. */
  private readonly routes: number[][] = [];

  constructor(private readonly facts: ModelFacts) {
    const { network, lists } = facts;
    const trips =
      lists.ownerCount > 0 &&
      network &&
      Float64Array.from(network.places, (_, element) => network.roundTrip(0, element));
    super(
      lists.elementCount,
      trips
        ? [
            { weight: 2, keys: trips.map((trip) => -trip) },
            { weight: 1, keys: trips },
          ]
        : [],
    );
    this.trialCount = network === undefined ? RANDOM_PLACES : 3;
    this.costsOnlyRise = network !== undefined;
    this.offered = new IndexSet(lists.elementCount + lists.ownerCount);
    this.emptiesOffered = network?.vehicleClasses.every((vehicleClass) => vehicleClass === 0) ? 1 : EMPTY_OWNERS;
  }

  offer(element: number, shortlist: Shortlist, everywhere: boolean): void {
    const { lists, neighbours, ownership } = this.facts;
    const { random } = shortlist;
    this.offered.clear();
    const candidates = ownership.candidates[element];
    if (candidates !== undefined) {
      for (const owner of candidates) this.offerList(element, owner, shortlist);
    } else if (everywhere || lists.elementCount <= SMALL_PROBLEM) {
      for (let owner = 0; owner < lists.ownerCount; owner++) this.offerList(element, owner, shortlist);
    } else {
      const row = neighbours?.rowOf(element) ?? 0;
      const count = neighbours === undefined ? RANDOM_PLACES / 2 : Math.min(NEAREST, neighbours.count);
      for (let rank = 0; rank < count; rank++) {
        const other = neighbours?.elements[row + rank] ?? random.below(lists.elementCount);
        if (lists.ownerOf[other] === NONE) continue;
        this.offerPlace(element, lists.ownerOf[other], lists.positionOf[other], shortlist);
        this.offerPlace(element, lists.ownerOf[other], lists.positionOf[other] + 1, shortlist);
      }
      // The lists that this step has ruined are the ones with room.
      const { touched } = lists;
      for (let index = 0; index < touched.size; index++)
        this.offerBestOfList(element, touched.members[index], shortlist);
      this.offerEmptyLists(element, shortlist);
    }
  }

  /** The best place in each of a few random lists, however far away. Without distances, all offers are that random. */
  override offerUnlikely(element: number, shortlist: Shortlist): void {
    const { lists, network, ownership } = this.facts;
    if (network === undefined) return;
    const candidates = ownership.candidates[element];
    const count = candidates?.length ?? lists.ownerCount;
    const first = shortlist.random.below(count);
    this.offered.clear();
    for (let probe = 0; probe < Math.min(UNLIKELY_OWNERS, count); probe++) {
      const at = (first + probe) % count;
      this.offerBestOfList(element, candidates?.[at] ?? at, shortlist);
    }
  }

  override admits(element: number, { owner, position }: Placement): boolean {
    const { lists, network } = this.facts;
    if (!network?.knowsFeasibility) return true;
    const size = lists.lengths[owner] + 1;
    this.routes[size] ??= Array.from({ length: size }, () => 0);
    const route = this.routes[size];
    const items = lists.items[owner];
    for (let at = 0; at < route.length; at++)
      route[at] = at < position ? items[at] : at > position ? items[at - 1] : element;
    return network.isFeasible(owner, route);
  }

  private offerList(element: number, owner: number, shortlist: Shortlist): void {
    for (let position = this.facts.lists.lengths[owner]; position >= 0; position--) {
      this.offerPlace(element, owner, position, shortlist);
    }
  }

  private offerBestOfList(element: number, owner: number, shortlist: Shortlist): void {
    const { lists, network, ownership } = this.facts;
    const length = lists.lengths[owner];
    let best = shortlist.random.between(ownership.frozenCounts[owner], length);
    if (network !== undefined) {
      const { places } = network;
      const table = network.tables[owner];
      const items = lists.items[owner];
      const place = places[element];
      let least = Infinity;
      let previous = network.placeAt(lists, owner, ownership.frozenCounts[owner] - 1);
      for (let position = ownership.frozenCounts[owner]; position <= length; position++) {
        const next = position < length ? places[items[position]] : network.ends[owner];
        const reach = table.towards(previous, place) + table.between(place, next);
        const detour = reach - table.between(previous, next);
        if (detour < least) best = position;
        if (detour < least) least = detour;
        previous = next;
      }
    }
    this.offerPlace(element, owner, best, shortlist);
  }

  private offerEmptyLists(element: number, shortlist: Shortlist): void {
    const { lengths, ownerCount } = this.facts.lists;
    const first = shortlist.random.below(ownerCount);
    for (let probe = 0, found = 0; probe < Math.min(OWNER_PROBES, ownerCount) && found < this.emptiesOffered; probe++) {
      const owner = (first + probe) % ownerCount;
      if (lengths[owner] > 0) continue;
      this.offerPlace(element, owner, 0, shortlist);
      found++;
    }
  }

  private offerPlace(element: number, owner: number, position: number, shortlist: Shortlist): void {
    const { lists, ownership } = this.facts;
    const place = position < lists.lengths[owner] ? lists.items[owner][position] : lists.elementCount + owner;
    if (position < ownership.frozenCounts[owner] || !this.offered.add(place)) return;
    shortlist.offer(this.costAt(element, owner, position, shortlist), owner, position);
  }

  /** The detour. With no distances to go by it is random, which makes the shortlist a fair sample. */
  private costAt(element: number, owner: number, position: number, shortlist: Shortlist): number {
    const { lists, network } = this.facts;
    if (network === undefined) return -shortlist.random.fraction();
    if (lists.lengths[owner] === 0) return network.roundTrip(owner, element);
    const table = network.tables[owner];
    const place = network.places[element];
    const previous = network.placeAt(lists, owner, position - 1);
    const next = network.placeAt(lists, owner, position);
    return table.towards(previous, place) + table.between(place, next) - table.between(previous, next);
  }
}
