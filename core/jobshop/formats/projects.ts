import { InputError } from "../../input/input-error.ts";
import { checkLimit } from "../../input/limits.ts";
import { type Line, linesOf } from "../../input/lines.ts";
import { sum } from "../../input/numbers.ts";
import { readShopJson } from "../problem/from-json.ts";
import type { ShopInput } from "../problem/input.ts";
import { type Cell, Cells, SEVERAL } from "./shop-rows.ts";

/** A task of a project. Tasks are numbered from 1. */
interface Activity {
  duration: Cell;
  requests: Cell[];
  successors: Cell[];
}

const SECTIONS = {
  project: "PROJECT INFORMATION",
  precedences: "PRECEDENCE RELATIONS",
  requests: "REQUESTS/DURATIONS",
  capacities: "RESOURCEAVAILABILITIES",
};

export function isPsplib(text: string): boolean {
  return /^[ \t]*(?:PRECEDENCE RELATIONS|REQUESTS\/DURATIONS|jobs +\(incl\. supersource\/sink *\))[ \t]*(?::[ \t\d]*)?$/im.test(
    text,
  );
}

/** PSPLIB's single-mode format: a few counts, and then sections with a row for each activity. */
export function readPsplib(text: string, name: string): ShopInput {
  const { counts, sections } = splitPsplib(text, name);
  const countOf = (key: string, otherwise?: number): number => {
    const line = counts.get(key);
    if (line) return line.whole(line.toNumber(/:\s*(\S*)/.exec(line.text)?.[1] ?? ""), `the number after "${key}"`);
    if (otherwise === undefined) throw new InputError(`${name}: the line that begins with "${key}" is missing`);
    return otherwise;
  };
  const rowsOf = (title: string, wanted: number): Line[] => {
    const [heading, ...rows] = sections.get(title) ?? [];
    if (!heading) throw new InputError(`${name}: the section ${title} is missing`);
    if (rows.length !== wanted)
      heading.fail(`${title} needs ${wanted} ${wanted === 1 ? "row" : "rows"}, found ${rows.length}`);
    return rows;
  };
  const cellsIn = (line: Line, wanted?: number): Cell[] => {
    const cells = line.numbers().map((value) => ({ value, line }));
    if (wanted !== undefined && cells.length !== wanted) line.fail(`expected ${wanted} numbers, found ${cells.length}`);
    return cells;
  };

  if (countOf("projects", 1) !== 1) counts.get("projects")?.fail("only files of one project are supported");
  const [count, renewable] = [countOf("jobs"), countOf("renewable")];
  const width = renewable + countOf("nonrenewable", 0) + countOf("doubly", 0);
  checkLimit(name, count, "operations");
  checkLimit(name, width, "resources");
  const successors = rowsOf(SECTIONS.precedences, count).map((line, at) => {
    const [number, modes, length, ...rest] = cellsIn(line);
    if (number.value !== at + 1) line.fail(`expected the row of activity ${at + 1}, found ${number.value}`);
    if (!length) line.fail("expected an activity, its number of modes and its number of successors");
    if (modes.value !== 1)
      line.fail(`activity ${at + 1} has ${modes.value} modes; only single-mode files (.sm) are supported`);
    if (length.value !== rest.length)
      line.fail(`the row promises ${length.value} successors, but ${rest.length} follow`);
    return rest;
  });
  const activities = rowsOf(SECTIONS.requests, count).map((line, at): Activity => {
    const [number, mode, duration, ...requests] = cellsIn(line, 3 + width);
    if (number.value !== at + 1 || mode.value !== 1) line.fail(`expected the row of activity ${at + 1}, in mode 1`);
    return { duration, requests, successors: successors[at] };
  });
  const capacities = width > 0 ? cellsIn(rowsOf(SECTIONS.capacities, 1)[0], width) : [];
  // With one mode, what the project uses up is the same in every schedule.
  for (const [at, { line, value }] of [...capacities.entries()].slice(renewable)) {
    const used = sum(activities, ({ requests }) => requests[at].line.notNegative(requests[at].value, "a request"));
    if (used > value)
      line.fail(
        `the activities use up ${used} of the non-renewable resource in column ${at + 1}, which has only ${value}`,
      );
  }
  const project = sections.has(SECTIONS.project) ? cellsIn(rowsOf(SECTIONS.project, 1)[0], 6) : undefined;
  const release = project?.[2].line.notNegative(project[2].value, "the release date");
  return createProject(name, capacities.slice(0, renewable), activities, release || undefined);
}

