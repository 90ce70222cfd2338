import { expect, it } from "vitest";
import { extend } from "../../functions/relay/transitions.ts";

const point = (seconds, soft = seconds) => ({ seconds, score: { hard: 0, soft }, segment: 0 });

it("takes only improvements, in order of time, however often they are reported", () => {
  const history = extend([point(1), point(5)], [point(6, 4), point(3, 7)]);
  expect(history).toEqual([point(1), point(5), point(5, 7)]);
  expect(extend(history, [point(3, 7)])).toEqual(history);
});

it("thins a long history evenly, and keeps its ends", () => {
  const seconds = extend(
    [],
    Array.from({ length: 2000 }, (_, at) => point(at)),
  ).map((kept) => kept.seconds);
  expect([seconds.length, seconds[0], seconds.at(-1)]).toEqual([200, 0, 1999]);
  expect(Math.max(...seconds.slice(1).map((second, at) => second - seconds[at]))).toBeLessThan(30);
});
