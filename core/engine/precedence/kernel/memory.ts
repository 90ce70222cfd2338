/** A record of zeros, which is never freed. */
export function allocate<Record>(): Record {
  return changetype<Record>(heap.alloc(offsetof<Record>()));
}

/** One instruction, where WebAssembly's own maximum takes several to mind NaN. */
export function larger(a: f64, b: f64): f64 {
  return f64x2.extract_lane(f64x2.pmax(f64x2.splat(a), f64x2.splat(b)), 0);
}

export function smaller(a: f64, b: f64): f64 {
  return f64x2.extract_lane(f64x2.pmin(f64x2.splat(a), f64x2.splat(b)), 0);
}

const ENTRY = 16;

/** The old values of what a trial overwrites, so that it can be undone. */
@unmanaged
class Journal {
  private first: usize;
  private top: usize;

  prepare(entries: i32): void {
    this.first = heap.alloc(ENTRY * entries);
    this.top = this.first;
  }

  get length(): i32 {
    return i32(this.top - this.first) / ENTRY;
  }

  /** Saves the eight bytes at this offset of the record. */
  save<Record>(record: Record, offset: usize): void {
    const address = changetype<usize>(record) + offset;
    store<usize>(this.top, address);
    store<u64>(this.top, load<u64>(address), 8);
    this.top += ENTRY;
  }

  undo(): void {
    const first = this.first;
    for (let top = this.top; top > first; ) {
      top -= ENTRY;
      store<u64>(load<usize>(top), load<u64>(top, 8));
    }
    this.top = first;
  }

  forget(): void {
    this.top = this.first;
  }
}

export const journal = changetype<Journal>(memory.data(offsetof<Journal>()));
