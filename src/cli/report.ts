import { SingleBar } from 'cli-progress';
import type { Progress } from '../array/index.js';

/** Text from a file or a user must not steer the terminal. */
export const printable = (text: string): string =>
  text
    .trim()
    .replace(/\s+/g, ' ')
    .replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, '\ufffd');

/** The library names its options in one way, so that here they can be given as flags. */
const withFlags = (text: string): string =>
  text.replace(/the option '(\w+)'/g, (_, name: string) => `--${name.replace(/[A-Z]/g, '-$&').toLowerCase()}`);

/** An address that was mistyped as another argument comes back in the message about it. */
const withoutPasswords = (text: string): string => text.replace(/\b((?:redis|valkey)s?:\/*)[^]*@/gi, '$1');

export const print = (line: string): void => void process.stdout.write(`${line}\n`);

/** A remark on standard error, which leaves standard output to results. */
export const note = (text: string): void =>
  void process.stderr.write(`ndfuse: ${printable(withFlags(withoutPasswords(text)))}\n`);

export const reportFailure = (error: unknown): void =>
  note(`error: ${error instanceof Error ? error.message : String(error)}`);

/** A bar that shows on a terminal once work has taken a noticeable time. It suits synchronous work too. */
export function progressBar(label: string): { onProgress(fraction: number): void; stop(): void } {
  const bar = new SingleBar({ format: '{label} [{bar}] {percentage}%', clearOnComplete: true, linewrap: true });
  const began = performance.now();
  let shown = false;
  return {
    onProgress(fraction) {
      if (!shown && process.stderr.isTTY && performance.now() - began > 300) {
        bar.start(1, 0, { label: printable(label).slice(-30) });
        shown = true;
      }
      if (shown) bar.update(fraction);
    },
    stop: () => bar.stop(),
  };
}

/** Runs asynchronous `work` with a bar, and with a signal that Ctrl-C aborts, so that it can clear up. */
export async function withProgress<A>(label: string, work: (progress: Required<Progress>) => Promise<A>): Promise<A> {
  const controller = new AbortController();
  const abort = (): void => controller.abort();
  const { onProgress, stop } = progressBar(label);
  process.once('SIGINT', abort).once('SIGTERM', abort);
  try {
    return await work({ onProgress, signal: controller.signal });
  } finally {
    process.off('SIGINT', abort).off('SIGTERM', abort);
    stop();
  }
}
