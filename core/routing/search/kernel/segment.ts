import { Label } from "./labels";
import { problem } from "./problem";

/** More ways to time one stretch than this are not followed. A few breaks and windows give two to ten. */
export const MOST_LABELS = 256;
const HEADER = 16;
/** Three vectors for each pair of kinds of load. */
export const LOAD_BYTES = 48;
const LEAST_ARENA = 1 << 19;
const ARENA_PER_STOP = 800;

let labelsOffset: usize = 0;
let largest: usize = 0;
let start: usize = 0;
let top: usize = 0;
let end: usize = 0;
/** Rises whenever all segments are thrown away. */
export let epoch = 0;

/** All that the rest of a route needs to know of its head or its tail: the loads, and then the ways to time it. */
@unmanaged
export class Segment {
  labelCount: i32;
  isOverloaded: bool;

  get loads(): usize {
    return changetype<usize>(this) + HEADER;
  }

  labelAt(index: i32): Label {
    return changetype<Label>(changetype<usize>(this) + labelsOffset + index * offsetof<Label>());
  }

  /** Keeps a segment from `newSegment`, once it is filled. */
  seal(): Segment {
    top = changetype<usize>(this.labelAt(this.labelCount));
    return this;
  }
}

/** Two that hold what is worked out only to price an edit. */
let scratch = changetype<Segment>(0);
let otherScratch = changetype<Segment>(0);

export function prepareSegments(): void {
  labelsOffset = HEADER + LOAD_BYTES * problem.loadPairs;
  largest = labelsOffset + MOST_LABELS * offsetof<Label>();
  scratch = changetype<Segment>(heap.alloc(largest));
  otherScratch = changetype<Segment>(heap.alloc(largest));
  grow(LEAST_ARENA + ARENA_PER_STOP * problem.visitCount);
}

export function scratchBesides(segment: Segment): Segment {
  return segment === scratch ? otherScratch : scratch;
}

export function newSegment(): Segment {
  if (top + largest > end) grow(2 * (end - start));
  return changetype<Segment>(top);
}

/** Segments follow from the routes alone, so all can be dropped whenever none is in hand. */
export function collectSegments(): void {
  if (end - top > (end - start) >> 2) return;
  top = start;
  epoch++;
}

/** What lies in the old arena stays readable, as the kernel frees nothing. */
function grow(size: usize): void {
  top = start = heap.alloc(size);
  end = start + size;
}
