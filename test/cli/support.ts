import { expect, vi } from 'vitest';
import { run } from '../../src/cli/program.js';

export async function ndfuse(...args) {
  const text = { stdout: '', stderr: '' };
  const spies = Object.keys(text).map((name) =>
    vi.spyOn(process[name], 'write').mockImplementation((part) => Boolean((text[name] += part))),
  );
  try {
    return { code: await run(args), ...text };
  } finally {
    spies.forEach((spy) => spy.mockRestore());
    process.exitCode = undefined;
  }
}

export async function succeed(...args) {
  const { code, stdout, stderr } = await ndfuse(...args);
  expect(code, stderr).toBe(0);
  return stdout;
}
