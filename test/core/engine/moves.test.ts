import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Search } from "../../../core/engine/search/search.ts";
import { buildSelector } from "../../../core/engine/solver/build-selector.ts";
import { Random } from "../../../core/engine/variables/random.ts";
import { solveWhole } from "./running.ts";
import { makespanOf, SELECTOR_CASES } from "./toy-models.ts";

function expectLookUpsAgree({ lists, variables }) {
  const places = new Array(lists.elementCount).fill("none");
  variables.read().lists.forEach((list, owner) => {
    list.forEach((element, position) => {
      places[element] = places[element] === "none" ? `${owner}@${position}` : "twice";
    });
  });
  expect(
    Array.from(lists.ownerOf, (owner, element) => (owner < 0 ? "none" : `${owner}@${lists.positionOf[element]}`)),
  ).toEqual(places);
  expect(lists.assignedCount).toBe(places.filter((place) => place !== "none").length);
}

function expectShadowsAgree({ fleet, stops }, lists) {
  const expected = stops.map(() => "");
  lists.forEach((list, van) => {
    list.forEach((stop, at) => {
      expected[stop] = [fleet[van].id, at, list[at - 1], list[at + 1]].join();
    });
  });
  expect(
    stops.map(({ van, position, previous, next }) => (van ? [van.id, position, previous?.id, next?.id].join() : "")),
  ).toEqual(expected);
  expect(fleet.map(({ route }) => route)).toEqual(lists);
}

describe.each(SELECTOR_CASES)("$name", ({ selector: config, create }) => {
  test("each move keeps every element in one list, scores as from scratch, and undoes cleanly", () => {
    let changes = 0;
    const property = fc.property(fc.nat(), (seed) => {
      const { model, solution } = create(seed);
      solveWhole(model, { seed, limits: { steps: 0 } });
      const search = new Search(model, new Random(seed), false);
      const { variables, director, ownership, lists, schedule } = model;
      for (let van = 0; van < variables.scalars.values.length; van++) variables.scalars.set(van, van % 3);
      search.commit();
      const selector = buildSelector(search, config, "selector");
      for (let draw = 0; draw < 30; draw++) {
        const before = variables.read();
        if (selector.next()?.apply(-Infinity)) {
          const after = variables.read();
          const score = { ...director.score() };
          changes += Number(JSON.stringify(after) !== JSON.stringify(before));
          expectLookUpsAgree(model);
          if (!model.allowsUnassigned) expect(lists.assignedCount).toBe(lists.elementCount);
          if (schedule === undefined) expectShadowsAgree(solution, after.lists);
          else expect(schedule.hasCycle ? Infinity : 0 - score.soft).toBe(makespanOf(solution, after.lists));
          if (draw % 5 === 0) director.assertScore();
          if (draw % 2 === 0 && !schedule?.hasCycle && ownership.permitsChanges(lists)) {
            search.commit();
            continue;
          }
        }
        variables.rollback();
        expect(variables.read()).toEqual(before);
        expect(director.score()).toEqual(search.current);
      }
      expectLookUpsAgree(model);
    });
    fc.assert(property, { seed: 1, numRuns: 5 });
    expect(changes).toBeGreaterThan(5);
  });

  test("a search that takes whatever it may never moves a fixed or frozen element, nor closes a cycle", () => {
    const { model, solution } = create(3);
    const phases = [
      {
        type: "local_search",
        move_selector: config,
        acceptor: { type: "tabu_search" },
        forager: { type: "accepted_count" },
      },
    ];
    const { current } = solveWhole(model, { seed: 1, limits: { steps: 60 }, config: { phases } }).snapshot().durable;
    const strays = current.lists.flatMap((list, owner) =>
      list.filter((element) => !model.ownership.allows(element, owner)),
    );
    expect(strays).toEqual([]);
    if (model.schedule === undefined) expect(current.lists[0][0]).toBe(0);
    else expect(makespanOf(solution, current.lists)).toBeLessThan(Infinity);
  });
});
