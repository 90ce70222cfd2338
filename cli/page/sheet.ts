import type { SheetPreview } from "../../core/library/preview-schema.ts";
import { box, button, type Child, card, element, figure, note } from "../../core/report/page/dom.ts";
import { spaced } from "../../core/report/wording.ts";
import type { Preview } from "../../functions/schemas.ts";
import { checkbox, option, withoutFlags } from "./controls.ts";
import type { Draft } from "./draft.ts";

const UNITS = { "": "unit as written", s: "seconds", min: "minutes", h: "hours", d: "days" };
/** Where a column's name alone would not tell a planner what it is. */
const NAMES: Record<string, string> = {
  lat: "latitude",
  lon: "longitude",
  latLon: "latitude, longitude",
  lonLat: "longitude, latitude",
  id: "id or name",
  delivery: "load to deliver",
  pickup: "load to pick up",
  service: "service time",
  window: "time window",
  speedKmh: "speed in km/h",
};
const nameOf = (meaning: string): string => NAMES[meaning] ?? spaced(meaning);

/** A sheet's first rows and those with errors, under a choice of what each column means. */
export function sheetCard(sheet: SheetPreview, { errors, sheets }: Preview, draft: Draft): HTMLElement {
  const { name, columns, rows, rowCount, headerRow } = sheet;
  const errorsAt = (row: number) => errors.filter((error) => error.sheet === name && error.row === row);
  const messagesOf = (row: number): HTMLElement[] =>
    errorsAt(row).map(({ message }) => {
      const text = element("span", {}, withoutFlags(message));
      return element("tr", { className: "error" }, element("td"), element("td", { colSpan: columns.length }, text));
    });
  const lines = rows.flatMap(({ number, cells }) => {
    const faulty = errorsAt(number).map(({ column }) => column);
    const shown = columns.map(({ header, meaning }, at) => {
      const isUsed = draft.meaningOf(name, header) ?? meaning;
      return element("td", { className: faulty.includes(header) ? "faulty" : isUsed ? "" : "unused" }, cells[at]);
    });
    return [element("tr", {}, element("th", { scope: "row" }, String(number)), ...shown), ...messagesOf(number)];
  });
  const headings = columns.map((column) =>
    element("th", { scope: "col" }, element("strong", {}, column.header), meaningChoice(sheet, column, draft)),
  );
  const head = element("thead", {}, element("tr", {}, element("th", { scope: "col" }, "Row"), ...headings));
  const table = element(
    "table",
    { className: "cells" },
    head,
    element("tbody", {}, ...messagesOf(headerRow), ...lines),
  );
  const tools = box(
    "tools",
    sheet.listsWork && workChoice(name, sheets, draft),
    draft.hasMeanings(name) && button("Reset columns", () => draft.resetMeanings(name)),
  );
  const count = rows.length < rowCount && note(`${figure(rows.length)} of ${figure(rowCount)} rows are shown.`);
  return card(name ? `Columns of ${name}` : "Columns", tools, box("rows", table), count);
}

function meaningChoice(sheet: SheetPreview, { header, meaning }: SheetPreview["columns"][number], draft: Draft): Child {
  if (!header || sheet.meanings.length === 0) return note(meaning && nameOf(meaning));
  const [, chosen = "", suffix = ""] =
    /^(.*?)(?: \((.*)\))?$/.exec(draft.meaningOf(sheet.name, header) ?? meaning ?? "") ?? [];
  const set = (name: string, unit = ""): void =>
    draft.setMeaning(sheet.name, header, unit ? `${name} (${unit})` : name);
  const names = [...new Set([chosen, ...sheet.meanings.map(({ name }) => name)])].filter(Boolean);
  names.sort((a, b) => nameOf(a).localeCompare(nameOf(b)));
  const options = [option("", "not used"), ...names.map((name) => option(name, nameOf(name)))];
  const select = element(
    "select",
    { ariaLabel: `Meaning of ${header}`, className: chosen ? "" : "unused" },
    ...options,
  );
  select.value = chosen;
  select.onchange = () => set(select.value);

  const takes = sheet.meanings.find(({ name }) => name === chosen)?.takes;
  if (!takes) return box("meaning", select);
  const units = Object.entries({ [suffix]: suffix, ...UNITS }).map(([value, text]) => option(value, text));
  const unit =
    takes === "unit" ? element("select", {}, ...units) : element("input", { placeholder: "unit, such as kg" });
  Object.assign(unit, {
    ariaLabel: `Unit of ${header}`,
    value: suffix,
    onchange: () => set(chosen, unit.value.trim()),
  });
  return box("meaning", select, unit);
}

/** A workbook's sheets of work are often its days. */
function workChoice(name: string, sheets: SheetPreview[], draft: Draft): Child {
  if (sheets.filter(({ listsWork }) => listsWork).length < 2) return undefined;
  const chosen = draft.options.sheets ?? [];
  const [label, input] = checkbox("Plan this sheet", { checked: chosen.includes(name) });
  input.onchange = () => {
    const now = (draft.options.sheets ?? []).filter((each) => each !== name).concat(input.checked ? name : []);
    draft.options.sheets = now.length > 0 ? now : undefined;
    draft.onChange();
  };
  return label;
}
