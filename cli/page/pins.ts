import type { Pin } from "../../core/library/edits.ts";
import { box, type Child, card, element } from "../../core/report/page/dom.ts";
import type { Item, Work } from "../../core/report/report.ts";
import type { Job } from "../../functions/schemas.ts";
import { api } from "./api.ts";
import { checkbox, chip, Failure, field, option, refill, suggestionsFor, timeChoice } from "./controls.ts";

const MOST_SUGGESTIONS = 30;

/** A shipment is pinned whole, so both its ends have one name. */
function subjectOf(pin: Pin): string {
  return "job" in pin ? `${pin.job} · ${pin.operation}` : "visit" in pin ? pin.visit : `${pin.shipment} (shipment)`;
}

/** Gathers pins, and starts the re-plan that keeps them. */
export class Pins {
  readonly element = box("holder");
  private readonly subject = element("input", { type: "text", autocomplete: "off" });
  private readonly suggestions = suggestionsFor(this.subject, "pinnable");
  private readonly target = element("select");
  private readonly hint = element("p", { className: "note", role: "status" });
  private readonly listed = box("chips holder");
  private readonly failure = new Failure();
  private pins = new Map<string, Pin>();
  private work?: Work;
  private items = new Map<string, Item>();

  constructor(private readonly id: string) {}

  show(job: Job, work: Work | undefined): void {
    if (!work?.choices?.length) return;
    const isFirst = !this.work;
    this.work = work;
    const pinnable = work.items.filter(({ choices }) => choices !== undefined);
    this.items = new Map(pinnable.map((item) => [this.nameOf(item), item]));
    if (!isFirst) return;
    this.pins = new Map(job.pins?.map((pin) => [subjectOf(pin), pin]));
    this.element.append(this.card(work.groupNoun === "job"));
    this.drawPins();
    this.offer();
  }

  choose(item: Item): void {
    if (!this.work) return;
    this.subject.value = item.choices === undefined ? "" : this.nameOf(item);
    this.offer();
    if (item.choices === undefined) this.hint.textContent = `${this.nameOf(item)} has nowhere else to go.`;
  }

  buttonFor(item: Item): Child {
    const onclick = (): void => {
      this.choose(item);
      this.target.focus();
    };
    const properties = { className: "pin", onclick, ariaLabel: `Pin ${this.nameOf(item)}` };
    return item.choices !== undefined && element("button", properties, "Pin…");
  }

  private card(isShop: boolean): HTMLElement {
    const time = timeChoice();
    const [sparing, isSparing] = checkbox("Move as little else as possible", { checked: true });
    this.subject.placeholder = "Click or type one";
    this.subject.oninput = this.subject.onfocus = () => this.offer();
    const onsubmit = (event: Event): void => {
      event.preventDefault();
      this.add();
    };
    const fields = [
      field(isShop ? "Operation" : "Visit", this.subject),
      field(isShop ? "On machine" : "On vehicle", this.target),
    ];
    const pin = element(
      "form",
      { className: "controls", onsubmit },
      ...fields,
      element("button", {}, "Pin"),
      this.suggestions,
    );
    const replan = this.failure.guard(async () => {
      // Whoever has chosen another place means it, even without pressing "Pin".
      if (this.target.selectedOptions[0]?.defaultSelected === false) this.add();
      const request = {
        pins: [...this.pins.values()],
        time: Number(time.value),
        moveCost: isSparing.checked ? undefined : 0,
      };
      location.hash = `jobs/${(await api.replan(this.id, request)).id}`;
    });
    const submit = element("button", { className: "action" }, "Re-plan");
    const start = element(
      "form",
      { className: "controls", onsubmit: replan },
      sparing,
      field("Search for", time),
      submit,
    );
    return card("Pin and re-plan", this.hint, box("spread", pin, start), this.listed, this.failure.element);
  }

  private pinOf({ name, group = 0, details: [type] }: Item, target = ""): Pin {
    if (this.work?.groupNoun === "job") return { job: this.work.groups[group].name, operation: name, machine: target };
    return type === "pickup" || type === "delivery"
      ? { shipment: name, vehicle: target }
      : { visit: name, vehicle: target };
  }

  private nameOf(item: Item): string {
    return subjectOf(this.pinOf(item));
  }

  /** Suggests names for what has been typed and, once it is a name, lists where that may go. */
  private offer(): void {
    const { subject, target, work } = this;
    const typed = subject.value.toLowerCase();
    const names = [...this.items.keys()].filter((name) => name.toLowerCase().includes(typed));
    this.suggestions.replaceChildren(...names.slice(0, MOST_SUGGESTIONS).map((name) => option(name)));
    const item = this.items.get(subject.value);
    const now = work?.groupNoun === "job" ? item?.details[0] : work?.groups[item?.group ?? -1]?.name;
    const chosen = target.dataset.subject === subject.value ? target.value : now;
    const choices = work?.choices?.[item?.choices ?? -1] ?? [];
    target.replaceChildren(
      ...choices.map((name) => (name === now ? new Option(`${name} (now)`, name, true) : option(name))),
    );
    if (chosen && choices.includes(chosen)) target.value = chosen;
    target.dataset.subject = subject.value;
    this.hint.textContent = "";
  }

  private add(): void {
    const { subject, target } = this;
    const item = this.items.get(subject.value);
    if (item) {
      this.pins.set(subject.value, this.pinOf(item, target.value));
      const done = `Pinned ${subject.value}. Re-plan to apply it.`;
      subject.value = "";
      this.offer();
      this.hint.textContent = done;
      this.drawPins();
    } else {
      subject.focus();
      this.hint.textContent = "Choose a name from the list, or click a mark on a chart.";
    }
  }

  private drawPins(): void {
    const chips = [...this.pins].map(([name, pin]) => {
      const unpin = (): void => {
        this.pins.delete(name);
        this.drawPins();
        this.subject.focus();
      };
      return chip(`${name} on ${"job" in pin ? pin.machine : pin.vehicle}`, `Unpin ${name}`, unpin);
    });
    refill(this.listed, ...chips);
  }
}
