import { below } from "../../../kernel/random";
import { Machine, Operation } from "../shop";
import { isTabu } from "./tabu-list";

/** The best move of the step that is allowed or, while there is none, a random one that is tabu. */
@unmanaged
class Pick {
  /** A move with a longer estimate is of no interest. */
  bound: f64;
  /** A move that promises less than this is allowed even if it is tabu. */
  record: f64;
  ties: i32;
  operation: Operation;
  machine: Machine;
  position: i32;

  clear(): void {
    this.bound = Infinity;
    this.ties = 0;
  }

  consider(operation: Operation, machine: Machine, position: i32, estimate: f64, surcharge: f64 = 0): void {
    if (estimate - surcharge < this.record || !isTabu(operation, machine, position)) {
      if (estimate < this.bound) this.ties = 0;
      this.bound = estimate;
    } else if (this.bound < Infinity) return;
    if (++this.ties > 1 && below(this.ties) > 0) return;
    this.operation = operation;
    this.machine = machine;
    this.position = position;
  }
}

export const pick = changetype<Pick>(memory.data(offsetof<Pick>()));
