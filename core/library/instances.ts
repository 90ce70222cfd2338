import { listSome, quote, suggestion } from "../input/faults.ts";
import { InputError } from "../input/input-error.ts";
import { isAllNumbers, linesOf } from "../input/lines.ts";

interface Instance {
  name?: string;
  /** Where it begins in the file's text. */
  start: number;
}

/** What begins each instance in a collection of OR-Library, Taillard, VRPLIB and Solomon. */
const HEADINGS = [
  /^[ \t#]*instance[ \t]+(\S+)[ \t]*$/gim,
  /^[ \t]*(?:Nb|number) of jobs\b/gim,
  /^[ \t]*NAME[ \t]*:[ \t]*(\S+)/gim,
  /^[ \t]*(\S+)[ \t]*\n\s*?^[ \t]*VEHICLE[ \t]*$/gm,
];

/** The text of one instance, after as many empty lines as keep its lines' numbers. */
export function pickInstance(text: string, name: string, wanted: string): string {
  const instances = instancesIn(text);
  const named = instances.findIndex((instance) => instance.name?.toLowerCase() === wanted.toLowerCase());
  const at = named < 0 && /^\d+$/.test(wanted) ? Number(wanted) - 1 : named;
  if (!instances[at]) {
    const names = instances.flatMap((instance) => instance.name ?? []);
    const hint = suggestion(wanted, names) || `; the file holds ${describe(instances)}`;
    throw new InputError(`${name}: there is no instance ${quote(wanted)}${hint}`);
  }
  const { start } = instances[at];
  // OR-Library rules its instances off with plus signs.
  const own = text.slice(start, instances[at + 1]?.start).replace(/^[ \t]*\+{3}.*/gm, "");
  return text.slice(0, start).replace(/[^\n]+/g, "") + own;
}

/** For a file that could not be read as one instance. */
export function refuseSeveral(text: string, name: string): void {
  const instances = instancesIn(text);
  if (instances.length < 2) return;
  const second = text.slice(0, instances[1].start).split("\n").length;
  const cure = `the file holds ${describe(instances)}; choose one, as in --instance ${instances[0].name ?? 1}`;
  throw new InputError(`${name}: line ${second}: a second instance begins here: ${cure}`);
}

function describe(instances: Instance[]): string {
  const names = instances.flatMap(({ name }) => (name ? quote(name) : []));
  return `${instances.length}${names.length > 0 ? ` (${listSome(names)})` : ""}`;
}

function instancesIn(text: string): Instance[] {
  const kinds = HEADINGS.map((heading) =>
    Array.from(text.matchAll(heading), ({ 1: name, index: start }): Instance => ({ name, start })),
  );
  kinds.push(bareShopsIn(text));
  return kinds.find(({ length }) => length > 1) ?? [{ name: kinds.flat()[0]?.name, start: 0 }];
}

/** Shops that simply follow one another, each a header and a line for each job. */
function bareShopsIn(text: string): Instance[] {
  const shops: Instance[] = [];
  let jobsLeft = 0;
  for (const line of linesOf(text, "")) {
    if (line.text.includes("_SECTION")) return [];
    if (!isAllNumbers(line)) continue;
    if (jobsLeft > 0) jobsLeft--;
    else {
      if (!/^[1-9]\d*\s+\d+(?:\s+\S+)?$/.test(line.text)) return [];
      jobsLeft = Number.parseInt(line.text, 10);
      shops.push({ start: text.lastIndexOf("\n", line.end - 2) + 1 });
    }
  }
  return jobsLeft === 0 ? shops : [];
}
