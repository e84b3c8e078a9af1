/* Keeps each example as the user left it, and which one was open. The key has a version, for a later change of form. */
const prefix = 'ndfuse-playground-1:';
const inMemory = new Map<string, string | undefined>();

export function recall(key: string): string | undefined {
  try {
    return inMemory.has(key) ? inMemory.get(key) : (localStorage.getItem(prefix + key) ?? undefined);
  } catch {
    return undefined;
  }
}

export function remember(key: string, text: string | undefined): void {
  inMemory.set(key, text);
  try {
    if (text === undefined) localStorage.removeItem(prefix + key);
    else localStorage.setItem(prefix + key, text);
  } catch {
    // Storage is full or forbidden. The draft then lasts as long as the page.
  }
}
