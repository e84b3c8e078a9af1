import * as t from 'io-ts';
import { decode, Positive } from './decode.js';
import { quote, UnsupportedError } from './errors.js';
import type { Description } from './stored.js';

// Our own record of axes and voxel size, for formats that have room for JSON but no convention.

const version = 1;
const Holder = t.type({ ndfuse: t.partial({ version: t.unknown }) });
const Annotation = t.partial({ version: t.literal(version), axes: t.string, spacing_um: t.array(Positive) });

type Labels = Pick<Description, 'axes' | 'spacing'>;

export const annotate = ({ axes, spacing }: Labels): { ndfuse?: t.TypeOf<typeof Annotation> } =>
  axes || spacing ? { ndfuse: { version, axes, spacing_um: spacing && [...spacing] } } : {};

/** What `annotate` put into `holder`, if it is there and fits the rank: other programs copy it to other arrays. */
export function readAnnotation(holder: unknown, rank: number): Labels {
  if (!Holder.is(holder) || holder.ndfuse.version === undefined) return {};
  if (holder.ndfuse.version !== version) {
    const found = quote(JSON.stringify(holder.ndfuse.version));
    throw new UnsupportedError(`the axes and voxel size are in version ${found} of ndfuse's record: update ndfuse`);
  }
  const { axes, spacing_um: spacing } = decode(Annotation, holder.ndfuse, 'record of axes and voxel size');
  return {
    ...(axes?.length === rank && /^[A-Z]*$/.test(axes) && { axes }),
    ...(spacing?.length === rank && { spacing }),
  };
}
