import { expect, test } from "vitest";
import { corner } from "../../scripts/osrm/town.ts";
import { copyGuideFiles, misquotedIn } from "../guides/guide.ts";

const { car } = JSON.parse(process.env.BATON_TEST_OSRM);
const { follow, read, write } = await copyGuideFiles();

/** The tests download no map, so the guide's places are squeezed into the made-up town. */
function intoTown(_, lat, lon) {
  const place = corner(80 * (lon - 9.49), 90 * (lat - 47.08));
  return `${place.lat},${place.lon}`;
}

test("the guide to deliveries does what it says", async () => {
  write("tomorrow.csv", read("tomorrow.csv").replace(/(47\.\d+),(9\.\d+)/g, intoTown));
  const results = await follow("deliveries", (line) => line.replace("http://127.0.0.1:5000", car));
  expect(results.map(({ code }) => code)).toEqual([0, 0, 0]);
  expect(results.filter(({ stderr }) => stderr.includes("warning"))).toEqual([]);
  const [columns, , verdict] = results;
  expect(verdict.stdout).toMatch(/^feasible: .*, 1 unassigned$/m);
  expect(misquotedIn("deliveries", [columns.stdout, read("plan.html")])).toEqual([]);
  const { map } = JSON.parse(/id="report">(.*?)<\/script>/s.exec(read("plan.html"))[1]).work;
  expect(map.roads).toHaveLength(4);
});
