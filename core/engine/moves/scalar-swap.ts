import type { ScalarVariable } from "../variables/scalar-variable.ts";
import type { Move } from "./move.ts";

/** Two entities trade values, if each one's range holds the other's. */
export class ScalarSwapMove implements Move {
  private first = 0;
  private second = 0;

  constructor(private readonly scalars: ScalarVariable) {}

  set(first: number, second: number): this {
    this.first = first;
    this.second = second;
    return this;
  }

  apply(): boolean {
    const { scalars, first, second } = this;
    const { ranges, values } = scalars;
    const forFirst = ranges[first].indexOf(ranges[second][values[second]]);
    const forSecond = ranges[second].indexOf(ranges[first][values[first]]);
    if (forFirst < 0 || forSecond < 0 || forFirst === values[first]) return false;
    scalars.set(first, forFirst);
    scalars.set(second, forSecond);
    return true;
  }
}
