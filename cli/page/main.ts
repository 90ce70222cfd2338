/** The planner's page: the list of jobs, beside either a new plan or one job. */
import { box, element, note } from "../../core/report/page/dom.ts";
import type { PageSettings } from "../page-settings.ts";
import { JobList } from "./job-list.ts";
import { JobView } from "./job-view.ts";
import { NewPlan } from "./new-plan.ts";
import { tileBackdrop } from "./tiles.ts";

const { stack, tiles }: PageSettings = JSON.parse(document.getElementById("settings")?.textContent ?? "");
const backdrop = tiles && tileBackdrop(tiles);
const main = element("main");
const list = new JobList();
const newPlan = new NewPlan();
let job: JobView | undefined;

function route(): void {
  const id = /^#jobs\/(\w+)$/.exec(location.hash)?.[1];
  job?.close();
  job = id === undefined ? undefined : new JobView(id, list, backdrop);
  document.title = "Baton";
  main.replaceChildren((job ?? newPlan).element);
  list.mark(id);
}

// A file may be dropped anywhere. The browser would otherwise leave the page to show it.
addEventListener("dragover", (event) => {
  if (!event.dataTransfer?.types.includes("Files")) return;
  event.preventDefault();
  document.body.classList.add("dropping");
});
addEventListener("dragleave", () => document.body.classList.remove("dropping"));
addEventListener("drop", (event) => {
  const files = [...(event.dataTransfer?.files ?? [])];
  document.body.classList.remove("dropping");
  if (files.length === 0) return;
  event.preventDefault();
  location.hash = "";
  newPlan.open(files);
});
addEventListener("hashchange", () => {
  route();
  scrollTo(0, 0);
  main.querySelector("h1")?.focus();
});

const place = note(stack ? `Jobs run on ${new URL(stack).host}` : "Jobs run on this computer");
const start = element("a", { href: "#", className: "action" }, "New plan");
const side = box("side", element("strong", { className: "brand" }, "Baton"), place, start, list.element);
// The work comes first for the keyboard, which would otherwise have to pass every job.
document.body.prepend(box("layout", main, side));
route();
