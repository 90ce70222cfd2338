import type { Cell, Row, Table } from "../report.ts";
import { box, button, type Child, card, element, figure, note } from "./dom.ts";
import type { Focus } from "./focus.ts";
import { groupSwatch } from "./marks.ts";
import { remembered } from "./memory.ts";

const MORE_ROWS = 200;
const LONGEST_UNBROKEN = 20;
const collator = new Intl.Collator("en", { numeric: true });
const textOf = (cell: Cell): string => (typeof cell === "string" ? cell : cell[0]);

/** `action` makes what goes at the end of the row, such as a button. */
type ShownTable = Omit<Table, "rows"> & { rows: (Row & { action?(): Child })[] };

/** Only the rows on show are in the document, so a table may be of any length. Empty columns are left out. */
export function tableCard(
  { title, columns, rows, needsAttention }: ShownTable,
  focus?: Focus,
  firstRows = 10,
): HTMLElement {
  if (rows.length === 0) return card(title, undefined, note("None."));
  const used = [...columns.keys()].filter((at) => rows.some(({ cells }) => cells[at] !== ""));
  const kinds = columns.map((_, at) => (rows.some(({ cells }) => typeof cells[at] !== "string") ? "figure" : "text"));
  const body = element("tbody");
  const state = remembered(`table ${title}`, { typed: "", shown: firstRows, sortedBy: -1, sign: 1 });
  const filter = element("input", { type: "search", placeholder: "Filter", ariaLabel: `Filter ${title}` });
  const hasFilter = rows.length > firstRows;
  filter.value = hasFilter ? state.typed : "";
  let ordered = rows;

  const more = button("", () => {
    state.shown += MORE_ROWS;
    fill();
  });
  const headings = used.map((at) => {
    const onclick = (): void => {
      Object.assign(state, { sign: state.sortedBy === at ? -state.sign : 1, sortedBy: at });
      sort();
    };
    return element("th", { scope: "col", className: kinds[at] }, button(columns[at], onclick));
  });
  function sort(): void {
    const { sortedBy, sign } = state;
    for (const [at, heading] of headings.entries()) {
      heading.ariaSort = used[at] !== sortedBy ? null : sign > 0 ? "ascending" : "descending";
    }
    if (used.includes(sortedBy))
      ordered = [...rows].sort((a, b) => sign * compare(a.cells[sortedBy], b.cells[sortedBy]));
    fill();
  }

  const lines = new Map<HTMLElement, Row>();
  function markPicked(): void {
    for (const [line, { group }] of lines)
      line.classList.toggle("current", group !== undefined && group === focus?.group);
  }
  function fill(): void {
    state.typed = filter.value;
    const [typed, { shown }] = [filter.value.toLowerCase(), state];
    const matching = ordered.filter(({ cells }) => cells.some((cell) => textOf(cell).toLowerCase().includes(typed)));
    lines.clear();
    for (const row of matching.slice(0, shown)) {
      const cells = used.map((at) => {
        const className = textOf(row.cells[at]).length > LONGEST_UNBROKEN ? `${kinds[at]} long` : kinds[at];
        return element("td", { className }, ...contentOf(row, at, focus));
      });
      const action = row.action?.();
      if (action) cells.push(element("td", { className: "figure" }, action));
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
  sort();

  const table = element("table", {}, element("thead", {}, element("tr", {}, ...headings)), body);
  const made = card(title, hasFilter && filter, box("rows", table), more);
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
