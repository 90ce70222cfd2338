import { button, type Child, element } from "../../core/report/page/dom.ts";

const TIMES: [seconds: number, name: string][] = [
  [3, "3 seconds"],
  [10, "10 seconds"],
  [30, "30 seconds"],
  [60, "1 minute"],
  [300, "5 minutes"],
  [1800, "30 minutes"],
];

export function field(label: string, control: HTMLElement, ...after: Child[]): HTMLElement {
  // Its name would otherwise take in whatever else the label holds, such as an error.
  control.ariaLabel = label;
  return element("label", { className: "field" }, element("span", {}, label), control, ...after);
}

export function checkbox(label: string, properties: Partial<HTMLInputElement>): [HTMLElement, HTMLInputElement] {
  const input = element("input", { type: "checkbox", ...properties });
  return [element("label", { className: "check" }, input, label), input];
}

/** Something that has been added, with a button that takes it away. */
export function chip(text: string, removal: string, remove: () => void): HTMLElement {
  return element("span", { className: "chip" }, text, button("×", remove, removal));
}

export function option(value: string, text = value): HTMLOptionElement {
  return element("option", { value }, text);
}

export function timeChoice(ariaLabel: string | null = null): HTMLSelectElement {
  const select = element("select", { ariaLabel }, ...TIMES.map(([seconds, name]) => option(String(seconds), name)));
  select.value = "10";
  return select;
}

/** Gives an input a list of values to choose from, and returns the list for the document. */
export function suggestionsFor(input: HTMLInputElement, id: string, values: string[] = []): HTMLDataListElement {
  input.setAttribute("list", id);
  return element("datalist", { id }, ...values.map((value) => option(value)));
}

/** Tells why the user's last action failed. */
export class Failure {
  readonly element = element("p", { className: "alert", role: "alert", hidden: true });
  private isBusy = false;

  show(error?: unknown): void {
    const text = error === undefined ? "" : withoutFlags(error instanceof Error ? error.message : String(error));
    if (this.element.textContent !== text) this.element.textContent = text;
    this.element.hidden = !text;
  }

  /** Makes a handler of an action. A second click while it runs does nothing, so it starts no second job. */
  guard(action: () => Promise<unknown>): (event?: Event) => Promise<void> {
    return async (event) => {
      event?.preventDefault();
      if (this.isBusy) return;
      this.isBusy = true;
      document.body.classList.add("busy");
      this.show();
      await action().catch((error) => this.show(error));
      document.body.classList.remove("busy");
      this.isBusy = false;
    };
  }
}

/** Messages advise on the command's flags, for which the page has controls. */
export function withoutFlags(message: string): string {
  const clauses = message.split(/; (?=(?:[^"]*"[^"]*")*[^"]*$)/);
  return clauses.filter((clause, at) => at === 0 || !/[ (]--[a-z]/.test(clause)).join("; ");
}

/** Replaces what an element holds. The keyboard stays on the control of the same name, if there still is one. */
export function refill(holder: HTMLElement, ...children: Child[]): void {
  const nameOf = (control: Element): string => {
    const name = control.id || control.ariaLabel || control.textContent;
    return `${control.closest("section")?.ariaLabel} ${control.tagName} ${name}`;
  };
  const active = document.activeElement;
  const wanted = active && holder.contains(active) ? nameOf(active) : undefined;
  holder.replaceChildren(...children.filter((child): child is Node | string => !!child));
  if (wanted === undefined) return;
  const controls = holder.querySelectorAll<HTMLElement>("a, button, input, select, [tabindex]");
  [...controls].find((control) => nameOf(control) === wanted)?.focus({ preventScroll: true });
}
