export function byId<T extends HTMLElement>(id: string): T {
  const found = document.getElementById(id);
  if (!found) throw new Error(`The page has no #${id}.`);
  return found as T;
}

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export const inputs = (group?: string): HTMLInputElement[] =>
  [...document.querySelectorAll('input')].filter((input) => !group || input.dataset.group === group);

export const entriesOf = (fields: HTMLInputElement[]): Record<string, string> =>
  Object.fromEntries(fields.map((input) => [input.name, input.type === 'checkbox' ? `${input.checked}` : input.value]));

export function fill(entries: Record<string, string> = {}): void {
  for (const input of inputs()) {
    const value = entries[input.name];
    if (value !== undefined)
      Object.assign(input, input.type === 'checkbox' ? { checked: value === 'true' } : { value });
  }
}

/** Where the browser withholds the clipboard, as chat apps' own often do, the text is shown ready to copy by hand. */
export function copyOnClick(button: HTMLButtonElement, copied: string): void {
  const label = button.textContent;
  button.addEventListener('click', async () => {
    try {
      await navigator.clipboard.writeText(button.value);
      button.textContent = copied;
      setTimeout(() => button.replaceChildren(label), 2000);
    } catch {
      const text = button.parentElement?.querySelector('code') ?? element('code', {}, button.value);
      if (!text.isConnected) button.after(text);
      getSelection()?.selectAllChildren(text);
    }
  });
}

/** A value that outlives a reload of this tab, where the browser allows storage. */
export function tabMemory<T>(name: string): { read(): T | undefined; write(value: T | undefined): void } {
  const key = `${location.pathname} ${name}`;
  return {
    read() {
      try {
        return JSON.parse(sessionStorage.getItem(key) ?? '');
      } catch {
        return undefined;
      }
    },
    write(value) {
      try {
        sessionStorage.setItem(key, JSON.stringify(value) ?? '');
      } catch {
        // The page works without it.
      }
    },
  };
}
