// What a user's rules charge for a route. Only the host can tell, and its answers are remembered.

import { BY_ORDER, BY_PRESENCE } from "./contract";
import { draft } from "./draft";
import { Node, problem } from "./problem";
import { Route } from "./route";

/** The soft charge for the stops in the exchange, and then the hard one for the same. */
declare function askCharge(route: i32, length: i32): f64;
declare function askHardCharge(): f64;

let exchange = changetype<StaticArray<i32>>(0);

const MEMORY_BITS = 17;
const SCRAMBLE: u64 = 0x9e3779b97f4a7c15;
/** Hard charges may be fractions, which do not cancel exactly. */
const HARD_NOISE = 1e-6;

@unmanaged
class Charge {
  key: u64;
  hard: f64;
  soft: f64;
}

/** Stops that are charged alike. */
@unmanaged
class Kind {
  tag: u64;
  /** The last look-up that has come upon one. */
  seenIn: u64;
}

/** A route's charge as the draft has counted it, and as the last kept step left it. */
@unmanaged
class Account {
  hard: f64;
  soft: f64;
  keptHard: f64;
  keptSoft: f64;
}

@unmanaged
class Charges {
  /** The walk at hand counts them. */
  areHeard: bool;
  /** So does each edit of the step at hand. Otherwise they are counted once, at its end. */
  guideStep: bool;
  /** The walk has come upon a route that has a charge. */
  wereMet: bool;
  /** The stops of all routes that the walk has looked up. The host's time grows with it. */
  effort: i32;
  /** The visit for which places are being offered. */
  visit: Node;
  private edition: u64;
  private basis: i32;
  private kinds: StaticArray<Kind>;
  private lookUps: u64;
  private allKinds: usize;
  private memory: usize;
  private accounts: usize;

  get followOrder(): bool {
    return this.basis === BY_ORDER;
  }

  /** Takes the number of each stop's kind from the exchange. What was remembered no longer counts. */
  describe(hostExchange: StaticArray<i32>, basis: i32): void {
    exchange = hostExchange;
    if (!this.kinds) {
      this.kinds = new StaticArray<Kind>(problem.stopCount);
      this.allKinds = heap.alloc(offsetof<Kind>() * problem.stopCount);
      this.memory = heap.alloc(offsetof<Charge>() << MEMORY_BITS);
      this.accounts = heap.alloc(offsetof<Account>() * problem.routes.length);
    }
    this.basis = basis;
    this.edition++;
    for (let stop = 0; stop < problem.stopCount; stop++) {
      this.kinds[stop] = changetype<Kind>(this.allKinds + offsetof<Kind>() * exchange[stop]);
      this.kinds[stop].tag = scramble(u64(exchange[stop] + 1));
    }
  }

  beginWalk(areHeard: bool): void {
    this.areHeard = areHeard;
    this.wereMet = false;
    for (let index = 0; areHeard && index < problem.routes.length; index++) {
      const route = problem.routes[index];
      const charge = this.lookUp(route, listStops(route, 1, route.length + 1, 0));
      const account = this.accountOf(route);
      account.hard = account.keptHard = charge.hard;
      account.soft = account.keptSoft = charge.soft;
    }
    this.effort = 0;
  }

  /** For all routes, between steps. */
  total(isHard: bool): f64 {
    let sum: f64 = 0;
    for (let index = 0; index < problem.routes.length; index++) {
      const account = this.accountOf(problem.routes[index]);
      sum += isHard ? account.keptHard : account.keptSoft;
    }
    return sum;
  }

  /** Counts what a touched route has come to be charged. */
  account(route: Route): void {
    const charge = this.lookUp(route, listStops(route, 1, route.length + 1, 0));
    const account = this.accountOf(route);
    draft.loss += charge.soft - account.soft;
    draft.hardLoss += charge.hard - account.hard;
    if (abs(draft.hardLoss) < HARD_NOISE) draft.hardLoss = 0;
    account.hard = charge.hard;
    account.soft = charge.soft;
  }

  /** By how much the hard charge of a route, as last counted, is above what it was before the step. */
  hardRise(route: Route): f64 {
    return this.accountOf(route).hard - this.accountOf(route).keptHard;
  }

  /** What the step has so far added to soft charges. Putting visits back may take that off again. */
  get softRise(): f64 {
    let rise: f64 = 0;
    for (let at = 0; at < draft.touchedCount; at++) {
      const account = this.accountOf(draft.touched[at]);
      rise += max(0, account.soft - account.keptSoft);
    }
    return rise;
  }

  /** What the visit would add at this place, as `offers` gives one. It is infinite if it adds to a hard charge. */
  tollAt(route: Route, position: i32, companion: Node, companionPosition: i32): f64 {
    let length = listStops(route, 1, position, 0);
    exchange[length] = this.visit.index;
    length = listStops(route, position, route.length + 1, length + 1);
    if (companion) {
      for (let at = length++; at >= companionPosition; at--) exchange[at] = exchange[at - 1];
      exchange[companionPosition - 1] = companion.index;
    }
    const charge = this.lookUp(route, length);
    const account = this.accountOf(route);
    return charge.hard > account.hard + HARD_NOISE ? Infinity : charge.soft - account.soft;
  }

  /** To be called before the draft is kept or dropped. */
  endStep(isKept: bool): void {
    this.guideStep = false;
    for (let at = 0; at < draft.touchedCount; at++) {
      const account = this.accountOf(draft.touched[at]);
      account.hard = account.keptHard = isKept ? account.hard : account.keptHard;
      account.soft = account.keptSoft = isKept ? account.soft : account.keptSoft;
    }
  }

  private accountOf(route: Route): Account {
    return changetype<Account>(this.accounts + offsetof<Account>() * route.index);
  }

  /** Of the stops in the exchange. The answer follows from the key alone, so what is remembered saves time and decides nothing. */
  private lookUp(route: Route, length: i32): Charge {
    const factor = this.followOrder ? SCRAMBLE : 1;
    let key: u64 = 0;
    const stamp = ++this.lookUps;
    const countsOnce = this.basis === BY_PRESENCE;
    for (let at = 0; at < length; at++) {
      const kind = this.kinds[exchange[at]];
      if (!countsOnce) key = key * factor + kind.tag;
      else {
        key += select<u64>(0, kind.tag, kind.seenIn === stamp);
        kind.seenIn = stamp;
      }
    }
    key = scramble(key + SCRAMBLE * ((this.edition << 32) + u64(route.index)));
    const charge = changetype<Charge>(this.memory + offsetof<Charge>() * usize(key >> (64 - MEMORY_BITS)));
    if (charge.key !== key) {
      charge.soft = askCharge(route.index, length);
      charge.hard = askHardCharge();
      charge.key = key;
    }
    this.effort += length + 1;
    if (charge.hard !== 0 || charge.soft !== 0) this.wereMet = true;
    return charge;
  }
}

export const charges = changetype<Charges>(memory.data(offsetof<Charges>(), 16));

/** Writes the stops from position `first` to `end - 1` into the exchange after `count` others, and returns the new count. */
function listStops(route: Route, first: i32, end: i32, count: i32): i32 {
  for (let at = first; at < end; at++) exchange[count++] = route.nodeAt(at).index;
  return count;
}

/** The last stage of SplitMix64. */
function scramble(value: u64): u64 {
  value = (value ^ (value >> 30)) * 0xbf58476d1ce4e5b9;
  value = (value ^ (value >> 27)) * 0x94d049bb133111eb;
  return value ^ (value >> 31);
}
