import type { PlacedError } from "../../core/library/preview-schema.ts";
import { box, card, element, note } from "../../core/report/page/dom.ts";
import type { Preview } from "../../functions/schemas.ts";
import { field, suggestionsFor, withoutFlags } from "./controls.ts";
import type { Draft } from "./draft.ts";

/** A key of the option `defaults`. */
interface Default {
  key: string;
  label: string;
  example: string;
  suggestions?: string[];
}

/** What a file does not say: a fleet, a shop's start and aim, and a job's rarer options. */
export class Settings {
  private readonly holder = box("holder");
  readonly element: HTMLElement;
  private readonly fields = new Map<string, { input: HTMLInputElement; error: HTMLElement; label: HTMLElement }>();
  private shown = "";

  constructor(private readonly draft: Draft) {
    this.element = box("stack", this.holder, this.rareOptions());
  }

  /** The fields stay in place while they are the same, so that an answer does not disturb the typing in the next. */
  show(preview: Preview): void {
    // A call that failed says nothing of the file.
    if (!preview.model) return;
    const [title, about, defaults] = defaultsFor(preview);
    const keys = defaults.map(({ key }) => key);
    if (String(keys) !== this.shown) {
      this.shown = String(keys);
      const labels = defaults.map((each) => this.fieldFor(each));
      this.holder.replaceChildren(
        ...(labels.length > 0 ? [card(title, undefined, note(about), box("controls", ...labels))] : []),
      );
      this.read();
    }
    for (const [key, { input, error }] of this.fields) {
      const [message] = preview.errors.filter((each) => each.default === key).map(causeOf);
      input.ariaInvalid = message ? "true" : null;
      error.textContent = withoutFlags(message ?? "");
    }
  }

  /** An error in a default, by the name of its field. */
  reworded(error: PlacedError): PlacedError {
    const name = this.fields.get(error.default ?? "")?.input.ariaLabel;
    return name ? { ...error, message: `${name}: ${causeOf(error)}` } : error;
  }

  private fieldFor({ key, label: name, example, suggestions }: Default): HTMLElement {
    const input = element("input", { placeholder: example, onchange: () => this.read() });
    input.value = this.fields.get(key)?.input.value ?? "";
    const error = element("small", { className: "bad" });
    const label = field(name, input, suggestions && suggestionsFor(input, `values-of-${key}`, suggestions), error);
    this.fields.set(key, { input, error, label });
    return label;
  }

  /** A field that is no longer shown, as when a table of vehicles has been added, says nothing. */
  private read(): void {
    const values = [...this.fields].map(([key, { input, label }]) => [
      key,
      this.holder.contains(label) && input.value.trim(),
    ]);
    const defaults = Object.fromEntries(values.filter(([, value]) => value));
    if (JSON.stringify(defaults) === JSON.stringify(this.draft.defaults)) return;
    this.draft.defaults = defaults;
    this.draft.onChange();
  }

  private rareOptions(): HTMLElement {
    const { draft } = this;
    const input = (key: keyof Draft["options"], placeholder: string, type = "text"): HTMLInputElement => {
      const made = element("input", { type, placeholder });
      made.onchange = () => {
        const text = made.value.trim();
        Object.assign(draft.options, { [key]: text ? (type === "number" ? Number(text) : text) : undefined });
        draft.onChange();
      };
      return made;
    };
    const fields = box(
      "controls",
      field("Code page", input("encoding", "such as windows-1250")),
      field("Searches side by side", input("chains", "1", "number")),
      field("Model", input("model", "one of your own")),
      field("Instance", input("instance", "in a benchmark file")),
    );
    return element("details", {}, element("summary", {}, "More options"), fields);
  }
}

function causeOf({ message }: PlacedError): string {
  return message.replace(/^the default ".*?": /, "");
}

function defaultsFor({ model, fleet, sheets }: Preview): [title: string, about: string, defaults: Default[]] {
  const meanings = sheets.flatMap(({ columns }) => columns.flatMap(({ meaning }) => meaning ?? []));
  if (model === "jobshop" && sheets.length > 0) {
    const objectives = ["makespan", "tardiness", "lateJobs", "flowTime", "setupTime"];
    const defaults = [
      { key: "scheduleStart", label: "Start", example: "YYYY-MM-DD 08:00" },
      { key: "objective", label: "Minimise", example: "makespan", suggestions: objectives },
      { key: "timeZone", label: "Time zone", example: "such as Europe/Berlin" },
    ];
    return [
      "Schedule",
      "The file does not say these. Minimise tardiness to meet due dates.",
      defaults.filter(({ key }) => !meanings.includes(key)),
    ];
  }
  if (!fleet) return ["", "", []];
  const units = [
    ...new Set(meanings.flatMap((meaning) => /^(?:delivery|pickup|amount) \((.*)\)$/.exec(meaning)?.[1] ?? [])),
  ];
  const capacities = (units.length > 0 ? units.map((unit) => ` (${unit})`) : [""]).map((unit) => ({
    key: `capacity${unit}`,
    label: `Capacity${unit}`,
    example: "no limit",
  }));
  const isOnPlane = meanings.includes("x");
  const defaults = [
    { key: "count", label: "Vehicles", example: "1" },
    ...capacities,
    ...(isOnPlane ? [] : [{ key: "speedKmh", label: "Average speed in km/h", example: "such as 30" }]),
    {
      key: "depot",
      label: "Depot",
      example: `a stop's id, or ${isOnPlane ? "x, y" : "lat, lon"}`,
      suggestions: fleet.depots,
    },
    { key: "shift", label: "Working hours", example: "such as 08:00-17:00" },
  ];
  return ["Fleet", "These vehicles are all alike. For a mixed fleet, add a table of vehicles.", defaults];
}
