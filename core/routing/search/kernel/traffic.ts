// Speeds by time of day (Ichoua, Gendreau and Potvin, 2003). A leg that runs into another period goes on at that one's
// speed, so leaving later never arrives earlier. An amount of driving is the time that it takes in the quickest period.

/** The host writes these in a row. The first has no start, and the last no end. */
@unmanaged
export class Period {
  start: f64;
  end: f64;
  /** 1 in the quickest period. */
  factor: f64;

  get next(): Period {
    return changetype<Period>(changetype<usize>(this) + offsetof<Period>());
  }

  get previous(): Period {
    return changetype<Period>(changetype<usize>(this) - offsetof<Period>());
  }

  /** The period that holds `time`. It is quickest to find from one nearby. */
  at(time: f64): Period {
    let period = this as Period;
    while (time >= period.end) period = period.next;
    while (time < period.start) period = period.previous;
    return period;
  }

  /** When an amount of driving ends that begins at `time`. */
  arrival(time: f64, amount: f64): f64 {
    let period = this.at(time);
    for (; time + amount * period.factor > period.end; period = period.next) {
      amount -= (period.end - time) / period.factor;
      time = period.end;
    }
    return time + amount * period.factor;
  }

  /** The inverse of `arrival`. */
  departure(time: f64, amount: f64): f64 {
    let period = this.at(time);
    for (; time - amount * period.factor < period.start; period = period.previous) {
      amount -= (time - period.start) / period.factor;
      time = period.start;
    }
    return time - amount * period.factor;
  }

  amountBetween(from: f64, to: f64): f64 {
    let amount: f64 = 0;
    let period = this.at(from);
    for (; to > period.end; period = period.next) {
      amount += (period.end - from) / period.factor;
      from = period.end;
    }
    return amount + (to - from) / period.factor;
  }

  /** The first start after `time` of a period that is quicker than those beside it. */
  nextLull(time: f64): f64 {
    for (let period = this.at(time); period.end < Infinity; ) {
      const before = period.factor;
      period = period.next;
      if (period.factor < before && (period.end === Infinity || period.factor < period.next.factor))
        return period.start;
    }
    return Infinity;
  }
}
