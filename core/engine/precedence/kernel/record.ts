import { schedule } from "./schedule";

/** Scores this close are one score summed in two orders. */
export const NOISE = 1e-10;

/** The score to beat, and the score at which the walk stands. A missed pin, deadline or longest wait outweighs any cost. */
@unmanaged
class Record {
  miss: f64;
  cost: f64;
  currentMiss: f64;
  currentCost: f64;
  isBeaten: bool;

  get beatsIt(): bool {
    return compare(this.currentMiss, this.miss) * 2 + compare(this.currentCost, this.cost) < 0;
  }

  /** Keeps the schedule as it stands, if it is a new record. */
  consider(): bool {
    if (!this.beatsIt) return false;
    this.miss = this.currentMiss;
    this.cost = this.currentCost;
    this.isBeaten = true;
    schedule.keep();
    return true;
  }
}

export const record = changetype<Record>(memory.data(offsetof<Record>()));

/** -1, 0 or 1. */
export function compare(a: f64, b: f64): i32 {
  const noise = NOISE * abs(a) + 1e-12;
  return i32(a > b + noise) - i32(a < b - noise);
}

/** Whether a move that adds this much to the misses lessens them (-1), leaves them or raises them. */
export function compareMiss(added: f64): i32 {
  return compare(record.currentMiss + added + 1, record.currentMiss + 1);
}

export function setRecord(miss: f64, cost: f64): void {
  record.miss = miss;
  record.cost = cost;
  record.isBeaten = false;
}

/** Whether the last walk beat its record, and so has left a best schedule to read. */
export function beatRecord(): bool {
  return record.isBeaten;
}

/** What the last walk takes its best schedule to cost, or its last. */
export function claimedCost(isBest: bool): f64 {
  return isBest ? record.cost : record.currentCost;
}

export function claimedMiss(isBest: bool): f64 {
  return isBest ? record.miss : record.currentMiss;
}
