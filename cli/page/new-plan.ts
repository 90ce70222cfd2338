import { box, button, type Child, card, element, figure, note } from "../../core/report/page/dom.ts";
import type { Preview } from "../../functions/schemas.ts";
import { EXAMPLES } from "../page-settings.ts";
import { api, call } from "./api.ts";
import { chip, Failure, field, refill, timeChoice, withoutFlags } from "./controls.ts";
import { Draft } from "./draft.ts";
import { Settings } from "./settings.ts";
import { sheetCard } from "./sheet.ts";

const isWorkbook = ({ name }: File): boolean => /\.xls[xm]$/i.test(name);

/** From a file to a job: shows how the file is read, and lets the planner correct that. */
export class NewPlan {
  private readonly failure = new Failure();
  private readonly holder = box("stack");
  readonly element = box(
    "stack",
    element("h1", { tabIndex: -1 }, "New plan"),
    this.dropZone(),
    this.failure.element,
    this.holder,
  );

  private readonly verdict = element("div", { role: "status", className: "verdict" });
  private readonly tables = box("chips holder");
  private readonly sheets = box("stack");
  private readonly time = timeChoice();
  private draft?: Draft;
  private settings?: Settings;
  /** Counts the previews asked for, so that a slow answer cannot replace a later one. */
  private asked = 0;

  constructor() {
    this.holder.append(this.examples());
  }

  /** Of several files, a workbook or else the largest is the problem, and the others are tables beside it. */
  open(files: File[]): void {
    const [file, ...tables] = files.toSorted(
      (a, b) => Number(isWorkbook(b)) - Number(isWorkbook(a)) || b.size - a.size,
    );
    // A file that comes again has been corrected, and what was said of it still holds.
    if (this.draft?.file.name === file.name) {
      this.draft.replaceFile(file);
      this.draft.addTables(tables);
      return;
    }
    const draft = new Draft(file, tables, () => this.check());
    this.draft = draft;
    this.settings = new Settings(draft);
    const solve = element("button", { className: "action" }, "Solve");
    const onsubmit = this.failure.guard(() => this.solve(draft));
    const add = filePicker("Add a table…", ".csv,.tsv,.txt", (more) => draft.addTables(more));
    const close = button("Close", () => this.close(), "Close this file");
    const start = element("form", { className: "controls", onsubmit }, field("Search for", this.time), solve);
    this.sheets.replaceChildren();
    this.holder.replaceChildren(
      card(file.name, box("tools", add, close), this.verdict, this.tables, start),
      this.settings.element,
      this.sheets,
    );
    this.element.classList.add("has-file");
    this.verdict.replaceChildren("Reading…");
    this.check();
  }

  private close(): void {
    this.draft = undefined;
    this.asked++;
    this.failure.show();
    this.element.classList.remove("has-file");
    this.holder.replaceChildren(this.examples());
    this.element.querySelector("h1")?.focus();
  }

  private dropZone(): HTMLElement {
    return box(
      "drop",
      element("strong", {}, "Drop a workbook, CSV or JSON file here"),
      note("Stops to deliver to, or orders to schedule on machines"),
      filePicker("Choose a file…", "", (files) => this.open(files)),
    );
  }

  private examples(): HTMLElement {
    const buttons = EXAMPLES.map(({ file, title, about }) => {
      const onclick = this.failure.guard(async () => {
        this.open([new File([await (await call("GET", `/examples/${file}`)).blob()], file)]);
        this.time.focus();
      });
      const open = element("button", { type: "button", onclick }, element("strong", {}, title), note(about));
      return box("example", open, element("a", { href: `/examples/${file}`, download: file }, `Download ${file}`));
    });
    return card("Or try an example", undefined, box("examples", ...buttons));
  }

  private async check(): Promise<void> {
    const { draft } = this;
    if (!draft) return;
    const turn = ++this.asked;
    this.verdict.ariaBusy = "true";
    refill(this.tables, ...draft.tables.map(({ name }) => chip(name, `Remove ${name}`, () => draft.removeTable(name))));
    const preview = await draft.request().then(api.preview).catch(asPreview);
    if (turn !== this.asked) return;
    this.verdict.ariaBusy = null;
    this.failure.show();
    draft.workSheets = preview.sheets.flatMap(({ name, listsWork }) => (listsWork ? name : []));
    this.settings?.show(preview);
    const errors = preview.errors.map((error) => this.settings?.reworded(error) ?? error);
    refill(this.verdict, ...verdictOf({ ...preview, errors }));
    const scrolled = [...this.sheets.querySelectorAll(".rows")].map(({ scrollLeft }) => scrollLeft);
    refill(this.sheets, ...preview.sheets.map((sheet) => sheetCard(sheet, preview, draft)));
    for (const [at, rows] of this.sheets.querySelectorAll(".rows").entries()) rows.scrollLeft = scrolled[at] ?? 0;
  }

  private async solve(draft: Draft): Promise<void> {
    const request = await draft.request();
    const { id } = await api.submit({ ...request, options: { ...request.options, time: Number(this.time.value) } });
    draft.forgetUpload();
    location.hash = `jobs/${id}`;
  }
}

function filePicker(label: string, accept: string, use: (files: File[]) => void): HTMLElement {
  const input = element("input", { type: "file", multiple: true, hidden: true, accept });
  input.onchange = () => {
    const files = [...(input.files ?? [])];
    // Or choosing the same file again, once corrected, would go unnoticed.
    input.value = "";
    if (files.length > 0) use(files);
  };
  return element(
    "span",
    {},
    button(label, () => input.click()),
    input,
  );
}

function asPreview({ message }: Error): Preview {
  return { errors: [{ message }], warnings: [], sheets: [] };
}

function verdictOf({ errors, warnings, counts = {}, model, fleet }: Preview): Child[] {
  const list = (className: string, lines: string[]): Child =>
    lines.length > 0 && element("ul", { className }, ...lines.map((line) => element("li", {}, withoutFlags(line))));
  const held = Object.entries(counts).flatMap(([noun, count]) =>
    count > 0 ? `${figure(count)} ${count === 1 ? noun.slice(0, -1) : noun}` : [],
  );
  const messages = errors.map(({ message }) => message);
  const lacksFleet = fleet && messages.some((message) => message.startsWith("there are no vehicles"));
  const rest = lacksFleet ? messages.filter((message) => !message.startsWith("there are no vehicles")) : messages;
  const headline =
    errors.length === 0
      ? `Ready to solve: ${held.join(", ") || model}.`
      : rest.length === 0
        ? "This file has no vehicles. Describe your fleet below."
        : "This cannot be solved yet. Correct it below, or in the file and drop that again.";
  return [
    element("strong", { className: errors.length > 0 ? "bad" : "good" }, headline),
    list("errors", rest),
    list("warnings", warnings),
  ];
}
