import { execFileSync } from 'node:child_process';
import { pathToFileURL } from 'node:url';
import { build } from 'vite';
import { expect, it } from 'vitest';
import { fixture, here, scratch } from './support.js';

const at = scratch();

it('bundles for a browser, and reads and encodes bytes without anything of Node', async () => {
  const builtIns = [];
  await build({
    configFile: false,
    logLevel: 'error',
    plugins: [
      {
        name: 'built-ins',
        enforce: 'pre',
        resolveId: (id) => void (/^(node:|fs$|path$|zlib$|stream$|module$)/.test(id) && builtIns.push(id)),
      },
    ],
    build: {
      outDir: at(),
      minify: false,
      lib: { entry: here('../../src/io/index.ts'), formats: ['es'] },
      rollupOptions: { treeshake: false, output: { entryFileNames: 'io.mjs', chunkFileNames: '[name]-[hash].mjs' } },
    },
  });
  expect(builtIns).toEqual([]);

  const names = [
    'fortran.npy',
    'mixed.npz',
    'tiles.tif',
    'zstd.tif',
    'stack.ome.tif',
    'grey.png',
    'links.h5',
    'blosc.zarr.zip',
  ];
  const script = `
    import { readFileSync } from 'node:fs';
    const { stdout, argv } = process;
    const blobs = argv.slice(2).map((path) => [new Blob([readFileSync(path)]), { npz: 'x', '.h5': 'a/x' }[path.slice(-3)]]);
    delete globalThis.process;
    const { readImage, encodeImage, writeImage } = await import(argv[1]);
    const sums = [];
    for (const [blob, key] of blobs) {
      const bytes = await encodeImage('tiff', await readImage(blob, { key }), { compress: true });
      sums.push((await readImage(bytes)).data.toTypedArray().reduce((a, b) => a + b));
    }
    const table = await readImage(new TextEncoder().encode('a;b\\n1,5;2'));
    const refusal = await writeImage('file:///x.npy', table).catch((error) => error.message);
    stdout.write(JSON.stringify([sums, table.data.shape, refusal]));`;
  const args = ['--input-type=module', '-e', script, pathToFileURL(at('io.mjs')).href, ...names.map(fixture)];
  const sum = Array.from({ length: 210 }, (_, i) => (i * 7) % 251).reduce((a, b) => a + b);
  expect(JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8' }))).toEqual([
    names.map(() => sum),
    [1, 2],
    expect.stringContaining('no file system here'),
  ]);
});
