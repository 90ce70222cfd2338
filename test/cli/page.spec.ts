import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { afterAll, afterEach, expect, test, vi } from "vitest";
import { launch, openPage } from "../core/report/browser.ts";
import { largeRound, MARKUP } from "../core/report/plans.ts";
import { buildCommand } from "./command.ts";

const { start, runHere, path, read, write } = await buildCommand();
const browser = await launch();
const patience = { timeout: 30_000, interval: 50 };

/** Stands for a tile server, and for another site. */
const asked = [];
const elsewhere = createServer(({ url }, response) => {
  asked.push(url);
  const tile =
    '<svg xmlns="http://www.w3.org/2000/svg" width="256" height="256"><path d="M0 0h256v256H0z" fill="#cec" stroke="green"/></svg>';
  response.writeHead(200, { "content-type": url === "/" ? "text/html" : "image/svg+xml" }).end(url === "/" ? "" : tile);
});
await once(elsewhere.listen(0, "127.0.0.1"), "listening");
const other = `http://127.0.0.1:${elsewhere.address().port}`;

async function serve(flags) {
  const { output } = start(`serve --port 0 ${flags}`);
  return (await vi.waitUntil(() => output.stdout, patience)).trim();
}
const local = await serve("--threads 1");
const forStack = await serve(`--url ${local} --tiles ${other}/{z}/{x}/{y}.svg`);

const opened = [];
afterAll(async () => {
  await browser.close();
  elsewhere.close();
});
afterEach(async () => {
  const views = opened.splice(0);
  for (const { page } of views) await page.close();
  expect(views.flatMap(({ faults }) => faults)).toEqual([]);
});

async function open(name, urls, screen) {
  const view = await openPage(browser, `planner-${name}`, urls, screen);
  opened.push(view);
  const { page } = view;
  const button = (name) => page.getByRole("button", { name, exact: true });
  const see = (text) => page.getByText(text).first().waitFor();
  return {
    ...view,
    button,
    see,
    labelled: (label) => page.getByLabel(label, { exact: true }),
    async drop(name, content) {
      const dataTransfer = await page.evaluateHandle(
        ([name, base64]) => {
          const transfer = new DataTransfer();
          transfer.items.add(new File([Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))], name));
          return transfer;
        },
        [name, Buffer.from(content).toString("base64")],
      );
      await page.dispatchEvent("body", "drop", { dataTransfer });
    },
    /** Once there is a plan. */
    async stop() {
      await button("JSON").waitFor();
      await button("Stop").click();
      await see(/^Stopped$/);
    },
    async download(format) {
      const [download] = await Promise.all([page.waitForEvent("download"), button(format).click()]);
      await download.saveAs(path(download.suggestedFilename()));
      return download.suggestedFilename();
    },
  };
}

test("from a dropped workbook to a downloaded plan, with a visit pinned on the way", async () => {
  const view = await open("workbook", [local]);
  const { page, button, see, labelled, download } = view;
  write("monday.xlsx", readFileSync("examples/deliveries.xlsx"));
  await view.drop("monday.xlsx", readFileSync(path("monday.xlsx")));
  await see("Ready to solve");
  expect(
    await page
      .getByLabel(/^Meaning of lat/i)
      .first()
      .inputValue(),
  ).toBe("lat");
  await view.screenshot("columns");
  await labelled("Search for").selectOption("1 minute");
  await button("Solve").click();
  await view.stop();
  expect(await download("Workbook")).toBe("monday-plan.xlsx");
  expect((await runHere("check monday.xlsx monday-plan.xlsx")).code).toBe(0);
  expect(read(await download("Report"))).toContain("<title>monday.xlsx");

  const vehicleOf = async (visit) =>
    JSON.parse(read(await download("JSON"))).routes.find(({ stops }) => stops.some(({ id }) => id === visit)).vehicle;
  const before = await vehicleOf("school");
  await view.card("Vehicles").getByRole("button", { name: before }).click();
  await button("Pin school").click();
  const choices = await labelled("On vehicle").locator("option").allTextContents();
  expect(choices).toContain(`${before} (now)`);
  const wanted = choices.find((name) => !name.startsWith(before));
  await labelled("On vehicle").selectOption(wanted);
  await button("Pin").click();
  await labelled("Search for").selectOption("1 minute");
  await button("Re-plan").click();
  await view.card("What changed").waitFor();
  await view.stop();
  expect(await view.card("What changed").innerText()).toMatch(
    /costs [\d,.]+ \([\d.]+ %\) more .* moved to another vehicle/,
  );
  expect(await view.column("Changes")).toContain("school");
  expect(await vehicleOf("school")).toBe(wanted);
  await view.screenshot("replanned");

  const jobs = page.getByRole("navigation").getByRole("link", { name: "monday.xlsx" });
  await page.reload();
  await button("Unpin school").waitFor();
  await expect.poll(() => jobs.count(), patience).toBe(2);
  await button("Delete").click();
  await expect.poll(() => jobs.count(), patience).toBe(1);
  await jobs.click();
  await button("CSV").waitFor();
  expect(await vehicleOf("school")).toBe(before);
});

