import { secondsIn } from "./times.ts";

/** The columns that one kind of table may have. */
export interface Layout {
  columns: readonly string[];
  /** Other headers for a column, in lower case and without spaces. */
  aliases?: Readonly<Record<string, string>>;
  /** Those that hold times or durations. Their headers may give a unit. */
  timed?: readonly string[];
  /** Those that may repeat, once for each load dimension. The first sets the dimensions. */
  loads?: readonly string[];
  /** Where a key of the JSON problem is not named as its column is. */
  columnOfKey?: Readonly<Record<string, string>>;
}

export interface Column {
  index: number;
  header: string;
  /** Absent if the layout does not know it. */
  name?: string;
  /** The unit or load dimension that follows the name, in lower case. */
  suffix?: string;
}

const MOST_WORDS = 8;

/** Matches headers to columns, whatever their case, spaces and punctuation. */
export function matchColumns(headers: string[], layout: Layout): Column[] {
  const { columns, aliases = {}, timed = [], loads = [] } = layout;
  const names = new Map([...columns.map((name) => [name.toLowerCase(), name] as const), ...Object.entries(aliases)]);
  const matches = headers.map((header, index): Column => {
    const words = wordsOf(header);
    for (let count = Math.min(words.length, MOST_WORDS); count > 0; count--) {
      const name = names.get(words.slice(0, count).join(""));
      if (name) return { index, header: header.trim(), name, suffix: words.slice(count).join(" ") || undefined };
    }
    return { index, header: header.trim() };
  });

  // "delivery kg" is a load beside "capacity kg", but "delivery address" is not.
  const dimensions = new Set(matches.filter(({ name }) => name === loads[0]).map(({ suffix }) => suffix));
  return matches.map((column) => {
    const { index, header, name = "", suffix } = column;
    if (suffix === undefined) return column;
    const isBracketed = /[([]/.test(header);
    const isLoad = loads.includes(name) && (isBracketed || dimensions.has(suffix));
    return isLoad || (timed.includes(name) && (isBracketed || secondsIn(suffix))) ? column : { index, header };
  });
}

function wordsOf(header: string): string[] {
  const spaced = header.normalize("NFKC").replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2");
  return spaced.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
}
