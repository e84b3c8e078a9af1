import { decode } from '@jridgewell/sourcemap-codec';
import type { Compiled, Job, Position, Report, Result } from '../protocol.js';

export interface Listener {
  result(result: Result): void;
  log(text: string): void;
  failed(text: string): void;
  done(milliseconds: number): void;
}

/** The line as the editor counts it. */
function sourceLine({ mappings }: Compiled, [line, column]: Position): number | undefined {
  const original = decode(mappings)[line]?.findLast(([start]) => start <= column)?.[2];
  return original === undefined ? undefined : original + 1;
}

/**
 * Runs a program in a worker of its own, until `signal` ends it. The worker outlasts the program's last line, so that
 * a promise which was not awaited can still show its result.
 */
export async function runProgram(
  compiling: Promise<Compiled>,
  file: File | undefined,
  listener: Listener,
  signal: AbortSignal,
): Promise<void> {
  let compiled: Compiled;
  try {
    compiled = await compiling;
  } catch (error) {
    if (!signal.aborted) listener.failed(error instanceof Error ? error.message : String(error));
    return;
  }
  if (signal.aborted) return;

  const worker = new Worker('run.js', { type: 'module' });
  signal.addEventListener('abort', () => worker.terminate());
  function receive({ data: report }: MessageEvent<Report>): void {
    if (report.kind === 'result') listener.result(report.result);
    else if (report.kind === 'log') listener.log(report.text);
    else if (report.kind === 'done') listener.done(report.milliseconds);
    else if (report.kind === 'error') {
      const line = report.position && sourceLine(compiled, report.position);
      listener.failed(line ? `line ${line}: ${report.text}` : report.text);
    }
  }
  worker.addEventListener('message', receive, { signal });
  worker.addEventListener('error', (event) => listener.failed(event.message ?? 'the worker did not load'), { signal });
  worker.postMessage({ code: compiled.code, file } satisfies Job);
}