test("unknown columns are named, errors show at their rows, and users' text stays text", async () => {
  const view = await open("corrected", [local.replace("127.0.0.1", "localhost")], "phone");
  const { page, see, labelled } = view;
  const cell = `"${MARKUP.replaceAll('"', '""')}"`;
  const table = (minutes) => `Auftrag;${cell};Dauer\n${cell};saw|mill;${minutes}\nB;saw;20\n`;
  await view.drop(`${MARKUP}.csv`, table("zehn"));
  for (const [header, meaning] of [
    ["Auftrag", "job"],
    [MARKUP, "machine"],
    ["Dauer", "duration"],
  ]) {
    await labelled(`Meaning of ${header}`).selectOption(meaning);
    await page.locator(".verdict:not([aria-busy])").waitFor();
  }
  await labelled("Unit of Dauer").selectOption("minutes");
  await expect.poll(() => page.locator(".faulty").allTextContents(), patience).toEqual(["zehn"]);
  expect(await page.locator("tr:has(.faulty) + tr").innerText()).toContain('row 2, column "Dauer"');
  await view.screenshot("errors");
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);

  await view.drop(`${MARKUP}.csv`, table("10"));
  await see("Ready to solve: 2 jobs, 2 operations, 2 machines");
  await view.button("Solve").click();
  await view.card("Schedule").locator(".chart").waitFor();
  await see("no plan is better");
  await labelled("Operation").fill(`${MARKUP} · 0`);
  await labelled("On machine").selectOption("saw");
  await view.button("Re-plan").click();
  await see("(50.0 %) more than the earlier one. 1 operation moved to another machine");
  await view.screenshot("replanned");
  expect(await page.locator("h1").textContent()).toBe(`${MARKUP}.csv`);
  expect(await page.locator("img").count()).toBe(0);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
});

test("by keyboard alone and through a stack: an example, a fleet, more time, tiles and a download", async () => {
  const view = await open("stack", [forStack, other]);
  const { page, button, see, labelled } = view;
  const { keyboard } = page;
  async function tabTo(control) {
    await control.waitFor();
    for (let presses = 0; presses < 80; presses++) {
      if (await control.evaluate((element) => element === document.activeElement)) return;
      await keyboard.press("Tab");
    }
    throw new Error(`The keyboard does not reach ${control}`);
  }
  const press = (control) => tabTo(control).then(() => keyboard.press("Enter"));

  await press(page.getByRole("button", { name: "A list of stops" }));
  await see("Describe your fleet");
  for (const [label, value] of [
    ["Vehicles", "2"],
    ["Capacity (kg)", "500"],
    ["Average speed in km/h", "30"],
  ]) {
    await tabTo(labelled(label));
    await keyboard.type(value);
  }
  await keyboard.press("Tab");
  await see("Ready to solve: 5 visits, 2 vehicles");
  await tabTo(labelled("Search for"));
  await keyboard.press("End");
  await press(button("Solve"));
  await button("CSV").waitFor();
  await press(button("Stop"));
  await press(button("Give it more time"));
  await press(button("Stop"));
  await see(/^Stopped$/);
  const [download] = await Promise.all([page.waitForEvent("download"), press(button("CSV"))]);
  expect(readFileSync(await download.path(), "utf8")).toContain("bakery");
  expect((await (await fetch(`${local}/jobs/${page.url().split("/").at(-1)}`)).json()).run).toBe(2);

  // The bakery, at 52.0907 N and 5.1214 E, lies on these tiles. The level depends on the map's size.
  await expect.poll(() => asked.join(), patience).toMatch(/\/12\/2106\/1351|\/13\/4212\/2702/);
  // A canvas with another origin's image on it cannot be read.
  await expect.poll(() => view.pixels("Routes").catch(String), patience).toContain("Tainted");
  await view.screenshot("tiles");
});

test("the map improves while it solves, and keeps what the planner has picked", async () => {
  const view = await open("live", [local]);
  const { page, button, labelled } = view;
  await view.drop("large.json", JSON.stringify(largeRound(1200)));
  await labelled("Search for").selectOption("1 minute");
  await button("Solve").click();
  await view.card("Vehicles").getByRole("button", { name: "Ends" }).click();
  await page.getByLabel("Find a vehicle").fill("visit-7");
  await view.card("Routes").locator(".chart").focus();
  const cost = () =>
    page
      .locator(".total strong")
      .first()
      .innerText()
      .then((text) => Number(text.replaceAll(",", "")));
  await expect.poll(cost, patience).toBeLessThan(await cost());
  expect(await page.getByLabel("Find a vehicle").inputValue()).toBe("visit-7");
  expect(await page.locator(".picked section").count()).toBe(1);
  expect(await page.locator("th[aria-sort]").innerText()).toBe("Ends");
  expect(await page.evaluate(() => document.activeElement.ariaLabel)).toMatch(/^A map/);
  await view.stop();
});

test("a page from elsewhere gets no call through to the stack", async () => {
  const page = await browser.newPage();
  const session = await page.context().newCDPSession(page);
  const statuses = [];
  await page.goto(other);
  await session.send("Network.enable");
  session.on("Network.responseReceivedExtraInfo", ({ statusCode, headers }) => {
    if (/json/.test(headers["content-type"])) statuses.push(statusCode);
  });
  await page.evaluate(async (url) => {
    await fetch(url, { mode: "no-cors" }).catch(() => {});
    await fetch(url, { mode: "no-cors", method: "POST", body: "{}" }).catch(() => {});
  }, `${forStack}/jobs`);
  await expect.poll(() => statuses, patience).toEqual([403, 403]);
  await page.close();
});
