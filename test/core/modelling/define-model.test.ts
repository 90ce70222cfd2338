import { defineModel, explain, forEach, HookError, InputError, solve, z } from "baton-solver";
import { expect, test } from "vitest";

const schema = z.strictObject({
  shelves: z.array(z.strictObject({ id: z.string(), books: z.array(z.int()).optional() })),
  books: z.array(z.strictObject({ id: z.string(), width: z.number() })),
  colours: z.array(z.strictObject({ id: z.string() })),
});
const library = () => ({
  shelves: [{ id: "top", books: [2, 0] }, { id: "low" }],
  books: [
    { id: "atlas", width: 5 },
    { id: "bible", width: 4 },
    { id: "comic", width: 1 },
  ],
  colours: [{ id: "red" }, { id: "blue" }],
});
const shelving = (changes = {}) =>
  defineModel({
    name: "shelving",
    read: schema,
    owners: "shelves",
    elements: "books",
    list: "books",
    allowsUnassigned: true,
    shadows: { inverse: "shelf", next: "next", previous: "previous", aggregates: { used: (_, book) => book.width } },
    scalar: { entities: "shelves", field: "colour", range: ({ colours }) => colours },
    constraints: ({ shelves, books }) => [
      forEach(shelves)
        .penalize("hard", ({ used }) => Math.max(0, used - 5))
        .named("overfull"),
      forEach(books)
        .filter(({ shelf }) => shelf?.colour.id !== "blue")
        .penalize("soft", ({ width }) => width)
        .named("not on blue"),
    ],
    ...changes,
  });

test("a plan gives ids, scalar values and the score by constraint", () => {
  expect(
    shelving()
      .open(library())
      .describe({ lists: [[2, 0], []], values: [1, 0] }),
  ).toEqual({
    model: "shelving",
    feasible: false,
    score: { hard: -1, soft: -4 },
    lists: [
      { owner: "top", elements: ["comic", "atlas"] },
      { owner: "low", elements: [] },
    ],
    unassigned: ["bible"],
    values: [
      { id: "top", value: "blue" },
      { id: "low", value: "red" },
    ],
    constraints: [
      {
        name: "overfull",
        score: { hard: -1, soft: 0 },
        matchCount: 1,
        matches: [{ items: ["top"], score: { hard: -1, soft: 0 } }],
      },
      {
        name: "not on blue",
        score: { hard: 0, soft: -4 },
        matchCount: 1,
        matches: [{ items: ["bible"], score: { hard: 0, soft: -4 } }],
      },
    ],
  });
});

test("a plan lists the worst matches, and explain lists all those of the starting plan", () => {
  const books = Array.from({ length: 30 }, (_, at) => ({ id: `book ${at}`, width: at + 1 }));
  const problem = shelving().open({ ...library(), books, shelves: [{ id: "top", books: [6] }] });
  const { matches, matchCount } = problem.describe({ lists: [[]], values: [0] }).constraints[1];
  expect([matchCount, matches.length, matches[0].items]).toEqual([30, 20, ["book 29"]]);
  const { score, constraints } = explain(problem);
  expect([score, constraints[1].matches.length]).toEqual([{ hard: -2, soft: -465 }, 30]);
});

test("describe may hand out objects whose shadows point at each other", () => {
  const problem = shelving({ describe: ({ books }) => ({ first: books[2] }) }).open(library());
  const { first } = problem.describe({ lists: [[2, 0], []], values: [0, 0] });
  expect(first).toEqual({ id: "comic", width: 1, shelf: "top", next: "atlas" });
});

test.each([
  ["throws", () => JSON.parse("{")],
  ["gives a list", () => []],
  ["gives nothing", () => {}],
])("a describe that %s is blamed", (_, describe) => {
  const run = () =>
    shelving({ describe })
      .open(library())
      .describe({ lists: [[], []], values: [0, 0] });
  expect(run).toThrow(HookError);
  expect(run).toThrow("The hook describe failed");
});

test("a solve leaves the input alone, so that the next one starts from the same plan", async () => {
  const input = library();
  const problem = shelving({ read: (json) => json }).open(input);
  const before = explain(problem);
  const { score, plan } = await solve(problem, { steps: 500 });
  expect([score, plan.score, plan.unassigned]).toEqual([{ hard: 0, soft: 0 }, score, []]);
  expect([input, explain(problem)]).toEqual([library(), before]);
});

test.each([
  ["a schema", schema, 'The shelving problem: books[0].width (id "atlas"): expected a number, found "wide"'],
  ["a function that parses", (json) => schema.parse(json), "The shelving problem: books[0].width: Invalid input"],
  ["a function that throws", (json) => json.rooms.length, "The shelving problem: Cannot read properties of undefined"],
  ["a function that gives nothing", () => {}, "The shelving problem: `read` gave no solution"],
])("bad input to %s is an InputError", (_, read, message) => {
  const open = () => shelving({ read }).open({ ...library(), books: [{ id: "atlas", width: "wide" }] });
  expect(open).toThrow(InputError);
  expect(open).toThrow(message);
});

test.each([
  [{ name: "routing" }, 'The name "routing" belongs to a stock model'],
  [{ name: "" }, "A model needs a name"],
  [{ list: undefined }, "The model shelving needs `list`, or the route hooks `get` and `set`"],
  [{ elementOwner: () => 0 }, 'The model shelving: unknown key "elementOwner"; did you mean "elementOwnerFn"?'],
])("the definition %o is refused", (changes, message) => {
  expect(() => shelving(changes)).toThrow(message);
});

test("a constraint without a name is refused", () => {
  const model = shelving({ constraints: ({ books }) => [forEach(books).penalize("soft")] });
  expect(() => explain(model.open(library()))).toThrow("The hook constraints failed: entry 0 is no constraint");
});

test("a cascading shadow that gives NaN is blamed", () => {
  const model = shelving({ shadows: { cascading: { offset: (_, book, previous) => previous?.offset + book.width } } });
  expect(() => explain(model.open(library()))).toThrow("shadows.cascading.offset failed: it gave NaN for comic");
});
