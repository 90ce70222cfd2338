import { InputError } from "./input-error.ts";

const MAX_JSON_DEPTH = 64;

const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
const WORD = /true|false|null/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;
const QUOTE = 0x22;
const BACKSLASH = 0x5c;

/**
 * Finds what `JSON.parse` hides: the line and column of a fault, repeated keys, deep nesting and ids that a double
 * cannot hold. It builds no values, so a large matrix is still parsed natively.
 */
export class JsonSyntax {
  /** Where the whole numbers past 2^53 that name something (`id`, `vehicle`, `job`) begin and end. */
  readonly longIds: [start: number, end: number][] = [];
  private at = 0;

  constructor(
    private readonly text: string,
    private readonly name: string,
  ) {}

  check(): this {
    this.value(0);
    if (this.peek() !== undefined) this.expected("the end of the file");
    return this;
  }

  private value(depth: number, key?: string): void {
    const first = this.peek();
    const start = this.at;
    if (first === '"') this.string();
    else if (first === "{") this.object(depth + 1);
    else if (first === "[") this.items(depth + 1, "]", () => this.value(depth + 1));
    else if (!this.skip(NUMBER) && !this.skip(WORD)) this.expected("a value");
    else if (this.at - start > 15 && (key === "id" || key === "vehicle" || key === "job")) {
      const digits = this.text.slice(start, this.at);
      if (/^\d+$/.test(digits) && !Number.isSafeInteger(Number(digits))) this.longIds.push([start, this.at]);
    }
  }

  private object(depth: number): void {
    const keys = new Set<string>();
    this.items(depth, "}", () => {
      if (this.peek() !== '"') this.expected("a key in double quotes");
      const start = this.at;
      this.string();
      const quoted = this.text.slice(start, this.at);
      const key: string = quoted.includes("\\") ? JSON.parse(quoted) : quoted.slice(1, -1);
      if (keys.has(key)) this.fail(`the key ${quoted} appears twice in one object`, start);
      if (key === "__proto__") this.fail(`${quoted} cannot be a key`, start);
      keys.add(key);
      if (this.peek() !== ":") this.expected('":"');
      this.at++;
      this.value(depth, key);
    });
  }

  private items(depth: number, close: string, item: () => void): void {
    if (depth > MAX_JSON_DEPTH) this.fail(`nested more than ${MAX_JSON_DEPTH} levels deep`);
    this.at++;
    while (this.peek() !== close) {
      item();
      if (this.peek() === close) break;
      if (this.peek() !== ",") this.expected(`"," or "${close}"`);
      const comma = this.at++;
      if (this.peek() === close) this.fail(`JSON allows no comma before "${close}"`, comma);
    }
    this.at++;
  }

  private string(): void {
    const start = this.at++;
    for (let code = this.text.charCodeAt(this.at); code !== QUOTE; code = this.text.charCodeAt(this.at)) {
      if (code === BACKSLASH) {
        if (!this.skip(ESCAPE)) this.fail("a backslash in a string must be written twice");
      } else if (code >= 0x20) this.at++;
      else this.fail("this string is not closed, or holds a tab or a line break that is not escaped", start);
    }
    this.at++;
  }

  private skip(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    if (!pattern.test(this.text)) return false;
    this.at = pattern.lastIndex;
    return true;
  }

  /** The next character that is not white space. */
  private peek(): string | undefined {
    let next = this.text[this.at];
    while (next === " " || next === "\n" || next === "\t" || next === "\r") next = this.text[++this.at];
    return next;
  }

  private expected(wanted: string): never {
    const rest = this.text.slice(this.at, this.at + 20).split("\n")[0];
    if (/^\/[/*]/.test(rest)) this.fail("JSON allows no comments");
    if (/^[^\S ]/.test(rest))
      this.fail("JSON allows only ordinary spaces, and this is a no-break or other special one");
    this.fail(`expected ${wanted}, found ${rest ? JSON.stringify(rest) : "the end of the file"}`);
  }

  private fail(cause: string, at = this.at): never {
    let [line, lineStart] = [1, 0];
    for (let end = this.text.indexOf("\n"); end >= 0 && end < at; end = this.text.indexOf("\n", end + 1)) {
      [line, lineStart] = [line + 1, end + 1];
    }
    throw new InputError(`${this.name}: line ${line}, column ${at - lineStart + 1}: ${cause}`);
  }
}
