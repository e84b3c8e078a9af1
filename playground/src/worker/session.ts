import type { Report } from '../protocol.js';

/** Set before the program is imported. A worker serves one run. */
export const session: { file: File | undefined } = { file: undefined };

export const report = (message: Report, transfer: Transferable[] = []): void => self.postMessage(message, { transfer });
