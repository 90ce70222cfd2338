/** Stands for a missing road in a table. It is finite, so that sums and differences of legs stay comparable. */
export const NO_ROAD = 1e30;

/** Distances or durations between places. The place after the last is "nowhere": an open end, at 0 from all. */
export class DistanceTable {
  /** Every leg is the same both ways. Beyond a stored table this is judged from a sample, and only guides moves. */
  readonly isSymmetric: boolean;
  private readonly cells: Uint16Array | Float32Array | Float64Array;
  /** The width of a stored table; 0 when legs are measured on demand. */
  private readonly width: number;

  constructor(
    readonly nowhere: number,
    private readonly measure: (from: number, to: number) => number,
    isStored: boolean,
  ) {
    const width = isStored ? nowhere + 1 : 0;
    const cells = new Float64Array(width * width);
    for (let from = 0; from < width - 1; from++) {
      for (let to = 0; to < nowhere; to++) cells[from * width + to] = Math.min(measure(from, to), NO_ROAD);
    }
    this.cells = narrowed(cells);
    this.width = width;
    this.isSymmetric = this.findSymmetry(isStored ? 1 : Math.ceil(nowhere / 100));
  }

  between(from: number, to: number): number {
    if (this.width > 0) return this.cells[from * this.width + to];
    if (from === this.nowhere || to === this.nowhere) return 0;
    const length = this.measure(from, to);
    return length < NO_ROAD ? length : NO_ROAD;
  }

  /** As `between`, for loops that keep `to` and vary `from`: it reads along one row where it can. */
  towards(from: number, to: number): number {
    return this.isSymmetric && this.width > 0 ? this.cells[to * this.width + from] : this.between(from, to);
  }

  agreesWith(measure: (from: number, to: number) => number): boolean {
    for (let from = 0; from < this.nowhere; from++) {
      for (let to = 0; to < this.nowhere; to++) if (this.between(from, to) !== Math.min(measure(from, to), NO_ROAD)) return false;
    }
    return true;
  }

  private findSymmetry(stride: number): boolean {
    for (let from = 0; from < this.nowhere; from += stride) {
      for (let to = 0; to < from; to += stride) if (this.between(from, to) !== this.between(to, from)) return false;
    }
    return true;
  }
}

/** The same values in the fewest bytes, so that more of them stay in the processor's cache. */
function narrowed(cells: Float64Array): Uint16Array | Float32Array | Float64Array {
  let fitsShort = true;
  for (let at = 0; at < cells.length; at++) {
    if (Math.fround(cells[at]) !== cells[at]) return cells;
    if ((cells[at] & 0xffff) !== cells[at]) fitsShort = false;
  }
  return fitsShort ? new Uint16Array(cells) : new Float32Array(cells);
}
