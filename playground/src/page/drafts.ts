/* Keeps each example as the user left it, and which one was open. The key has a version, for a later change of form. */
const prefix = 'ndfuse-playground-1:';
/** What storage refused, because it is full or forbidden. It lasts as long as the page. */
const unsaved = new Map<string, string | undefined>();

/** Reads storage each time, since another tab may have written to it. */
export function recall(key: string): string | undefined {
  try {
    return unsaved.has(key) ? unsaved.get(key) : (localStorage.getItem(prefix + key) ?? undefined);
  } catch {
    return undefined;
  }
}

export function remember(key: string, text: string | undefined): void {
  try {
    if (text === undefined) localStorage.removeItem(prefix + key);
    else localStorage.setItem(prefix + key, text);
    unsaved.delete(key);
  } catch {
    unsaved.set(key, text);
  }
}

/** Calls `listener` when another tab may have changed storage. A page hears nothing while it waits in the history. */
export function onStorageChange(listener: () => void): void {
  addEventListener('storage', listener);
  addEventListener('pageshow', listener);
}
