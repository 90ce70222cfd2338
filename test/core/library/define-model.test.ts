import { defineModel, explain, forEach, HookError, InputError, solve } from "baton-solver";
import { expect, test, vi } from "vitest";
import { z } from "zod";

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

const standard = (result) => ({ "~standard": { version: 1, vendor: "other", validate: () => result } });
const issues = [{ message: "too wide", path: ["books", { key: 0 }, "width"] }];

test("any Standard Schema can read a problem", () => {
  const problem = shelving({ read: standard({ value: library() }) }).open({});
  expect(explain(problem).score).toEqual({ hard: -1, soft: -10 });
});

test("a solve builds one model, for the search and for the plan", async () => {
  const constraints = vi.fn(() => []);
  const { plan } = await solve(shelving({ constraints, allowsUnassigned: false }).open(library()), { steps: 5 });
  expect([plan.unassigned, constraints.mock.calls.length]).toEqual([[], 1]);
});

test("a plan of the model can be started from", async () => {
  const { plan } = await solve(shelving().open(library()), { steps: 500 });
  const problem = shelving().open(library(), { from: JSON.parse(JSON.stringify(plan)) });
  expect([problem.describe(problem.createModel().start), problem.warnings]).toEqual([plan, []]);
});

test("what no longer fits the problem is left out of a starting plan, with a warning", () => {
  const lists = [
    { owner: "low", elements: ["sold", "comic", "bible"] },
    { owner: "attic", elements: ["atlas"] },
  ];
  const from = { lists, values: [{ id: "low", value: "green" }] };
  const problem = shelving({ elementOwnerFn: (_, book) => (book === 1 ? 0 : undefined) }).open(library(), { from });
  expect(problem.createModel().start).toEqual({ lists: [[], [2]], values: [0, 0] });
  expect(problem.warnings).toEqual([
    'from: left out, as the problem has no place for them: "sold" with "low", "bible" with "low", ' +
      'the list of "attic", the value of "low"',
  ]);
});

test.each([
  [{ routes: [] }, "from: lists: is required"],
  [{ lists: [{ owner: "top", elements: ["atlas", "atlas"] }] }, 'from: lists[0]: "atlas" is listed twice'],
  [{ formatVersion: 2, lists: [] }, "needs a newer Baton"],
])("the starting plan %j is refused", (from, message) => {
  expect(() => shelving().open(library(), { from })).toThrow(message);
});

test.each([
  ["a schema", schema, 'The shelving problem: books[0].width (id "atlas"): expected a number, found "wide"'],
  ["a function that parses", (json) => schema.parse(json), "The shelving problem: books[0].width: Invalid input"],
  ["a function that throws", (json) => json.rooms.length, "The shelving problem: Cannot read properties of undefined"],
  ["another library's schema", standard({ issues }), "The shelving problem: books[0].width: too wide"],
  ["a schema that is a function too", Object.assign(() => library(), standard({ issues })), "too wide"],
  [
    "an asynchronous schema",
    { "~standard": { validate: async () => JSON.parse("{") } },
    "`read` must not be asynchronous",
  ],
  ["a function that gives nothing", () => {}, "The shelving problem: `read` gave no solution"],
])("bad input to %s is an InputError", (_, read, message) => {
  const open = () => shelving({ read }).open({ ...library(), books: [{ id: "atlas", width: "wide" }] });
  expect(open).toThrow(InputError);
  expect(open).toThrow(message);
});

test.each([
  [{ name: "routing" }, 'The name "routing" belongs to a stock model'],
  [{ read: undefined }, "The model shelving needs `read`"],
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
