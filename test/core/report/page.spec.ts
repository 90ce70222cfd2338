import { afterAll, afterEach, describe, expect, test } from "vitest";
import technicians from "../../../examples/models/technicians.ts";
import { van, visit } from "../library/files.ts";
import { launch, openReport, screens } from "./browser.ts";
import { example, largeRound, largeShop, MARKUP, matrixOnly, project, reportOn, round, shop } from "./plans.ts";

const browser = await launch();
const opened = [];
afterAll(() => browser.close());
afterEach(async () => {
  const views = opened.splice(0);
  for (const { page } of views) await page.close();
  expect(views.flatMap(({ faults }) => faults)).toEqual([]);
});

async function open(name, { html }, screen, settings) {
  opened.push(await openReport(browser, name, html, screen, settings));
  return opened.at(-1);
}

async function hover(view, ...point) {
  await view.page.mouse.move(...(await view.pointIn(...point)));
  return view.tooltip();
}

/** The middle of each of the small shop's three lanes, under the axis. */
const [SAW, LATHE, DRILL] = [56, 96, 136].map((y) => y / 156);

describe("every kind of report fits each screen", () => {
  test.each([
    ["deliveries", () => reportOn(example("deliveries.json"), { steps: 2000 }), ["Routes", "Vehicles", "Timeline"]],
    ["joinery", () => reportOn(example("joinery.json")), ["Schedule", "Jobs", "Machines"]],
    ["matrix", () => reportOn(matrixOnly), ["Timeline", "Vehicles"]],
    [
      "own",
      () => reportOn(example("models/technicians.json"), { models: [technicians], model: technicians.name }),
      ["Lists"],
    ],
    ["no-visits", () => reportOn({ vehicles: [van()] }, { segments: 0 }), []],
    ["one-point", () => reportOn({ vehicles: [van()], visits: [visit("a", 0)] }, { segments: 1 }), ["Routes"]],
    ["no-jobs", () => reportOn({ machines: [{ id: "saw" }], jobs: [] }), ["Machines"]],
  ])("%s", async (name, write, titles) => {
    const written = write();
    for (const [screen, { viewport }] of Object.entries(screens)) {
      const { page, screenshot } = await open(name, written, screen);
      await screenshot();
      const shown = await page.locator("h2").allTextContents();
      expect(shown).toEqual(expect.arrayContaining([...titles, "Score by constraint", "Score over time"]));
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(viewport.width);
    }
  });
});

test("a Gantt chart tells of the operation under the pointer, and picks out its job", async () => {
  const view = await open("shop", reportOn(shop));
  expect(await hover(view, "Schedule", 0.9, LATHE)).toMatch(/shaft · turn.*lathe.*40.*100.*late by 10, critical/s);
  expect(await hover(view, "Schedule", 0.9, SAW)).toBe("");
  const whole = await view.pixels("Schedule");

  await view.page.mouse.click(...(await view.pointIn("Schedule", 0.1, DRILL)));
  expect(await view.column("operations of plate")).toEqual(["bore"]);
  expect(await view.pixels("Schedule")).not.toBe(whole);
  await view.page.getByRole("button", { name: "Critical path" }).click();
  expect(await view.column("critical operations")).toEqual(["shaft · cut", "shaft · turn"]);
  await view.screenshot("critical");
  await view.page.keyboard.press("Escape");
  expect(await view.pixels("Schedule")).toBe(whole);
});

test("time in which no machine works is folded, until the reader unfolds it", async () => {
  const operations = ["cut", "trim"].map((id) => ({ id, machine: "saw", duration: 10 }));
  const machines = [{ id: "saw", downtime: [{ start: 10, end: 90 }] }];
  const view = await open("folded", reportOn({ machines, jobs: [{ id: "plank", operations }] }));
  expect(await hover(view, "Schedule", 0.4, 0.75)).toContain("cut");
  expect(await hover(view, "Schedule", 0.6, 0.75)).toContain("trim");
  await view.page.getByRole("button", { name: "Fold gaps" }).click();
  expect(await hover(view, "Schedule", 0.6, 0.75)).toBe("");
  expect(await hover(view, "Schedule", 0.95, 0.75)).toContain("trim");
});

test("a resource's load lies under the Gantt chart, and zooms with it", async () => {
  const view = await open("project", reportOn(project));
  const { page } = view;
  const loadAt = async (across) => {
    await view.pixels("Score over time");
    const { x, y, width, height } = await page.locator(".loads .chart").boundingBox();
    await page.mouse.move(x + across * width, y + height / 2);
    return view.tooltip();
  };
  expect([await loadAt(0.3), await loadAt(0.95)]).toEqual([
    expect.stringMatching(/fitter.*2 of 2/s),
    expect.stringContaining("0 of 1"),
  ]);
  await view.screenshot();
  await view.card("Schedule").getByRole("button", { name: "Zoom in" }).click();
  await expect.poll(() => loadAt(0.95)).toContain("1 of 1");
});

