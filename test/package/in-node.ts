import { existsSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { expectedDevice, expectedTour, manifest, run } from './support.js';

const entryPoints = Object.keys(manifest.exports)
  .filter((path) => !path.endsWith('.json'))
  .map((path) => `ndfuse${path.slice(1)}`);

const runScript = (cwd, code, node) => run(cwd, ['node', '--input-type=module', '-e', code], node);

/** `project` gives the folder that it is installed in. */
export function itImportsInNode(project, node = process.execPath) {
  it('imports each entry point on its own', () => {
    for (const entry of entryPoints) {
      const names = Number(
        runScript(project(), `console.log(Object.keys(await import('${entry}')).length + '')`, node),
      );
      expect(names > 0, entry).toBe(entry !== 'ndfuse/types');
    }
  });
}

export function itChoosesItsDevice(project, reason, node = process.execPath) {
  it(reason ? `runs WebAssembly, since ${reason}` : 'runs native code where the processor allows', () => {
    expect(JSON.parse(run(project(), ['node', 'device.js'], node))).toEqual(expectedDevice(reason));
  });
}

/** The tests that an installed copy must pass, wherever it came from. The pictures take most of the time. */
export function itWorksInNode(project, { node = process.execPath, pictures = false } = {}) {
  const script = (cwd, code) => runScript(cwd, code, node);
  const ndfuse = (cwd, ...args) => run(cwd, [join(project(), 'node_modules/.bin/ndfuse'), ...args], node);

  itImportsInNode(project, node);
  itChoosesItsDevice(project, undefined, node);

  it('runs a program that uses them together, on worker threads too', () => {
    expect(JSON.parse(run(project(), ['node', 'in-node.js'], node))).toEqual(expectedTour());
  });

  it('evaluates a formula with the command', () => {
    const folder = mkdtempSync(join(project(), 'eval-'));
    writeFileSync(join(folder, 'x.csv'), '1,4,9\n16,25,36\n');
    ndfuse(folder, 'eval', 'localSum(sqrt(x), 3)', 'x=x.csv', '-o', 'sums.csv');
    expect(readFileSync(join(folder, 'sums.csv'), 'utf8').split(/\s+/, 2)).toEqual(['12,21,16', '12,21,16']);
  });

  it('segments a stack with the command', () => {
    const folder = mkdtempSync(join(project(), 'segment-'));
    script(
      folder,
      `import { writeImage } from 'ndfuse/io';
      import { generateNuclei } from 'ndfuse/segmentation';
      const { image, labels } = generateNuclei({ shape: [12, 32, 32], diameter: 8 });
      await writeImage('stack.tif', image);
      await writeImage('truth.tif', labels);`,
    );
    ndfuse(folder, 'segment', 'stack.tif', '--diameter', '8', '-o', 'out', ...(pictures ? [] : ['--no-pictures']));
    expect(existsSync(join(folder, 'out/surfaces.png'))).toBe(pictures);
    expect(JSON.parse(ndfuse(folder, 'score', 'out/labels.tif', 'truth.tif', '--json')).f1).toBeGreaterThan(0.8);
  });
}
