/** Arcs grouped by the element that they leave: those of element `e` stand from `first[e]` to `first[e + 1] - 1`. */
export class Arcs {
  readonly first: Int32Array;
  readonly targets: Int32Array;
  readonly waits: Float64Array;
  /** Each element's first target, or the element count when it has none: all that a chain needs. */
  readonly only: Int32Array;

  constructor(count: number, sources: readonly number[], targets: readonly number[], waits: readonly number[]) {
    const first = new Int32Array(count + 1);
    for (const source of sources) first[source + 1]++;
    for (let element = 0; element < count; element++) first[element + 1] += first[element];
    this.first = first;
    this.targets = new Int32Array(sources.length);
    this.waits = new Float64Array(sources.length);
    const filled = first.slice();
    sources.forEach((source, arc) => {
      this.targets[filled[source]] = targets[arc];
      this.waits[filled[source]++] = waits[arc];
    });
    this.only = Int32Array.from({ length: count }, (_, element) =>
      this.degree(element) > 0 ? this.targets[first[element]] : count,
    );
  }

  degree(element: number): number {
    return this.first[element + 1] - this.first[element];
  }

  targetsOf(element: number): number[] {
    const targets: number[] = [];
    for (let arc = this.first[element]; arc < this.first[element + 1]; arc++) targets.push(this.targets[arc]);
    return targets;
  }

  /** The greatest `times[target] + wait` over the element's arcs, and at least `floor`. */
  latest(element: number, times: Float64Array, floor: number): number {
    const { targets, waits } = this;
    let latest = floor;
    for (let arc = this.first[element], end = this.first[element + 1]; arc < end; arc++) {
      const time = times[targets[arc]] + waits[arc];
      if (time > latest) latest = time;
    }
    return latest;
  }
}
