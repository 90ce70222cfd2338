import { tidy } from "../input/numbers.ts";
import { policy, script, style } from "./page.built.ts";
import type { Report } from "./report.ts";

/** One page that needs no other file. Its policy lets its own script and style apply, and lets nothing load. */
export function writeReport(report: Report): string {
  const json = JSON.stringify(report, (_, value) => (typeof value === "number" ? tidy(value) : value));
  const totals = report.totals.map(({ label, value }) => `<li>${asText(`${label}: ${value}`)}</li>`);
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${asText(report.title)} · Baton</title>
<link rel="icon" href="data:,">
<style>${style}</style>
</head>
<body>
<noscript>
<h1>${asText(report.title)}</h1>
${report.alerts.map((alert) => `<p class="alert">${asText(alert)}</p>`).join("")}
<ul>${totals.join("")}</ul>
<p>For the charts and tables, open this file in a browser that runs scripts.</p>
</noscript>
<script type="application/json" id="report">${json.replaceAll("<", "\\u003c")}</script>
<script>${script}</script>
</body>
</html>
`;
}

function asText(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
