import { quote } from "./faults.ts";
import { LARGEST_NUMBER } from "./fields.ts";
import { InputError } from "./input-error.ts";

const NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;

/** A line of a benchmark file that holds more than white space or a comment. */
export class Line {
  constructor(
    readonly file: string,
    readonly number: number,
    readonly text: string,
    /** Where the next line begins in the text that this one was cut from. */
    readonly end: number,
  ) {}

  get place(): string {
    return `${this.file}: line ${this.number}`;
  }

  /** Whether it begins with a number, as a row of data does and a title or a keyword does not. */
  get isRow(): boolean {
    return /^[+-]?\.?\d/.test(this.text);
  }

  fail(cause: string): never {
    throw new InputError(`${this.place}: ${cause}`);
  }

  toNumber(word: string): number {
    if (!NUMBER.test(word)) {
      this.fail(`expected a number, found ${quote(word)}${/\d,\d/.test(word) ? "; write it without a comma" : ""}`);
    }
    const value = Number(word);
    return Math.abs(value) <= LARGEST_NUMBER ? value : this.fail(`${quote(word)} is too large`);
  }

  /** One at a time, since a whole matrix may stand on one line. */
  forEachWord(use: (word: string) => void): void {
    const words = /\S+/g;
    for (let match = words.exec(this.text); match; match = words.exec(this.text)) use(match[0]);
  }

  numbers(): number[] {
    const values: number[] = [];
    this.forEachWord((word) => values.push(this.toNumber(word)));
    return values;
  }

  whole(value: number, what: string, least = 0, most = Infinity): number {
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    this.fail(`${what} must be a whole number from ${least}${most < Infinity ? ` to ${most}` : ""}, found ${value}`);
  }

  notNegative(value: number, what: string): number {
    return value >= 0 ? value : this.fail(`${what} cannot be negative, found ${value}`);
  }
}

/** The lines of a text, trimmed and read on demand, without empty ones and those that begin with `#`. */
export function* linesOf(text: string, file: string, firstNumber = 1): Generator<Line> {
  for (let start = 0, number = firstNumber; start < text.length; number++) {
    const end = text.indexOf("\n", start) + 1 || text.length;
    const content = text.slice(start, end).trim();
    if (content && !content.startsWith("#")) yield new Line(file, number, content, end);
    start = end;
  }
}

/** Whether a line holds nothing but numbers, unlike a title such as "10x10 shop". */
export function isAllNumbers({ text }: Line): boolean {
  return /^[\d\s.eE+-]+$/.test(text) && /\d/.test(text);
}
