/** Ways to write a name in little room that still tell it from the others. "ord…" among orders would not. */
export class ShortNames {
  private readonly names: string[];
  private readonly endings = new Map<string, number>();
  /** For each name, how many of its first characters some other name has too. */
  private readonly shared = new Map<string, number>();

  constructor(names: Iterable<string>) {
    this.names = [...new Set(names)].sort();
    for (const [at, name] of this.names.entries()) {
      const ending = endingOf(name);
      this.endings.set(ending, (this.endings.get(ending) ?? 0) + 1);
      this.shared.set(name, Math.max(...[at - 1, at + 1].map((other) => sharedLength(name, this.names[other]))));
    }
  }

  /** The name, its last word, its beginning or nothing: the first of these that fits. */
  fit(name: string, room: number, widthOf: (text: string) => number): string {
    const width = widthOf(name);
    if (width <= room) return name;
    const ending = endingOf(name);
    if (/\d/.test(ending) && this.endings.get(ending) === 1 && widthOf(ending) <= room) return ending;
    const kept = Math.floor((name.length * room) / width) - 2;
    return kept >= 3 && kept > (this.shared.get(name) ?? 0) ? `${name.slice(0, kept)}…` : "";
  }
}

function endingOf(name: string): string {
  return name.split(/[\s_/#-]/).at(-1) ?? "";
}

function sharedLength(name: string, other = ""): number {
  let length = 0;
  while (length < name.length && name[length] === other[length]) length++;
  return length;
}
