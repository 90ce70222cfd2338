import { StraightLines } from "./straight-lines.ts";

/** Stands for a missing road in a table. It is finite, so that sums and differences of legs stay comparable. */
export const UNREACHABLE = 1e30;

/** Past this many places a table falls out of the processor's cache, and a square root is quicker than a look-up. */
const MOST_STORED_POINTS = 300;

export type Measure = StraightLines | ((from: number, to: number) => number);

/** Distances or durations between places. The place after the last is "nowhere": an open end, at 0 from all. */
export class DistanceTable {
  /** Every leg is the same both ways. Where legs are measured on demand, a sample tells; it only guides moves. */
  readonly isSymmetric: boolean;
  /** The width of a stored table; 0 when legs are measured on demand. */
  private readonly width: number;
  private readonly cells: Uint16Array | Float32Array | Float64Array;
  private readonly lines: StraightLines | undefined;
  private readonly measure: (from: number, to: number) => number;

  constructor(
    readonly nowhere: number,
    measure: Measure,
    mayStore: boolean,
  ) {
    this.lines = measure instanceof StraightLines ? measure : undefined;
    this.measure = measure instanceof StraightLines ? (from, to) => measure.between(from, to) : measure;
    const width = mayStore && (this.lines === undefined || nowhere <= MOST_STORED_POINTS) ? nowhere + 1 : 0;
    const cells = new Float64Array(width * width);
    for (let from = 0; from < width - 1; from++) {
      for (let to = 0; to < nowhere; to++) cells[from * width + to] = Math.min(this.measure(from, to), UNREACHABLE);
    }
    this.cells = narrowed(cells);
    this.width = width;
    this.isSymmetric = this.lines !== undefined || this.findSymmetry(width > 0 ? 1 : Math.ceil(nowhere / 100));
  }

  between(from: number, to: number): number {
    if (this.width > 0) return this.cells[from * this.width + to];
    if (from === this.nowhere || to === this.nowhere) return 0;
    return this.lines === undefined ? Math.min(this.measure(from, to), UNREACHABLE) : this.lines.between(from, to);
  }

  /** As `between`, for loops that keep `to` and vary `from`: it reads along one row where it can. */
  towards(from: number, to: number): number {
    const isFlipped = this.width > 0 && this.isSymmetric;
    return this.between(isFlipped ? to : from, isFlipped ? from : to);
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
