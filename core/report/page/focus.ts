import type { Item, Work } from "../report.ts";
import type { Details } from "./chart.ts";
import { remembered } from "./memory.ts";

const FLAGS = ["unassigned", "late", "critical", "moved"] as const;
type Flag = (typeof FLAGS)[number];

/** A group by its number, or every item with a flag. */
export type Picked = number | Flag | undefined;

/** What the reader has picked out. Every chart and table follows it. */
export class Focus {
  picked: Picked;
  /** The name that was searched for, if that is how it was picked. */
  sought?: string;
  /** Those that some item has. */
  readonly flags: Flag[];
  private readonly listeners: (() => void)[] = [];
  /** By name, as a better plan may number its vehicles otherwise. */
  private readonly last = remembered<{ group?: string; flag?: Flag; sought?: string }>("focus", {});
  /** The pick is an earlier one, so the charts stay where the reader left them. */
  isRestoring = false;

  constructor(
    readonly work: Work,
    readonly onChoose?: (item: Item) => void,
  ) {
    this.flags = FLAGS.filter((flag) => work.items.some((item) => item[flag]));
  }

  get group(): number | undefined {
    return typeof this.picked === "number" ? this.picked : undefined;
  }

  includes(item: Item): boolean {
    const { picked } = this;
    return picked === undefined || (typeof picked === "number" ? item.group === picked : item[picked] === true);
  }

  pick(picked: Picked, sought?: string): void {
    this.picked = picked;
    this.sought = sought;
    const [group, flag] = typeof picked === "number" ? [this.work.groups[picked].name] : [undefined, picked];
    Object.assign(this.last, { group, flag, sought });
    for (const listener of this.listeners) listener();
  }

  restore(): void {
    const { group, flag, sought } = this.last;
    const at = this.work.groups.findIndex(({ name }) => name === group);
    this.isRestoring = true;
    this.pick(at >= 0 ? at : this.flags.find((each) => each === flag), sought);
    this.isRestoring = false;
  }

  /** A click on an item picks out its group. With the planner's page, a second item of that group keeps it picked. */
  choose(item: Item | undefined): void {
    if (item && this.onChoose) {
      this.onChoose(item);
      this.pick(item.group);
    } else this.toggle(item?.group);
  }

  toggle(picked: Picked): void {
    this.pick(picked === this.picked ? undefined : picked);
  }

  onChange(listener: () => void): void {
    this.listeners.push(listener);
  }

  detailsOf({ name, group, details }: Item): Details {
    const { groups, groupNoun, fields } = this.work;
    const owner = group === undefined ? "unassigned" : groups[group].name;
    const title = groupNoun === "job" ? `${owner} · ${name}` : `${name} · ${owner}`;
    return { title, lines: details.map((value, at) => [fields[at], value]) };
  }
}
