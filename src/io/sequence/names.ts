/* Which files a folder or a pattern stands for, and what their names say. */
import { ArgumentError } from '../../array/index.js';
import { FileError, quote, UnsupportedError } from '../errors.js';
import { nodeModules } from '../host.js';
import { checkLimit, limits } from '../limits.js';

const imageKinds = [/\.(tiff?|btf)$/i, /\.png$/i, /\.jpe?g$/i, /\.npy$/i];

/** So that plane 10 comes after plane 9, in every locale. */
const byNumbers = (): Intl.Collator => new Intl.Collator('en', { numeric: true });

/** `*` stands for any characters, and `?` for one. It backs up to the last star only, so no pattern is slow. */
function matches(pattern: string, name: string): boolean {
  let [p, star, resume] = [0, -1, 0];
  for (let n = 0; n < name.length;) {
    if (pattern[p] === '*') [star, resume] = [p++, n];
    else if (pattern[p] === '?' || pattern[p] === name[n]) [p, n] = [p + 1, n + 1];
    else if (star >= 0) [p, n] = [star + 1, ++resume];
    else return false;
  }
  return /^\**$/.test(pattern.slice(p));
}

/** Whether a path that names no file is meant as a pattern. */
export const isPattern = (path: string): boolean => /[*?][^/\\]*$/.test(path);

function imagesAmong(names: readonly string[]): string[] {
  const kinds = imageKinds.map((kind) => names.filter((name) => kind.test(name))).filter(({ length }) => length > 0);
  if (kinds.length === 0)
    throw new UnsupportedError('this folder is not a Zarr store, and holds no TIFF, PNG, JPEG or npy files');
  if (kinds.length === 1) return kinds[0];
  const [[one], [other]] = kinds;
  throw new ArgumentError(
    `this folder holds both ${quote(one)} and ${quote(other)}: choose with a pattern, as in FOLDER/*${one.slice(one.lastIndexOf('.'))}`,
  );
}

/** The images of a folder, or the files that match a pattern, in order. Hidden files are passed over. */
export async function filesOf(place: string): Promise<string[]> {
  const { fs, path } = await nodeModules();
  const [folder, pattern] = fs.existsSync(place) ? [place] : [path.dirname(place), path.basename(place)];
  const entries = fs.readdirSync(folder, { withFileTypes: true });
  const visible = entries.flatMap((entry) => (entry.isDirectory() || entry.name.startsWith('.') ? [] : [entry.name]));
  const names = pattern === undefined ? imagesAmong(visible) : visible.filter((name) => matches(pattern, name));
  if (names.length === 0) throw new FileError('no file matches this pattern');
  checkLimit('the number of files', names.length, limits.entries);
  return names
    .sort()
    .sort(byNumbers().compare)
    .map((name) => path.join(folder, name));
}

/** What the number that counts the files follows, for the axes that it can name. */
const prefixes = {
  T: /(^|[^a-z])(t|tp|time|frame)[-_ ]?$/i,
  C: /(^|[^a-z])(c|ch|channel)[-_ ]?$/i,
  Z: /(^|[^a-z])(z|plane|slice)[-_ ]?$/i,
};

/** The axis that the names of a sequence suggest, and a note if they are not simply counted through. */
export function readNames(names: readonly string[]): { axis?: string | undefined; notes: string[] } {
  const parts = names.map((name) => name.split(/(\d+)/));
  const [first] = parts;
  const varying = [...first.keys()].filter((k) => parts.some((other) => other[k] !== first[k]));
  if (varying.length === 0) return { notes: [] };
  const [at] = varying;
  if (varying.length > 1 || at % 2 === 0 || parts.some(({ length }) => length !== first.length)) {
    const range = `${quote(names[0])} to ${quote(names[names.length - 1])}`;
    return { notes: [`the names differ in more than one number, and are stacked along one axis from ${range}`] };
  }
  const steps = parts.slice(1).map((other, k) => Number(other[at]) - Number(parts[k][at]));
  const least = steps.reduce((a, b) => Math.min(a, b));
  const gap = steps.findIndex((step) => step !== least);
  return {
    axis: Object.entries(prefixes).find(([, prefix]) => prefix.test(first[at - 1]))?.[0],
    notes: gap < 0 ? [] : [`the numbers jump from ${quote(names[gap])} to ${quote(names[gap + 1])}`],
  };
}
