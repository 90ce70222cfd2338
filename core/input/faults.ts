import { distance } from "fastest-levenshtein";
import { InputError } from "./input-error.ts";

const SHOWN_FAULTS = 10;
const SHOWN_CHARACTERS = 60;

export interface Fault {
  place: string;
  cause: string;
}

/** Gathers what is wrong with a file, so that its author hears of several faults at once. */
export class Faults {
  private readonly shown: Fault[] = [];
  private count = 0;

  constructor(readonly name: string) {}

  get full(): boolean {
    return this.count >= SHOWN_FAULTS;
  }

  /** Those that are shown, and a last one for how many more there are. */
  get listed(): Fault[] {
    const more = this.count - this.shown.length;
    return more > 0 ? [...this.shown, { place: "", cause: `and ${more} more` }] : this.shown;
  }

  add(place: string, cause: string): void {
    if (!this.full) this.shown.push({ place, cause });
    this.count++;
  }

  /** For a file that was turned into another form to be judged: `locate` leads back to what its author wrote. */
  relocate(locate: (fault: Fault) => Fault): void {
    for (const fault of this.shown) if (fault.place) Object.assign(fault, locate(fault));
  }

  toError(): InputError {
    const lines = this.listed.map(({ place, cause }) => (place ? `${place}: ${cause}` : cause));
    if (this.count === 1) return new FaultsError(`${this.name}: ${lines[0]}`, this);
    return new FaultsError([`${this.name} has ${this.count} errors:`, ...lines].join("\n  "), this);
  }

  throwIfAny(): void {
    if (this.count > 0) throw this.toError();
  }
}

export class FaultsError extends InputError {
  constructor(
    message: string,
    readonly faults: Faults,
  ) {
    super(message);
  }
}

/** A user's text, safe to print and of bounded length. */
export function quote(text: string): string {
  return JSON.stringify(text.length > SHOWN_CHARACTERS ? `${text.slice(0, SHOWN_CHARACTERS)}...` : text);
}

/** `; did you mean "x"?` when one of `known` is close to `word`, otherwise nothing. */
export function suggestion(word: string, known: Iterable<string>): string {
  const plain = (text: string): string =>
    text
      .slice(0, SHOWN_CHARACTERS)
      .toLowerCase()
      .replace(/[\s_-]/g, "");
  const given = plain(word);
  let best = { key: "", edits: Math.floor(given.length / 3) + 1 };
  for (const key of known) {
    const edits = distance(given, plain(key));
    if (edits < best.edits) best = { key, edits };
  }
  return best.key ? `; did you mean ${quote(best.key)}?` : "";
}

/** The first few names, and how many more there are. */
export function listSome(names: readonly string[], separator = ", "): string {
  const more = names.length > SHOWN_FAULTS ? ` and ${names.length - SHOWN_FAULTS} more` : "";
  return names.slice(0, SHOWN_FAULTS).join(separator) + more;
}
