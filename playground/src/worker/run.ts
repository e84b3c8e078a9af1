/* The worker that runs one program. The page stops a program by ending this worker. */
import type { Job, Position } from '../protocol.js';
import { watch } from './activity.js';
import { printed } from './print.js';
import { report, session } from './session.js';

/** So that a loop cannot bury the page, and its stop button. */
const mostLines = 500;
const longestLine = 5000;
let lines = 0;

const shortened = (text: string): string => (text.length > longestLine ? `${text.slice(0, longestLine)}…` : text);

function log(...values: unknown[]): void {
  lines++;
  if (lines <= mostLines) report({ kind: 'log', text: shortened(values.map((value) => printed(value)).join(' ')) });
  else if (lines === mostLines + 1) report({ kind: 'log', text: `… only ${mostLines} lines are shown` });
}

/** The program is the only script that comes from a blob. */
function positionOf(error: unknown): Position | undefined {
  const frame = error instanceof Error ? /blob:\S+:(\d+):(\d+)\)?$/m.exec(error.stack ?? '') : null;
  return frame ? [Number(frame[1]) - 1, Number(frame[2]) - 1] : undefined;
}

function fail(error: unknown): void {
  report({ kind: 'error', text: shortened(printed(error)), position: positionOf(error) });
}

// An error from deep in the library must still reach back to the program.
Object.assign(Error, { stackTraceLimit: 100 });
Object.assign(console, { log, info: log, warn: log, error: log, debug: log, table: log, dir: log });
self.addEventListener('error', (event) => {
  event.preventDefault();
  fail(event.error ?? event.message);
});
self.addEventListener('unhandledrejection', (event) => {
  event.preventDefault();
  fail(event.reason);
});

self.onmessage = ({ data: { code, file } }: MessageEvent<Job>) => {
  session.file = file;
  watch(() => import(URL.createObjectURL(new Blob([code], { type: 'text/javascript' })))).catch(fail);
};
