// Walks the exports, so that a new function with options is tested without being listed here.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import * as filters from '../src/filters/index.js';
import * as nd from '../src/index.js';
import { encodeImage, openImage } from '../src/io/index.js';
import { Lighting } from '../src/render/index.js';
import { NormalPDF, ProfileSampler } from '../src/segmentation/index.js';
import { interpolant } from '../src/splines/index.js';
import { findOptionParameters } from './support/options.js';

const folder = mkdtempSync(join(tmpdir(), 'ndfuse-options-'));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

const x = nd.ones([2, 2]);
const field = nd.zeros([2, 2], nd.vectorOf('f64', 2));
const file = await openImage(await encodeImage('npy', x));
afterAll(() => file.close());

/** What the arguments before the options are drawn from. */
const samples = [
  ...[x, 1, 0, [2, 2], (value) => value, [x], [0], field, nd.ones([2]), [[0, 1]], [[x, x]], nd.find(x.gt(0))],
  ...[nd.makeImage(x), 'sum', 'f64', 'npy', join(folder, 'out.zarr')],
];

/** An object of each type that has a method with options. */
const receivers = {
  Expr: x.neg(),
  NdArray: x,
  Random: nd.random(1),
  Filter: new filters.LocalSumFilter(),
  SeparableFilter: new filters.LocalSumFilter(),
  LocalSumFilter: new filters.LocalSumFilter(),
  DericheFilter: new filters.DericheFilter(),
  Interpolant: { '()': interpolant(x) },
  ProfileSampler: new ProfileSampler(3, 1),
  'typeof NormalPDF': NormalPDF,
  Lighting: new Lighting(),
  ImageFile: file,
};

/** These only name the type of exported functions, which are tested themselves. */
const signatures = [
  'Distribution',
  'AxialDifference',
  'PerAxisDifference',
  'Reduction',
  'Search',
  'CustomReduction',
  'RankFilter',
  'MorphologyFilter',
  'LinearFilter',
];

/** Images, meshes and strided objects may carry more than ndfuse reads. Only saving an image would lose that. */
const isData = ({ name, parameter, names }) =>
  parameter === 'meshes' || (names.has('data') && !/^(write|encode|explain|make)/.test(name));

const parameters = findOptionParameters().filter((found) => !signatures.includes(found.owner) && !isData(found));

/** The error of a call, if any. A data-last step is given its array, a task is run, and a Left counts as thrown. */
async function errorOf(call, args, last) {
  try {
    let result = await call(...args);
    for (let step = 0; typeof result === 'function' && step < 2; step++) result = await result(last);
    return result?._tag === 'Left' ? result.left : undefined;
  } catch (error) {
    return error;
  }
}

function* listsOf(length) {
  if (length === 0) yield [];
  else for (const rest of listsOf(length - 1)) for (const sample of samples) yield [...rest, sample];
}

/** Looks for other arguments with which the call gets as far as its options, and refuses only the misspelt one. */
async function findRefusal(call, { position, parameter, names }) {
  // A rest parameter may hold arguments before the options.
  for (const length of parameter === 'args' ? [0, 1, 2] : [position]) {
    for (const before of listsOf(length)) {
      for (const last of [x, field]) {
        const base = parameter === 'image' ? { data: x } : {};
        const attempt = (options) => errorOf(call, [...before, options], last);
        const error = await attempt({ ...base, misspelt: 1 });
        const accepted = /unknown option 'misspelt': use (.*)/.exec(error?.message)?.[1].split(', ');
        if (accepted && [...names].every((name) => accepted.includes(name))) return { error, attempt };
      }
    }
  }
  return undefined;
}

it('finds functions, methods and constructors', () => {
  const names = parameters.map(({ name }) => name);
  expect(names).toEqual(expect.arrayContaining(['measureRegions', 'eval', 'Workspace', 'fromSamples', 'writeImage']));
});

describe('options', () => {
  it.each(parameters)('$title', async (found) => {
    const { entry, owner, name, isConstructor } = found;
    const holder = owner ? receivers[owner] : await import(entry);
    expect(holder, `add a ${owner} to the receivers`).toBeDefined();
    const call = (...args) => (isConstructor ? new holder[name](...args) : holder[name](...args));

    const refusal = await findRefusal(call, found);
    expect(refusal?.error, 'call checkOptions with every declared name').toBeInstanceOf(nd.ArgumentError);
    for (const noObject of [[0.5, 0.5, 2], 'text', 0.5, null, new Map(), new Float64Array(2)])
      expect(await refusal.attempt(noObject), String(noObject)).toBeInstanceOf(nd.NdError);
  });
});
