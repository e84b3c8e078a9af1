/* Light or dark, as chosen in the settings of the docs site, or else as the system has it. */
import { onStorageChange } from './drafts.js';

function chosenInDocs(): string | null {
  try {
    return localStorage.getItem('tsd-theme');
  } catch {
    return null;
  }
}

/** Calls `apply` now, and whenever the theme may have changed. */
export function followTheme(apply: (theme: 'light' | 'dark') => void): void {
  const system = matchMedia('(prefers-color-scheme: dark)');
  function update(): void {
    const chosen = chosenInDocs();
    apply(chosen === 'light' || chosen === 'dark' ? chosen : system.matches ? 'dark' : 'light');
  }
  system.addEventListener('change', update);
  onStorageChange(update);
  update();
}
