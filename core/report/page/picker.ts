import type { Item } from "../report.ts";
import { box, button, type Child, element, note } from "./dom.ts";
import type { Focus, Picked } from "./focus.ts";
import { tableCard } from "./table.ts";

const MOST_SUGGESTIONS = 30;
const HINT = "Point for details, click to pick out. Ctrl + wheel zooms; drag to move.";

/** Finds a group by its name or, for vehicles, by one of its stops. */
export function picker(focus: Focus): HTMLElement {
  const { groups, groupNoun, items } = focus.work;
  const isRouting = groupNoun === "vehicle";
  const known = new Map<string, Picked>();
  for (const [group, { name }] of groups.entries()) known.set(name, group);
  for (const { name, group } of isRouting ? items : []) {
    if (!known.has(name)) known.set(name, group ?? "unassigned");
  }

  const suggestions = element("datalist", { id: "suggestions" });
  const label = isRouting ? "Find a vehicle or a visit" : "Find a job";
  const input = element("input", { type: "search", placeholder: label, ariaLabel: label });
  input.setAttribute("list", suggestions.id);
  const suggest = (): string[] => {
    const typed = input.value.toLowerCase();
    const names = [...known.keys()].filter((name) => name.toLowerCase().includes(typed)).slice(0, MOST_SUGGESTIONS);
    suggestions.replaceChildren(...names.map((value) => element("option", { value })));
    return names;
  };
  input.onfocus = suggest;
  input.oninput = () => {
    suggest();
    focus.pick(known.get(input.value), input.value);
  };
  input.onkeydown = ({ key }) => {
    if (key !== "Enter" || !input.value || known.has(input.value)) return;
    input.value = suggest()[0] ?? input.value;
    focus.pick(known.get(input.value), input.value);
  };

  const names = {
    unassigned: "Unassigned",
    late: isRouting ? "Late stops" : "Late jobs",
    critical: "Critical path",
    moved: "Moved",
  };
  const toggles = focus.flags.map((flag) => button(names[flag], () => focus.toggle(flag)));
  const clear = button("Show all", () => focus.pick(undefined));
  const follow = (): void => {
    const { picked, group } = focus;
    for (const [at, toggle] of toggles.entries()) toggle.ariaPressed = String(picked === focus.flags[at]);
    clear.hidden = picked === undefined;
    const text = focus.sought ?? (group === undefined ? "" : groups[group].name);
    if (input.value !== text) input.value = text;
  };
  focus.onChange(follow);
  // One handler, which that of a better plan replaces.
  document.onkeydown = ({ key }) => void (key === "Escape" && focus.pick(undefined));
  return box("picker", input, suggestions, ...toggles, clear, note(HINT));
}

/** Lists what is picked: a driver's round, a job's operations or the critical path. */
export function pickedList(focus: Focus, actionFor?: (item: Item) => Child): HTMLElement {
  const { groups, groupNoun, itemNoun, fields, items, timeline } = focus.work;
  const holder = box("picked");
  const starts = new Map<Item, number>();
  for (const { bars } of groupNoun === "job" ? timeline.lanes : []) {
    for (const [, start, , item] of bars) starts.set(items[item], start);
  }
  focus.onChange(() => {
    const { picked, group } = focus;
    if (picked === undefined) return holder.replaceChildren();
    const listed = items.filter((item) => focus.includes(item));
    listed.sort((a, b) => (starts.get(a) ?? 0) - (starts.get(b) ?? 0));
    const rows = listed.map((item) => ({
      cells: [group === undefined ? focus.detailsOf(item).title : item.name, ...item.details],
      action: () => actionFor?.(item),
    }));
    const title = group === undefined ? `${picked} ${itemNoun}s` : `${itemNoun}s of ${groups[group].name}`;
    holder.replaceChildren(tableCard({ title, columns: [itemNoun, ...fields], rows }, undefined, 40));
  });
  return holder;
}