/** The lines such as `horizon : 158` by their first word, and each section's heading and rows. */
function splitPsplib(text: string, name: string): { counts: Map<string, Line>; sections: Map<string, Line[]> } {
  const [counts, sections] = [new Map<string, Line>(), new Map<string, Line[]>()];
  const letters = (words: string): string => words.toUpperCase().replace(/[\s:]/g, "");
  let section: Line[] | undefined;
  for (const line of linesOf(text, name)) {
    const title = line.isRow ? undefined : Object.values(SECTIONS).find((each) => letters(each) === letters(line.text));
    const key = /^[-\s]*([a-z]+)[^:]*:/i.exec(line.text)?.[1].toLowerCase();
    if (title) {
      if (sections.has(title)) line.fail(SEVERAL);
      section = [line];
      sections.set(title, section);
    } else if (line.isRow)
      checkLimit(line.place, (section ?? line.fail("a row stands before any section")).push(line) - 1, "operations");
    else if (key && !counts.has(key)) counts.set(key, line);
  }
  return { counts, sections };
}

/** Whether a file's first rows of numbers are a header, the capacities and a first activity of no length. */
export function looksLikePatterson([header, ...rows]: string[][]): boolean {
  const width = Number(header[1]);
  const [capacities, first = []] = width === 0 ? [[], ...rows] : rows;
  return (
    header.length === 2 &&
    capacities?.length === width &&
    first.length > width + 1 &&
    first.slice(0, width + 1).every((word) => word === "0")
  );
}

/**
 * Patterson's format: the numbers of activities and resources, and the capacities. Then for each activity its duration,
 * its requests, a count of successors and those, on as many lines as it likes.
 */
export function readPatterson(text: string, name: string): ShopInput {
  const lines = linesOf(text, name);
  let header: Line = lines.next().value;
  while (!header.isRow) header = lines.next().value;
  const sizes = header.numbers();
  if (sizes.length !== 2) header.fail("expected two numbers: the activities and the resources");
  const [count, width] = [
    header.whole(sizes[0], "the number of activities"),
    header.whole(sizes[1], "the number of resources"),
  ];
  checkLimit(header.place, count, "operations");
  checkLimit(header.place, width, "resources");
  checkLimit(header.place, count * width, "needs of a resource");
  const cells = new Cells(lines, header);
  const take = (length: number, wanted: string): Cell[] => Array.from({ length }, () => cells.next(wanted));
  // Without this, one wrong count would shift all that follows into other activities.
  const endLine = (what: string): void => {
    if (!cells.isAtLineEnd) cells.line.fail(`numbers are left over after ${what}`);
  };
  const capacities = take(width, `the end of the ${width} capacities`);
  endLine(`the ${width} capacities`);
  let arcCount = 0;
  const activities = Array.from({ length: count }, (_, at): Activity => {
    const wanted = `the end of activity ${at + 1}, though the header promises ${count}`;
    const [duration, ...requests] = take(1 + width, wanted);
    const { line, value } = cells.next(wanted);
    arcCount += line.whole(value, `the number of successors of activity ${at + 1}`, 0, count);
    checkLimit(line.place, arcCount, "precedences");
    const successors = take(value, wanted);
    endLine(`the ${value} successors of activity ${at + 1}`);
    return { duration, requests, successors };
  });
  for (const line of lines)
    if (line.isRow) line.fail(line.numbers().length === 2 ? SEVERAL : `the header promises only ${count} activities`);
  return createProject(name, capacities, activities);
}

/** One job, whose operations occupy no machine. */
function createProject(name: string, capacities: Cell[], activities: Activity[], release?: number): ShopInput {
  const resources = capacities.map(({ line, value }, at) => ({
    id: `R${at + 1}`,
    capacity: line.notNegative(value, "a capacity"),
  }));
  const operations = activities.map(({ duration, requests }, at) => {
    const needs = resources.map(({ id, capacity }, resource) => {
      const { line, value } = requests[resource];
      // Work of no length holds nothing.
      if (line.notNegative(value, "a request") <= capacity || duration.value === 0)
        return [id, duration.value && value];
      return line.fail(`activity ${at + 1} needs ${value} of the resource ${id}, whose capacity is ${capacity}`);
    });
    const length = duration.line.notNegative(duration.value, "a duration");
    return { id: at + 1, duration: length, needs: Object.fromEntries(needs), after: [] as number[] };
  });
  for (const [at, { successors }] of activities.entries())
    for (const { line, value } of successors)
      operations[line.whole(value, "a successor", 1, operations.length) - 1].after.push(at + 1);
  const jobs = operations.length > 0 ? [{ id: "project", release, operations }] : [];
  return readShopJson({ resources, jobs }, name);
}
