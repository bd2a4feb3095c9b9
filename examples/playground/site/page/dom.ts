// Builds elements. Strings always become text, so nothing from a file can turn into markup.
type Child = Node | string | undefined | false;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children.filter((child) => child !== undefined && child !== false));
  return node;
}

export function button(label: string, className: string, press: () => unknown): HTMLButtonElement {
  const node = element('button', { type: 'button', class: className }, label);
  node.addEventListener('click', press);
  return node;
}

/** Unlike `disabled`, this leaves the keyboard's focus where it is. */
export const setIdle = (node: HTMLElement, isIdle: boolean): void =>
  node.setAttribute('aria-disabled', String(isIdle));

export const heading = (family: string, title: string, story: string): HTMLElement =>
  element(
    'header',
    { class: 'intro' },
    element('p', { class: 'family' }, family),
    element('h2', {}, title),
    element('p', {}, story),
  );

export function save(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: 'application/octet-stream' }));
  element('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** A tab's content. */
export interface View {
  root: HTMLElement;
  show(): void;
  hide(): void;
}
