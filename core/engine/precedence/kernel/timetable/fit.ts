// Fits one piece of work, a run or a setup, between the gaps of its calendar and the shortages of what it needs.
import { earliestEnd, latestStart, Period, run } from "../calendar";
import { INSTANT, TIME_TOLERANCE } from "../contract";
import { larger, smaller } from "../memory";
import { Need } from "./task";

/** When the work ends, if it begins as soon as it can from `ready` on. It leaves the start in `run`. */
export function fit(needs: Need, near: Period, ready: f64, work: f64, pauses: bool): f64 {
  if (!needs || work < INSTANT) return earliestEnd(near, ready, work, pauses);
  const from = needs.isSteady ? earliestForAll(needs, ready, work) : ready;
  let end = earliestEnd(near, from, work, pauses);
  if (needs.isSteady && end === from + work) return end;
  // A later start ends no sooner, so each start before a shortage is over would run into it too.
  for (let until = shortageEnd(needs, near, run.start, end); until > 0; ) {
    end = earliestEnd(run.period, needs.isSteady ? earliestForAll(needs, until, work) : until, work, pauses);
    until = shortageEnd(needs, run.period, run.start, end);
  }
  return end;
}

/** Goes round the needs until all agree. No capacity may vary. */
export function earliestForAll(needs: Need, from: f64, length: f64): f64 {
  let start = from;
  let need = needs;
  let lastToDelay = needs;
  do {
    const earliest = need.profile.earliestFit(need.units, start, length);
    lastToDelay = select(need, lastToDelay, earliest > start);
    start = earliest;
    need = select(need.next, needs, changetype<usize>(need.next) !== 0);
  } while (need !== lastToDelay);
  return start;
}

/** Takes the needs from `start` to `end`, or gives them back. */
export function book(needs: Need, near: Period, start: f64, end: f64, takes: bool): void {
  if (end - start < INSTANT) return;
  for (let need = needs; need; need = need.next) {
    const units = takes ? need.units : i32x4.neg(need.units);
    if (!need.profile.isFreedInPauses) need.profile.take(units, start, end);
    else
      for (let period = near.seek(start + TIME_TOLERANCE); period; period = periodAfter(period, end))
        need.profile.take(units, larger(start, period.open), smaller(end, period.close));
  }
}

/** The earliest start from which the work ends no sooner than `end`, if it needs nothing. */
export function startToEndAt(near: Period, end: f64, work: f64, pauses: bool): f64 {
  if (!pauses || work === 0) return end - work;
  const period = near.seek(end - TIME_TOLERANCE);
  // Work cannot end in a gap. There is no least start that carries it over, so one unit of time is left for afterwards.
  return latestStart(period, end > period.open + TIME_TOLERANCE ? end : period.open + smaller(work, 1), work, true);
}

function shortageEnd(needs: Need, near: Period, start: f64, end: f64): f64 {
  let until: f64 = 0;
  for (let need = needs; need; need = need.next) {
    const profile = need.profile;
    if (!profile.isFreedInPauses) until = larger(until, profile.shortageEnd(need.units, start, end));
    else
      for (let period = near.seek(start + TIME_TOLERANCE); period; period = periodAfter(period, end))
        until = larger(until, profile.shortageEnd(need.units, larger(start, period.open), smaller(end, period.close)));
  }
  return until;
}

/** Null if the work that ends at `end` does so in this one. */
function periodAfter(period: Period, end: f64): Period {
  return period.close >= end - TIME_TOLERANCE ? changetype<Period>(0) : period.following();
}
