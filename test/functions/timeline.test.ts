import { expect, it } from "vitest";
import { withImprovements, withSegmentEnd } from "../../functions/relay/timeline.ts";

const point = (seconds, soft = seconds) => ({ seconds, score: { hard: 0, soft }, segment: 0 });

it("takes only improvements, in order of time, however often they are reported", () => {
  const history = withImprovements([point(1), point(5)], [point(6, 4), point(3, 7)]);
  expect(history).toEqual([point(1), point(5), point(5, 7)]);
  expect(withImprovements(history, [point(3, 7)])).toEqual(history);
});

it("thins a long history evenly, and keeps its ends", () => {
  const seconds = withImprovements(
    [],
    Array.from({ length: 2000 }, (_, at) => point(at)),
  ).map((kept) => kept.seconds);
  expect([seconds.length, seconds[0], seconds.at(-1)]).toEqual([200, 0, 1999]);
  expect(Math.max(...seconds.slice(1).map((second, at) => second - seconds[at]))).toBeLessThan(30);
});

it("keeps each segment's end once, and no more than 200", () => {
  const reported = Array.from({ length: 2000 }, (_, at) => ({ segment: Math.floor(at / 2), seconds: at }));
  const ends = reported.reduce(withSegmentEnd, []);
  expect([ends.length, ends[0], ends.at(-1)]).toEqual([200, reported[0], reported[1998]]);
});
