import { decode } from '@jridgewell/sourcemap-codec';
import { beatMilliseconds, type Compiled, type Job, type Position, type Report, type Result } from '../protocol.js';

export interface Listener {
  result(result: Result): void;
  log(text: string): void;
  failed(text: string): void;
  /** These two can alternate, since an event may wake a program that was done. */
  running(): void;
  done(milliseconds: number): void;
}

/** The line as the editor counts it. */
function sourceLine({ mappings }: Compiled, [line, column]: Position): number | undefined {
  const original = decode(mappings)[line]?.findLast(([start]) => start <= column)?.[2];
  return original === undefined ? undefined : original + 1;
}

/**
 * Runs a program in a worker of its own, until `signal` ends it. The worker outlasts the program's last line, so that
 * a callback can still show its result.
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
  let silence: number | undefined;
  signal.addEventListener('abort', () => {
    worker.terminate();
    clearTimeout(silence);
  });
  function idle(milliseconds: number): void {
    listener.done(milliseconds);
    clearTimeout(silence);
    silence = setTimeout(listener.running, 4 * beatMilliseconds);
  }
  function receive({ data: report }: MessageEvent<Report>): void {
    if (report.kind === 'result') listener.result(report.result);
    else if (report.kind === 'log') listener.log(report.text);
    else if (report.kind === 'busy') listener.running();
    else if (report.kind === 'idle') idle(report.milliseconds);
    else if (report.kind === 'error') {
      const line = report.position && sourceLine(compiled, report.position);
      listener.failed(line ? `line ${line}: ${report.text}` : report.text);
    }
  }
  worker.addEventListener('message', receive, { signal });
  worker.addEventListener('error', (event) => listener.failed(event.message ?? 'the worker did not load'), { signal });
  worker.postMessage({ code: compiled.code, file } satisfies Job);
}
