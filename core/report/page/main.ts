import type { Report } from "../report.ts";
import { element, note } from "./dom.ts";
import { chartsAndTablesOf, summaryOf } from "./view.ts";

const report: Report = JSON.parse(document.getElementById("report")?.textContent ?? "");
const header = element("header", {}, element("h1", {}, report.title), note(report.subtitle));
document.body.prepend(
  element("main", { className: "stack" }, header, ...summaryOf(report), ...chartsAndTablesOf(report)),
);
