import type { Item, Work } from "../report.ts";
import type { Details } from "./chart.ts";

const FLAGS = ["unassigned", "late", "critical"] as const;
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

  constructor(readonly work: Work) {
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
    for (const listener of this.listeners) listener();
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
