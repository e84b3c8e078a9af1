/*
 * Counts the work that a program has begun and not ended: its top level, its async functions, its chains of promises
 * and its timers. A program can run on long after its last line, and is done only when the count is 0.
 */
import { activityGlobal, beatMilliseconds } from '../protocol.js';
import { report } from './session.js';

const { setTimeout, setInterval, clearTimeout } = self;
const timers = new Set<number | undefined>();
let unfinished = 0;
let seemsIdle = false;
let began = 0;
let ended = 0;

function reportIfIdle(): void {
  if (unfinished > 0) return;
  seemsIdle = true;
  report({ kind: 'idle', milliseconds: ended - began });
}

function begin(): void {
  unfinished++;
  if (seemsIdle) report({ kind: 'busy' });
  seemsIdle = false;
}

function end(): void {
  ended = performance.now();
  // In a task of its own, so that whatever waited for this work has had its turn.
  if (--unfinished === 0) setTimeout(reportIfIdle);
}

/** Gives a new promise, so that a rejection which nobody handles is still reported. */
function track(value: unknown): unknown {
  if (!(value instanceof Promise)) return value;
  begin();
  return value.finally(end);
}

function forget(timer: number | undefined): void {
  clearTimeout(timer);
  if (timers.delete(timer)) end();
}

const counted =
  (schedule: typeof setTimeout, repeats: boolean) =>
  (callback: (...values: unknown[]) => void, delay?: number, ...values: unknown[]): number => {
    const timer = schedule(() => {
      callback(...values);
      if (!repeats) forget(timer);
    }, delay);
    timers.add(timer);
    begin();
    return timer;
  };

/** Runs the top level of a program, and reports from then on whether it is idle. */
export async function watch(topLevel: () => Promise<unknown>): Promise<void> {
  Object.assign(self, {
    [activityGlobal]: { begin, end, track },
    setTimeout: counted(setTimeout, false),
    setInterval: counted(setInterval, true),
    clearTimeout: forget,
    clearInterval: forget,
  });
  setInterval(reportIfIdle, beatMilliseconds);
  began = performance.now();
  begin();
  await topLevel();
  end();
}
