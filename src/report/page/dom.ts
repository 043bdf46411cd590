/** The page's building blocks. Strings only ever become text nodes, so a user's text stays text. */

export type Child = Node | string | false | null | undefined;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Readonly<Record<string, string | number>> = {},
  ...children: readonly Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.append(...children.filter((child) => !!child).map((child) => child as Node | string));
  return made;
}

export function note(text: string): HTMLElement {
  return element('p', { class: 'note' }, text);
}

/** Two to a row. It is null if it would be empty. */
export function cards(...items: readonly Child[]): HTMLElement | null {
  return items.some(Boolean) ? element('div', { class: 'cards' }, ...items) : null;
}

/** It is null if it would be empty. */
export function section(title: string, ...children: readonly Child[]): HTMLElement | null {
  if (!children.some(Boolean)) return null;
  const id = title.toLowerCase().replaceAll(' ', '-');
  return element('section', { id }, element('h2', {}, title), ...children);
}

/** The first cell of a row is its heading. */
export function table(
  title: string,
  headings: readonly string[],
  rows: readonly (readonly Child[])[],
  ...notes: readonly Child[]
): HTMLElement {
  const head = element('tr', {}, ...headings.map((heading) => element('th', { scope: 'col' }, heading)));
  const body = rows.map(([first, ...rest]) =>
    element('tr', {}, element('th', { scope: 'row' }, first), ...rest.map((cell) => element('td', {}, cell))),
  );
  const grid = element('table', {}, element('thead', {}, head), element('tbody', {}, ...body));
  return element(
    'div',
    { class: 'card' },
    title && element('h3', {}, title),
    element('div', { class: 'scroll' }, grid),
    ...notes,
  );
}
