export type Child = Node | string | false | undefined;

/** The only way in which text gets on the page, and it is never parsed as markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  for (const child of children) if (child) made.append(child);
  return made;
}

export function box(className: string, ...children: Child[]): HTMLElement {
  return element("div", { className }, ...children);
}

export function button(text: string, onclick: () => void, ariaLabel: string | null = null): HTMLButtonElement {
  return element("button", { type: "button", onclick, ariaLabel }, text);
}

export function card(title: string, tools: Child, ...children: Child[]): HTMLElement {
  const header = element("header", {}, element("h2", {}, title), tools);
  return element("section", { className: "card", ariaLabel: title }, header, ...children);
}

export function note(text: string | undefined): Child {
  return text && element("p", { className: "note" }, text);
}

export function figure(value: number): string {
  return value.toLocaleString("en", { maximumSignificantDigits: 12 });
}
