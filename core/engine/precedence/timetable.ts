import type { ListVariable } from "../variables/list-variable.ts";
import type { TimeVariable } from "../variables/time-variable.ts";
import { describeTimetable } from "./describe-timetable.ts";
import type { PrecedenceGraph } from "./graph.ts";
import type { ShopKernel } from "./shop-kernel.ts";
import type { TimetableRules } from "./timetable-rules.ts";

/**
 * The kernel's serial decoder, for the rules that lists cannot express. It places one element after another, each as early
 * as its resources allow. What a search finds there is kept as lists and times, so it opens without the search's own state.
 */
export class Timetable {
  private readonly address: number;

  constructor(
    private readonly kernel: ShopKernel,
    private readonly graph: PrecedenceGraph,
    readonly rules: TimetableRules,
    private readonly times: TimeVariable,
  ) {
    this.address = describeTimetable(kernel, graph, rules);
  }

  /** After the kernel's lists are rebuilt. False if an element is missing or has a wrong owner. */
  refresh(): boolean {
    this.view("last").set(this.times.values);
    return this.kernel.calls.timeLists() === 1;
  }

  /** Puts the last walk's best schedule in the variables, or the one where it ended. */
  read(lists: ListVariable, which: "best" | "last"): void {
    this.kernel.read(lists, which);
    this.times.set(this.view(which));
  }

  /** The kernel has room for all starts and all setups' starts. Those of setups matter only if one needs something. */
  private view(which: "best" | "last"): Float64Array {
    const offset = which === "best" ? 2 * this.graph.count * Float64Array.BYTES_PER_ELEMENT : 0;
    return new Float64Array(this.kernel.buffer, this.address + offset, this.times.values.length);
  }
}

/** How many times a model with these rules plans. */
export function timeCountOf(rules: TimetableRules | undefined): number {
  return rules ? rules.elements.length * (rules.elements.some(({ setupNeeds }) => setupNeeds) ? 2 : 1) : 0;
}
