import fc from "fast-check";
import { expect, it } from "vitest";
import { duration, parseMoment, writeWallTime } from "../../../core/input/times.ts";

it("reads and writes an instant as JavaScript's Date does", () => {
  const dates = fc.date({ min: new Date("0001-01-01"), max: new Date("9999-01-01"), noInvalidDate: true });
  const property = fc.property(dates, fc.constantFrom("Z", "+05:45", "-00:30", "-11:00"), (date, suffix) => {
    const wallTime = date.toISOString().slice(0, -1);
    expect(parseMoment(wallTime + suffix).seconds).toBeCloseTo(Date.parse(wallTime + suffix) / 1000, 3);
    expect(writeWallTime(date.getTime() / 1000, "a date and time with no offset", true)).toBe(wallTime);
  });
  fc.assert(property, { seed: 1 });
});

it.each(["2027-02-30T08:00", "2027-03-24T24:01", "2027-03-24T08:00:60", "2027-03-24", "2027-W12-3T08:00"])(
  "does not take %s for a time",
  (text) => expect(parseMoment(text)).toBeUndefined(),
);

it.each([
  ["P1DT2H3M4.57S", 93_784.57],
  ["PT1.5H", 5400],
  ["PT0S", 0],
  ...["P1M", "P1Y", "PT", "P1DT", "-PT1H", "PT1H-5M", "P99999999999999999999D"].map((text) => [text, undefined]),
])("reads the duration %s as %s", (text, seconds) => expect(duration.safeParse(text).data).toBe(seconds));
