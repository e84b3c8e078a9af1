import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';

const root = fileURLToPath(new URL('..', import.meta.url));
let project;

// A project of its own, which sees ndfuse only as an installed package.
beforeAll(() => {
  project = mkdtempSync(join(tmpdir(), 'ndfuse-examples-'));
  const isSource = (path) => !['dist', 'node_modules'].includes(basename(path));
  cpSync(join(root, 'examples'), project, { recursive: true, filter: isSource });
  writeFileSync(join(project, 'package.json'), '{ "type": "module" }');
  mkdirSync(join(project, 'node_modules'));
  symlinkSync(root, join(project, 'node_modules/ndfuse'), 'junction');
  symlinkSync(join(project, 'library'), join(project, 'node_modules/ndfuse-example-library'), 'junction');
  for (const folder of [project, join(project, 'library')]) {
    const compiler = join(root, 'node_modules/typescript/bin/tsc');
    execFileSync(process.execPath, [compiler, '--skipLibCheck', '-p', folder], { stdio: 'inherit' });
  }
});
afterAll(() => rmSync(project, { recursive: true, force: true }));

/** Runs code in plain Node, and gives what it printed and the value that it left in `result`. */
function run(code) {
  const script = `${code}; console.log(JSON.stringify(result))`;
  const lines = execFileSync(process.execPath, ['--input-type=module', '-e', script], {
    cwd: project,
    encoding: 'utf8',
    maxBuffer: 2 ** 26,
  })
    .trimEnd()
    .split('\n');
  return { result: JSON.parse(lines.pop()), lines };
}

const program = (name, result) => run(`import * as p from './dist/${name}.js'; const result = ${result}`);
const range = (length) => Array.from({ length }, (_, i) => i);
const total = (list) => list.reduce((a, b) => a + b, 0);

function expectClose(actual, expected, tolerance) {
  const [found, wanted] = [actual, expected].map((nested) => [nested].flat(Infinity));
  expect(found.map((value) => typeof value)).toEqual(wanted.map(() => 'number'));
  expect(wanted.reduce((worst, value, i) => Math.max(worst, Math.abs(found[i] - value)), 0)).toBeLessThan(tolerance);
}

describe('the programs', () => {
  it('move a wave as a plain loop does, and conserve its energy', () => {
    const { result, lines } = program('wave', '[p.n, p.steps, p.pressure.toArray()]');
    const [n, steps, pressure] = result;
    const cells = range(n ** 3).map((i) => [Math.floor(i / n ** 2), Math.floor(i / n) % n, i % n]);
    let now = Float64Array.from(cells, (cell) => Math.exp(-total(cell.map((k) => (k - n / 2) ** 2)) / 18));
    let before = now.slice();
    for (let step = 0; step < steps; step++) {
      for (let i = 0; i < cells.length; i++) {
        let inflow = 0;
        for (let axis = 0, stride = n * n; axis < 3; axis++, stride /= n) {
          if (cells[i][axis] > 0) inflow += now[i - stride] - now[i];
          if (cells[i][axis] < n - 1) inflow += now[i + stride] - now[i];
        }
        before[i] = 2 * now[i] - before[i] + (cells[i][0] < n / 3 ? 0.1 : 0.25) * inflow;
      }
      [before, now] = [now, before];
    }
    expectClose(pressure, [...now], 1e-5);
    const energies = lines.map((line) => Number(/energy ([\d.]+)/.exec(line)[1]));
    expect(energies[0]).toBeGreaterThan(1);
    expectClose(energies, new Array(5).fill(energies[0]), 1e-3);
  });

  it('damp the vortices at the rate of their Fourier mode, and keep the drift', () => {
    const [n, steps, rate, velocity] = program('heat', '[p.n, p.steps, p.rate, p.velocity.unpack().toArray()]').result;
    const left = (1 - 8 * rate * Math.sin(Math.PI / n) ** 2) ** steps;
    const angles = range(n).map((i) => (2 * Math.PI * i) / n);
    const { sin, cos } = Math;
    const exact = angles.map((y) => angles.map((x) => [0.5 + left * sin(y) * cos(x), -0.25 - left * cos(y) * sin(x)]));
    expectClose(velocity, exact, 1e-12);
  });

  it('count the steps of the Mandelbrot iteration as a plain loop does', () => {
    const { result, lines } = program('mandelbrot', '[p.limit, p.counts.toArray()]');
    const [limit, counts] = result;
    const escape = (re, im) => {
      let count = 0;
      for (let x = 0, y = 0; count < limit && x * x + y * y <= 4; count++)
        [x, y] = [x * x - y * y + re, 2 * x * y + im];
      return count;
    };
    expect(counts).toEqual(range(33).map((row) => range(81).map((column) => escape(column / 32 - 2, row / 16 - 1))));
    // The set holds the real axis from -2 to 1/4.
    expect(lines[16]).toMatch(/^@{73}[^@]{8}$/);
  });

  it("contract tensors to Hooke's law", () => {
    const { result } = program(
      'contraction',
      '[p.stress.toArray(), p.energy, p.turned.toArray(), p.stiffness.toArray()]',
    );
    const [stress, energy, turned, stiffness] = result;
    expectClose(stress, [200 * 0.001, 0, 0, 0, 0, 0, 0, 0, 0], 1e-14);
    expectClose(energy, (200 * 0.001 ** 2) / 2, 1e-17);
    expectClose(turned, stiffness, 1e-11);
  });
});

