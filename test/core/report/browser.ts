import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const FOLDER = resolve("results/report");
const OFFLINE = ["gpu", "quic", "background-networking", "component-update", "sync"].map((part) => `--disable-${part}`);

export const screens = {
  desktop: { viewport: { width: 1280, height: 900 } },
  phone: { viewport: { width: 390, height: 800 }, deviceScaleFactor: 2, isMobile: true, hasTouch: true },
};

export function launch() {
  const onPath = process.env.PATH.split(delimiter).flatMap((folder) =>
    ["chromium", "chromium-browser"].map((name) => join(folder, name)),
  );
  const executablePath = process.env.BATON_CHROMIUM ?? onPath.find((path) => existsSync(path));
  if (!executablePath) throw new Error("Put chromium on PATH, or give its path as BATON_CHROMIUM.");
  return chromium.launch({ executablePath, args: [...OFFLINE, "--no-first-run"] });
}

/** Opens a report from a file. It may ask for nothing else. */
export function openReport(browser, name, html, screen = "desktop", settings = {}) {
  mkdirSync(FOLDER, { recursive: true });
  const url = pathToFileURL(join(FOLDER, `${name}.html`));
  writeFileSync(url, html);
  return openPage(browser, name, [url.href], screen, { offline: true, ...settings });
}

/** Opens the first URL. `faults` gathers its errors, its alerts and whatever it asks for that is under none of them. */
export async function openPage(browser, name, urls, screen = "desktop", settings = {}) {
  const page = await browser.newPage({ ...screens[screen], ...settings });
  page.setDefaultTimeout(20_000);
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("dialog", (dialog) => (dialog.type() === "confirm" || faults.push(dialog.message())) && dialog.accept());
  page.on("request", (request) => urls.some((url) => request.url().startsWith(url)) || faults.push(request.url()));
  await page.goto(urls[0]);

  const card = (title) => page.getByRole("region", { name: title, exact: true });
  const drawn = () =>
    page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
  const tooltip = page.locator(".tooltip");
  return {
    page,
    faults,
    card,
    column: (title, at = 1) => card(title).locator(`td:nth-child(${at})`).allTextContents(),
    tooltip: async () => ((await tooltip.isVisible()) ? tooltip.innerText() : ""),
    /** A point of a chart, by its shares of the width and height. */
    async pointIn(title, across, down) {
      const chart = card(title).locator(".chart");
      await chart.scrollIntoViewIfNeeded();
      await drawn();
      const { x, y, width, height } = await chart.boundingBox();
      return [x + across * width, y + down * height];
    },
    async pixels(title) {
      await drawn();
      return card(title)
        .locator(".chart")
        .evaluate((canvas) => canvas.toDataURL());
    },
    async screenshot(state = "") {
      await page.evaluate(() => scrollTo(0, 0));
      await drawn();
      await page.screenshot({ path: join(FOLDER, `${name}-${screen}${state && `-${state}`}.png`), fullPage: true });
    },
  };
}
