import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

export const pathOf = (name) => fileURLToPath(new URL(`../../${name}`, import.meta.url));

/** Loads a module of src/ without the build, which itself needs the generated files. */
export async function importSource(name) {
  const { outputFiles } = await build({ entryPoints: [pathOf(name)], bundle: true, format: 'esm', write: false });
  return import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`);
}
