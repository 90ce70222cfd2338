import { remembering } from "../remembering.ts";
import { secondsIn } from "./times.ts";

/** The columns that one kind of table may have. */
export interface Layout {
  columns: readonly string[];
  /** Other headers for a column, in lower case and without spaces. */
  aliases?: Readonly<Record<string, string>>;
  /**
   * Further headers, spelt likewise and parted by spaces, by the column and any unit that they imply. These give way
   * to a column's own name, to an alias and to an earlier synonym, so adding one cannot make two columns clash.
   */
  synonyms?: Readonly<Record<string, string>>;
  /** What some cell must look like before a synonym is believed. Times and loads need a digit. */
  evidence?: Readonly<Record<string, RegExp>>;
  /** Those that hold times or durations. Their headers may give a unit. */
  timed?: readonly string[];
  /** Those that may repeat, once for each load dimension. The first sets the dimensions. */
  loads?: readonly string[];
  /** Those that hold two others in one cell. Only a mapping names them. */
  pairs?: Readonly<Record<string, readonly string[]>>;
  /** Those that every row needs, and a row of totals lacks. */
  keys?: readonly string[];
  /** Of a matrix: the column whose header gives the unit of all the others. */
  corner?: string;
  /** Where a key of the JSON problem is not named as its column is. */
  columnOfKey?: Readonly<Record<string, string>>;
}

export interface Column {
  index: number;
  header: string;
  /** Absent if the column is not used. */
  name?: string;
  /** The unit or load dimension that follows the name, in lower case. */
  suffix?: string;
  /** Which number of its cells it is, if they hold a pair. */
  part?: number;
  /** The user's mapping has decided what it is, or that it is nothing. */
  isMapped?: boolean;
  /** What it seems to be, where that is not certain. The lower rank goes first. */
  guess?: { name: string; suffix?: string; rank: number };
}

/** What the user says that a header means: a column's name with any unit, or "" to leave it out. */
export type Mapping = (header: string) => string | undefined;

/** Any number of columns may hold words for the reader of the plan. */
export const NOTE = "note";
/** Stands for both `earliest` and `latest`. */
export const WINDOW = "window";

const MOST_WORDS = 8;
/** Units that say nothing new of a column that is no time and no load. */
const IDLE_UNIT = /^(?:deg|degrees?|dd|wgs ?84|text|eur|usd|gbp|chf)$/;

type Meaning = NonNullable<Column["guess"]>;

const meaningsOf = remembering(({ columns, aliases = {}, synonyms = {} }: Layout) => {
  const own = [...columns.map((name) => [name.toLowerCase(), name]), ...Object.entries(aliases)];
  const certain = new Map(own.map(([header, name]): [string, Meaning] => [header, { name, rank: 0 }]));
  const likely = new Map(certain);
  for (const [meaning, headers] of Object.entries(synonyms)) {
    const [name, suffix] = meaning.split(" ");
    for (const header of headers.split(/\s+/)) {
      if (!likely.has(header)) likely.set(header, { name, suffix, rank: likely.size });
    }
  }
  return { certain, likely };
});

export function namesOf(layout: Layout): string[] {
  return [...new Set([...meaningsOf(layout).likely.values()].map(({ name }) => name))];
}

/** Matches headers to columns, whatever their case, spaces and punctuation. Guesses are left for `acceptGuesses`. */
export function matchColumns(headers: string[], layout: Layout, mapping?: Mapping): Column[] {
  const columns = headers.map((written, index): Column => {
    const header = written.trim();
    const target = mapping?.(header);
    const meaning = target ? meaningOfTarget(target, layout) : undefined;
    if (!meaning) return target === "" ? { index, header, isMapped: true } : matchHeader(index, header, layout);
    const unit = layout.timed?.includes(meaning.name) ? timeUnitIn(header) : undefined;
    return { index, header, name: meaning.name, suffix: meaning.suffix ?? unit, isMapped: true };
  });
  const mapped = columns.filter(({ isMapped }) => isMapped);
  return columns.map((column) =>
    column.isMapped || !mapped.some((other) => clash(column, other, layout))
      ? column
      : { index: column.index, header: column.header },
  );
}