test("a chart zooms by buttons, wheel and keys, and moves by dragging", async () => {
  const view = await open("shop", reportOn(shop));
  const { mouse, keyboard } = view.page;
  const fit = () => view.card("Schedule").getByRole("button", { name: "Fit" }).click();
  await view.card("Schedule").getByRole("button", { name: "Zoom in" }).click();
  expect(await hover(view, "Schedule", 0.1, DRILL)).toBe("");
  await mouse.down();
  await mouse.move(...(await view.pointIn("Schedule", 0.8, DRILL)), { steps: 3 });
  await mouse.up();
  expect(await hover(view, "Schedule", 0.35, DRILL)).toContain("plate");
  await fit();
  expect(await hover(view, "Schedule", 0.35, DRILL)).toBe("");

  await hover(view, "Schedule", 0.05, DRILL);
  await keyboard.down("Control");
  for (const _ of [1, 2]) await mouse.wheel(0, -100);
  await keyboard.up("Control");
  expect(await hover(view, "Schedule", 0.35, DRILL)).toContain("plate");
  await view.card("Schedule").locator(".chart").press("-");
  expect(await hover(view, "Schedule", 0.36, DRILL)).toBe("");
});

test("on a phone, a tap gives details and a pinch zooms", async () => {
  const view = await open("shop", reportOn(shop), "phone");
  const tap = async () => {
    await view.page.touchscreen.tap(...(await view.pointIn("Schedule", 0.2, DRILL)));
    await expect.poll(view.tooltip).toContain("plate · bore");
  };
  const [x, y] = await view.pointIn("Schedule", 0.5, LATHE);
  const before = await view.pixels("Schedule");
  const session = await view.page.context().newCDPSession(view.page);
  const touch = (type, reach) =>
    session.send("Input.dispatchTouchEvent", {
      type,
      touchPoints: reach
        ? [
            { x: x - reach, y },
            { x: x + reach, y },
          ]
        : [],
    });
  await touch("touchStart", 20);
  for (const reach of [40, 60, 80]) await touch("touchMove", reach);
  await touch("touchEnd");
  expect(await view.pixels("Schedule")).not.toBe(before);
  expect(await view.page.evaluate(() => visualViewport.scale)).toBe(1);
  await view.card("Schedule").getByRole("button", { name: "Fit" }).click();
  await tap();
});

test("the map has north up, and says why a visit is unassigned", async () => {
  const view = await open("round", reportOn(round));
  const { width, height } = await view.card("Routes").locator(".chart").boundingBox();
  const [east, north] = [0.5 + (height / 2 - 22) / width, 22 / height];
  expect(await hover(view, "Routes", east, north)).toMatch(/^second · van/);
  expect(await hover(view, "Routes", east, 1 - north)).toMatch(/^heavy.*needs 106/s);
  await view.card("Vehicles").getByRole("button", { name: "van" }).click();
  expect(await view.column("stops of van")).toEqual(["0,0", "first", "second", "0,0"]);
  await view.page.getByLabel("Find a").fill("heavy");
  expect(await view.column("unassigned stops")).toEqual(["heavy · unassigned"]);
  expect(await hover(view, "Score over time", 0.72, 0.5)).toMatch(/^After 2.5 s, in segment 3/);
});

test("users' text stays text", async () => {
  const header = { name: MARKUP, warnings: [MARKUP], error: MARKUP };
  const written = reportOn({ vehicles: [van({ id: MARKUP })], visits: [visit(MARKUP, 5)] }, { header });
  const view = await open("markup", written);
  await view.page.getByLabel("Find a vehicle").fill(MARKUP);
  expect(await view.column(`stops of ${MARKUP}`)).toContain(MARKUP);
  expect(await hover(view, "Timeline", 0.7, 0.75)).toContain(MARKUP);
  expect(await view.column("Warnings")).toEqual([MARKUP]);
  for (const { page } of [view, await open("markup", written, "desktop", { javaScriptEnabled: false })]) {
    expect([await page.title(), await page.locator("h1").textContent()]).toEqual([`${MARKUP} · Baton`, MARKUP]);
    expect(await page.locator("img").count()).toBe(0);
  }
});

test("the page's policy lets no other script run", async () => {
  const { html } = reportOn(shop);
  const view = await open("policy", { html: html.replace("<noscript>", "<script>document.title = 'ran'</script>$&") });
  expect(await view.page.title()).toBe("problem · Baton");
  expect(view.faults.splice(0)).toEqual([expect.stringContaining("Content Security Policy")]);
});

test.each([
  ["stops", () => largeRound(10_000), "Timeline", "Vehicles", "visit-7777"],
  ["operations", () => largeShop(500), "Schedule", "Jobs", "job-333"],
])("10,000 %s can be searched, sorted and picked out", async (noun, problem, chart, table, wanted) => {
  const written = reportOn(problem(), { steps: 20 });
  await (await open(noun, written, "phone")).screenshot();
  const view = await open(noun, written);
  await view.screenshot();
  expect(await view.page.locator("*").count()).toBeLessThan(2000);

  await view.card(table).getByRole("button", { name: "Ends" }).click();
  await view.card(table).getByRole("button", { name: "Show more" }).click();
  const ends = (await view.column(table, noun === "stops" ? 4 : 3)).map((text) => Number(text.replaceAll(",", "")));
  expect(ends.length).toBeGreaterThan(100);
  expect(ends).toEqual(ends.toSorted((a, b) => a - b));
  await view.card(table).getByRole("searchbox").fill("nothing like it");
  expect(await view.column(table)).toEqual([]);

  const before = await view.pixels(chart);
  await view.page.getByLabel("Find a").fill(wanted);
  const { items, groups } = written.report.work;
  const owner = groups[items.find(({ name }) => name === wanted)?.group]?.name ?? wanted;
  expect((await view.column(`${noun} of ${owner}`)).length).toBeGreaterThan(1);
  expect(await view.pixels(chart)).not.toBe(before);
  await view.screenshot("picked");
});
