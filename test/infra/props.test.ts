import { Duration, Lazy } from "aws-cdk-lib";
import { expect, test } from "vitest";
import { settingsFrom } from "../../infra/props.ts";

test("the longest segment leaves its hand-over inside Lambda's longest timeout", () => {
  const props = {
    segmentTime: Duration.minutes(14),
    maxSolveTime: Duration.days(1),
    memorySize: 3008,
    concurrency: 80,
  };
  expect(settingsFrom(props)).toEqual({
    segmentSeconds: 840,
    timeoutSeconds: 900,
    maxSolveSeconds: 86_400,
    memoryMb: 3008,
    concurrency: 80,
    maxJobDollars: 434,
    maxDailyDollars: 813,
    models: [],
    osrm: {},
  });
});

test("an OSRM server's URL may be known only once the stack is deployed", () => {
  const url = Lazy.string({ produce: () => "http://127.0.0.1:5000" });
  expect(settingsFrom({ osrm: url }).osrm).toEqual({ default: url });
});

test.each([
  [{ segmentTime: Duration.minutes(15) }, "segmentTime in seconds must be a whole number from 1 to 840, not 900"],
  [{ segmentTime: Duration.millis(1500) }, "segmentTime in seconds must be a whole number from 1 to 840, not 1.5"],
  [{ maxSolveTime: Duration.seconds(0) }, "maxSolveTime in seconds must be a whole number from 1"],
  [{ concurrency: 1 }, "concurrency must be a whole number from 2 to 1000, not 1"],
  [{ concurrency: Number.NaN }, "concurrency must be a whole number from 2 to 1000, not NaN"],
  [{ maxJobDollars: 0 }, "maxJobDollars must be above 0, not 0"],
  [{ maxDailyDollars: Number.NaN }, "maxDailyDollars must be above 0, not NaN"],
  [{ retention: Duration.hours(36) }, "retention in days must be a whole number from 1 to 36500, not 1.5"],
  [{ retention: Duration.days(2), maxSolveTime: Duration.days(3) }, "retention in days must be a whole number from 3"],
  [{ osrm: { car: "127.0.0.1:5000" } }, 'osrm: "car": expected an http or https URL'],
  [{ memorySize: 20_000 }, "memorySize must be a whole number from 256 to 10240, not 20000"],
  [{ models: ["package.json", "no-such-model.ts"] }, /models\[1\] must be a file.*no-such-model\.ts/],
])("bad props %# are refused by name", (props, message) => {
  expect(() => settingsFrom(props)).toThrow(message);
});
