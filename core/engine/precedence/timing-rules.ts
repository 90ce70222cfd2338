import { checkedAmount, checkedIndex, guarded } from "../variables/hook-error.ts";
import type { TimingHooks } from "../variables/hooks.ts";
import { Calendar } from "./calendar.ts";

/** The timing hooks, read into arrays. The element after the last stands for "none". */
export class TimingRules {
  /** Includes a pinned start. */
  readonly releases: Float64Array;
  readonly setupReleases: Float64Array;
  /** The pinned elements, earliest first; each is pinned at its release. */
  readonly pinned: number[];
  /** `Infinity` where there is none. */
  readonly deadlines: Float64Array;
  /** The elements with a pin, in that order, and then those with only a deadline. */
  readonly dated: number[];
  readonly calendars: (Calendar | undefined)[];
  readonly hasSetups: boolean;
  readonly pauses: boolean[];
  readonly families: Int32Array;
  readonly familyCount: number;
  /** For each owner, a row for each family that it comes from, and a last row for coming from none. */
  readonly setups: Float64Array[];
  readonly ownSetups: Float64Array;

  private constructor(hooks: TimingHooks<unknown>, solution: unknown, ownerCount: number, count: number) {
    const perElement = <Value>(hook: string, read: (element: number, hook: string) => Value): Value[] => {
      const name = `precedenceTiming.${hook}`;
      return guarded(name, () => Array.from({ length: count }, (_, element) => read(element, name)))();
    };
    const pins = perElement("pinnedStart", (element, hook) => {
      const start = hooks.pinnedStart?.(solution, element);
      return start === undefined ? undefined : checkedAmount(hook, start);
    });
    this.releases = Float64Array.from(
      perElement(
        "release",
        (element, hook) => pins[element] ?? checkedAmount(hook, hooks.release?.(solution, element) ?? 0),
      ),
    );
    this.setupReleases = Float64Array.from(
      perElement("setupRelease", (element, hook) => checkedAmount(hook, hooks.setupRelease?.(solution, element) ?? 0)),
    );
    this.pinned = [...pins.keys()].filter((element) => pins[element] !== undefined);
    this.pinned.sort((a, b) => this.releases[a] - this.releases[b]);
    this.deadlines = Float64Array.from(
      perElement("deadline", (element) => hooks.deadline?.(solution, element) ?? Infinity),
    );
    const isOnlyDue = (element: number): boolean => pins[element] === undefined && this.deadlines[element] < Infinity;
    this.dated = [...this.pinned, ...[...pins.keys()].filter(isOnlyDue)];
    this.ownSetups = Float64Array.from(perElement("ownSetup", (element) => hooks.ownSetup?.(solution, element) ?? 0));
    this.pauses = perElement("pauses", (element) => hooks.pauses?.(solution, element) ?? false);

    const families = perElement("family", (element, hook) =>
      checkedIndex(hook, hooks.family?.(solution, element) ?? 0, 2 ** 15),
    );
    const familyCount = families.reduce((most, family) => Math.max(most, family + 1), 1);
    this.familyCount = familyCount;
    this.families = Int32Array.from([...families, familyCount]);
    const setupsOf = guarded("precedenceTiming.setup", (owner: number) =>
      Float64Array.from({ length: (familyCount + 1) * familyCount }, (_, cell) => {
        const from = Math.floor(cell / familyCount);
        const setup = hooks.setup?.(solution, owner, from === familyCount ? undefined : from, cell % familyCount);
        return checkedAmount("precedenceTiming.setup", setup ?? 0);
      }),
    );
    this.setups = Array.from({ length: ownerCount }, (_, owner) => setupsOf(owner));
    this.hasSetups = [this.ownSetups, ...this.setups].some((table) => table.some((setup) => setup > 0));

    const calendarOf = guarded("precedenceTiming.calendar", (owner: number) => {
      const periods = hooks.calendar?.(solution, owner);
      return periods && new Calendar(periods);
    });
    this.calendars = Array.from({ length: ownerCount }, (_, owner) => calendarOf(owner));
  }

  static read<Solution>(
    hooks: TimingHooks<Solution>,
    solution: Solution,
    owners: number,
    elements: number,
  ): TimingRules {
    return new TimingRules(hooks, solution, owners, elements);
  }

  /** `from` may be "none"; a setup before "none" takes no time. */
  setup(owner: number, from: number, to: number): number {
    if (!this.hasSetups) return 0;
    const family = this.families[to];
    return family === this.familyCount
      ? 0
      : this.setups[owner][this.families[from] * this.familyCount + family] + this.ownSetups[to];
  }
}
