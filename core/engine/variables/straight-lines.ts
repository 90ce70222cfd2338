/** Distances as straight lines between plane points (x0, y0, x1, y1, ...). */
export class StraightLines {
  /** A length is multiplied by `factor`, cut to a whole number of steps after adding `bias`, and divided by `speed`. */
  constructor(
    readonly points: Float64Array,
    readonly factor: number,
    /** 0 leaves it uncut. */
    readonly stepsPerUnit: number,
    readonly bias: number,
    readonly speed: number,
  ) {}

  between(from: number, to: number): number {
    const { points, stepsPerUnit, speed } = this;
    const dx = points[2 * from] - points[2 * to];
    const dy = points[2 * from + 1] - points[2 * to + 1];
    let length = Math.sqrt(dx * dx + dy * dy) * this.factor;
    // The tests are cheaper than the divisions that they save.
    if (stepsPerUnit === 1) length = Math.floor(length + this.bias);
    else if (stepsPerUnit > 0) length = Math.floor(length * stepsPerUnit + this.bias) / stepsPerUnit;
    return speed === 1 ? length : length / speed;
  }
}