/** Of the right side of a mapping, such as `service (min)`. */
export function meaningOfTarget(target: string, layout: Layout): Meaning | undefined {
  const letters = wordsOf(target)
    .join("")
    .replace(/^delivery/, "");
  const pair = Object.keys(layout.pairs ?? {}).find((name) => name.toLowerCase() === letters);
  if (pair) return { name: pair, rank: 0 };
  const meaning = lookUp(wordsOf(target), meaningsOf(layout).likely);
  const takesSuffix = meaning && (layout.timed?.includes(meaning.name) || layout.loads?.includes(meaning.name));
  return takesSuffix || !meaning?.suffix ? meaning : undefined;
}

function matchHeader(index: number, header: string, layout: Layout): Column {
  const { timed = [], loads = [] } = layout;
  const { certain, likely } = meaningsOf(layout);
  const [words, isBracketed] = [wordsOf(header), /[([]/.test(header)];
  const own = lookUp(words, certain);
  const guess = lookUp(words, likely);
  if (own) {
    const { name, suffix } = own;
    const isLoad = loads.includes(name) && (isBracketed || name === loads[0]);
    const isTimed = timed.includes(name) && (isBracketed || secondsIn(suffix ?? ""));
    // "service duration (min)" is better known as a whole than as "service" with a strange unit.
    const isBetterKnown = guess?.name === name && secondsIn(guess.suffix ?? "");
    if (!suffix || isLoad || isTimed) return { index, header, name, suffix: isBetterKnown ? guess.suffix : suffix };
  }
  if (!guess) return { index, header };
  const suffix = guess.suffix?.replace(/^in /, "");
  if (loads.includes(guess.name)) return { index, header, guess: { ...guess, suffix } };
  const isTimed = timed.includes(guess.name);
  if (suffix && !(isTimed ? isBracketed || secondsIn(suffix) : IDLE_UNIT.test(suffix))) return { index, header };
  return { index, header, guess: { ...guess, suffix: isTimed ? suffix : undefined } };
}

/** By the longest run of first words that is known. The rest is the suffix. */
function lookUp(words: string[], meanings: Map<string, Meaning>): Meaning | undefined {
  for (let count = Math.min(words.length, MOST_WORDS); count > 0; count--) {
    const meaning = meanings.get(words.slice(0, count).join(""));
    if (meaning) return { ...meaning, suffix: words.slice(count).join(" ") || meaning.suffix };
  }
  return undefined;
}

/** Whether two columns of one sheet would say the same thing. */
export function clash(a: Pick<Column, "name" | "suffix">, b: typeof a, { loads = [], pairs }: Layout): boolean {
  if (!a.name || !b.name || a.name === NOTE) return false;
  const [these, those] = [a.name, b.name].map((name) => pairs?.[name] ?? [name]);
  if (these.length + those.length > 2) return these.some((name) => those.includes(name));
  if (a.name !== b.name)
    return (
      [a, b].every(({ name }) => /^(?:window|earliest|latest)$/.test(name ?? "")) && [a.name, b.name].includes(WINDOW)
    );
  return !loads.includes(a.name) || a.suffix === b.suffix || !a.suffix || !b.suffix;
}

/** Takes a guess for true, unless another column of its sheet says the same. */
export function accept(column: Column, columns: readonly Column[], layout: Layout, suffix?: string): void {
  const meaning = { name: column.guess?.name, suffix };
  if (!columns.some((other) => clash(meaning, other, layout))) Object.assign(column, meaning);
}

export function guessesAmong(columns: readonly Column[]): (Column & { guess: Meaning })[] {
  const open = columns.filter((column): column is Column & { guess: Meaning } => !column.name && !!column.guess);
  return open.sort((a, b) => a.guess.rank - b.guess.rank);
}

export function timeUnitIn(header: string): string | undefined {
  return wordsOf(header).findLast((word, at) => secondsIn(word) && (word.length > 1 || at > 0));
}

export function wordsOf(header: string): string[] {
  const spaced = header.normalize("NFKC").replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2");
  return spaced.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
}
