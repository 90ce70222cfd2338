import type { Cell, Row, Table } from "../report.ts";
import { box, button, type Child, card, element, figure, note } from "./dom.ts";
import type { Focus } from "./focus.ts";
import { groupSwatch } from "./marks.ts";

const MORE_ROWS = 200;
const LONGEST_UNBROKEN = 20;
const collator = new Intl.Collator("en", { numeric: true });
const textOf = (cell: Cell): string => (typeof cell === "string" ? cell : cell[0]);

/** Only the rows on show are in the document, so a table may be of any length. Empty columns are left out. */
export function tableCard({ title, columns, rows, needsAttention }: Table, focus?: Focus, firstRows = 10): HTMLElement {
  if (rows.length === 0) return card(title, undefined, note("None."));
  const used = [...columns.keys()].filter((at) => rows.some(({ cells }) => cells[at] !== ""));
  const kinds = columns.map((_, at) => (rows.some(({ cells }) => typeof cells[at] !== "string") ? "figure" : "text"));
  const body = element("tbody");
  const filter = element("input", { type: "search", placeholder: "Filter", ariaLabel: `Filter ${title}` });
  let [ordered, shown] = [rows, firstRows];

  const more = button("", () => {
    shown += MORE_ROWS;
    fill();
  });
  const headings = used.map((at) => {
    const sort = (): void => {
      const sign = heading.ariaSort === "ascending" ? -1 : 1;
      for (const other of headings) other.ariaSort = null;
      heading.ariaSort = sign > 0 ? "ascending" : "descending";
      ordered = [...rows].sort((a, b) => sign * compare(a.cells[at], b.cells[at]));
      fill();
    };
    const heading: HTMLElement = element("th", { scope: "col", className: kinds[at] }, button(columns[at], sort));
    return heading;
  });

  const lines = new Map<HTMLElement, Row>();
  function markPicked(): void {
    for (const [line, { group }] of lines)
      line.classList.toggle("current", group !== undefined && group === focus?.group);
  }
  function fill(): void {
    const typed = filter.value.toLowerCase();
    const matching = ordered.filter(({ cells }) => cells.some((cell) => textOf(cell).toLowerCase().includes(typed)));
    lines.clear();
    for (const row of matching.slice(0, shown)) {
      const cells = used.map((at) => {
        const className = textOf(row.cells[at]).length > LONGEST_UNBROKEN ? `${kinds[at]} long` : kinds[at];
        return element("td", { className }, ...contentOf(row, at, focus));
      });
      const { group } = row;
      const onclick = group === undefined ? null : () => focus?.toggle(group);
      lines.set(element("tr", { onclick, className: onclick ? "pickable" : "" }, ...cells), row);
    }
    body.replaceChildren(...lines.keys());
    more.hidden = matching.length <= shown;
    more.textContent = `Show more (${figure(matching.length - shown)} left)`;
    markPicked();
  }
  filter.oninput = fill;
  focus?.onChange(markPicked);
  fill();

  const table = element("table", {}, element("thead", {}, element("tr", {}, ...headings)), body);
  const made = card(title, rows.length > firstRows && filter, box("rows", table), more);
  made.classList.toggle("attention", needsAttention === true);
  return made;
}

function contentOf({ cells, group }: Row, at: number, focus?: Focus): Child[] {
  const cell = cells[at];
  if (typeof cell !== "string") return [cell[0], cell[2] && element("meter", { value: cell[1], ariaHidden: "true" })];
  if (at > 0 || group === undefined || !focus) return [cell];
  // The row takes the click. This is for the keyboard.
  return [element("button", { type: "button" }, groupSwatch(group, focus.work), cell)];
}

/** Among figures, an empty cell comes first. */
function compare(a: Cell, b: Cell): number {
  if (typeof a === "string") return typeof b === "string" ? collator.compare(a, b) : -1;
  return typeof b === "string" ? 1 : a[1] - b[1];
}
