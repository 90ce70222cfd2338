import { expect, test } from "vitest";
import { segmentLength } from "../../functions/relay/segment-length.ts";

const settings = { segmentSeconds: 60, minExchangeSeconds: 1 };

test("chains that begin a segment at different moments end it together", () => {
  const ends = [100.5, 101, 103].map((now) => now + segmentLength(3, now, { chains: 4, seconds: 100 }, settings));
  expect(ends).toEqual([105, 105, 105]);
});

test("a chain that is just before a tick goes on to the next", () => {
  expect(segmentLength(3, 104.5, { chains: 4, seconds: 100 }, settings)).toBe(5.5);
});

test("one chain, or a job with a segment length of its own, heeds no tick; the first segment is short", () => {
  expect(segmentLength(3, 104.5, { chains: 1, seconds: 100 }, settings)).toBe(60);
  expect(segmentLength(3, 104.5, { chains: 4, segmentSeconds: 7 }, settings)).toBe(7);
  expect(segmentLength(0, 100.5, { chains: 4, seconds: 100 }, settings)).toBe(2);
});
