import { expect, test } from "vitest";
import { copyGuideFiles, misquotedIn } from "./guide.ts";

const { follow, read } = await copyGuideFiles();

test("the guide to a week does what it says", async () => {
  const results = await follow("week", (line) => line.replace(/--output (\w+)\.html/, "$& --output $1.json"));
  expect(results.map(({ code }) => code)).toEqual([0, 0, 0]);
  expect(results.filter(({ stderr }) => stderr.includes("warning"))).toEqual([]);
  expect(misquotedIn("week", [read("tuesday.html")])).toEqual([]);

  const [monday, tuesday] = ["monday", "tuesday"].map((day) => JSON.parse(read(`${day}.json`)));
  expect([monday.jobs.length, monday.lateJobs]).toEqual([12, 0]);
  expect(tuesday.jobs.find(({ id }) => id === "shafts").heldUp).toMatchObject({ by: "shift", machine: "mill 1" });
  expect(tuesday.costs.changes).toBeGreaterThan(0);
  const begun = ({ operations }) =>
    operations
      .filter(({ start }) => start < tuesday.now)
      .map(({ job, operation, machine, start }) => [job, operation, machine, start]);
  expect(begun(monday).length).toBeGreaterThan(10);
  expect(begun(tuesday)).toEqual(begun(monday));
});