describe('the outside package', () => {
  const values = range(60).map((i) => ((i * 37) % 23) - 9);
  const inLibrary = (result) =>
    run(`
      import { array, explain, vec } from 'ndfuse';
      import * as lib from 'ndfuse-example-library';
      const flat = array(${JSON.stringify(values)});
      const result = ${result}`).result;
  const logSumExp = (list) => Math.log(total(list.map(Math.exp)));

  it('has no cast, no any and no silenced error, and imports only ndfuse and ndfuse/types', () => {
    const folder = join(project, 'library/src');
    const [escapes, imports] = [[], new Set()];
    const visit = (node) => {
      const isEscape = ts.isAssertionExpression(node) || ts.isNonNullExpression(node) || ts.isTypePredicateNode(node);
      const isOverload = ts.isFunctionDeclaration(node) && !node.body;
      if (isEscape || isOverload || node.kind === ts.SyntaxKind.AnyKeyword) escapes.push(node.getText());
      if (node.moduleSpecifier && !node.moduleSpecifier.text.startsWith('./')) imports.add(node.moduleSpecifier.text);
      ts.forEachChild(node, visit);
    };
    for (const name of readdirSync(folder)) {
      const text = readFileSync(join(folder, name), 'utf8');
      expect(text).not.toContain('@ts-');
      visit(ts.createSourceFile(name, text, ts.ScriptTarget.Latest, true));
    }
    expect(escapes).toEqual([]);
    expect([...imports].sort()).toEqual(['ndfuse', 'ndfuse/types']);
  });

  it('fuses with the built-in operations into one sweep of WebAssembly', () => {
    const plans = inLibrary(`((x) => [
      lib.logistic(x).mul(2),
      lib.isPeak(lib.neighbourMean(lib.logistic(x))).count({}),
      lib.logSumExpAlong(lib.squaredDistance(x, lib.neighbourMean(x)), 2),
      lib.moments(lib.neighbourMean(x).sqrt()).mean,
      lib.collatzSteps(x.cast('u8')).sum({}),
    ].map(explain))(flat.cast('f32').broadcastTo([400, 400, 60]).eval())`);
    expect(plans.map(({ backend, sweeps }) => [backend, sweeps])).toEqual(new Array(5).fill(['wasm', 1]));
    for (const { scratchBytes } of plans) expect(scratchBytes).toBeLessThan((400 * 400 * 60 * 4) / 10);
  });

  it('computes elementwise functions in the dtype that their types promise', () => {
    const [dtypes, logistic, extreme] = inLibrary(`[
      [lib.logistic(flat.cast('i8')), lib.logistic(flat), lib.squaredDistance(flat.cast('i8'), flat.cast('u8'))].map((x) => x.dtype),
      lib.logistic(flat.cast('i8')).toArray(),
      lib.logAddExp(array([1000, -Infinity, -Infinity]), array([1000, 3, -Infinity])).toArray().map(String),
    ]`);
    expect(dtypes).toEqual(['f32', 'f64', 'i16']);
    expectClose(
      logistic,
      values.map((v) => 1 / (1 + Math.exp(-v))),
      1e-6,
    );
    expect(extreme.map(Number)).toEqual([1000 + Math.LN2, 3, -Infinity]);
  });

  it('applies its stencils at any rank, and to vectors', () => {
    const shapes = [[60], [6, 10], [3, 4, 5]];
    const [byShape, vectors] = inLibrary(`[
      ${JSON.stringify(shapes)}.map((shape) =>
        [lib.neighbourMean(flat.reshape(shape)), lib.isPeak(flat.cast('i16').reshape(shape))].map((x) => x.flatten().toArray())),
      lib.neighbourMean(array([vec(2, 4), vec(6, 8)]), { boundary: 'value' }).unpack().toArray(),
    ]`);
    shapes.forEach((shape, k) => {
      const around = (i) =>
        shape.flatMap((extent, axis) => {
          const stride = shape.slice(axis + 1).reduce((a, b) => a * b, 1);
          const at = Math.floor(i / stride) % extent;
          return [values[at === 0 ? i + stride : i - stride], values[at === extent - 1 ? i - stride : i + stride]];
        });
      expectClose(
        byShape[k][0],
        values.map((_, i) => total(around(i)) / (2 * shape.length)),
        1e-14,
      );
      expect(byShape[k][1]).toEqual(values.map((value, i) => value > Math.max(...around(i))));
    });
    expect(vectors).toEqual([
      [3, 4],
      [1, 2],
    ]);
  });

  it('reduces without overflow or cancellation', () => {
    const [whole, rows, mean, variance] = inLibrary(`[
      lib.logSumExp(flat.add(1000)),
      lib.logSumExpAlong(flat.cast('f32').reshape([6, 10]), 1).toArray(),
      ...Object.values(lib.moments(flat.add(1e9).cast('i32').broadcastTo([1001, 60]))).map((x) => x.get()),
    ]`);
    const average = total(values) / 60;
    expectClose(whole, 1000 + logSumExp(values), 1e-11);
    expectClose(
      rows,
      range(6).map((row) => logSumExp(values.slice(10 * row, 10 * row + 10))),
      1e-5,
    );
    expectClose([mean, variance], [1e9 + average, total(values.map((v) => (v - average) ** 2)) / 60], 1e-5);
  });

  it('serves a second package, with literal and with named extents', () => {
    cpSync(join(root, 'test/fixtures/models-user.ts.txt'), join(project, 'user.ts'));
    const flags = [
      '--ignoreConfig',
      '--strict',
      '--skipLibCheck',
      '--module',
      'nodenext',
      '--target',
      'es2022',
      'user.ts',
    ];
    execFileSync(process.execPath, [join(root, 'node_modules/typescript/bin/tsc'), ...flags], {
      cwd: project,
      stdio: 'inherit',
    });
    const { result } = run("import * as result from './user.js'");
    expectClose(result.coefficients, [1, 2], 1e-12);
    expectClose(result.spread, [0, 0, 0, 1], 1e-12);
    expectClose(result.weights, [0.25, 0.75], 1e-12);
    expectClose(result.attended, [7], 1e-12);
  });

  it('falls back on a JavaScript callback', () => {
    const steps = inLibrary(`['u8', 'i64'].map((dtype) => lib.collatzSteps(array([1, 6, 27, 97], dtype)).toArray())`);
    expect(steps).toEqual([
      [0, 8, 111, 118],
      [0, 8, 111, 118],
    ]);
  });
});

it('imports ndfuse/fp in plain Node', () => {
  const { result } = run(`
    import { array } from 'ndfuse';
    import { arrayCodec, attemptK, gaussian, mul, pipe, sum } from 'ndfuse/fp';
    const result = pipe(arrayCodec().decode([1, 2]).right, gaussian(0), mul(array([3, 4])), attemptK(sum()))`);
  expect(result).toEqual({ _tag: 'Right', right: 11 });
});
