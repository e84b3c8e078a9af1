import * as t from 'io-ts';
import { Positive } from './decode.js';
import type { Description } from './stored.js';

/** Our own record of axes and voxel size, for formats that have room for JSON but no convention. */
const Annotation = t.intersection([
  t.type({ version: t.literal(1) }),
  t.partial({ axes: t.string, spacing_um: t.array(Positive) }),
]);

type Labels = Pick<Description, 'axes' | 'spacing'>;

export const annotate = ({ axes, spacing }: Labels): { ndfuse?: t.TypeOf<typeof Annotation> } =>
  axes || spacing ? { ndfuse: { version: 1, axes, spacing_um: spacing && [...spacing] } } : {};

/** What `annotate` put into `holder`, if it is there and fits the rank. */
export function readAnnotation(holder: unknown, rank: number): Labels {
  if (!t.type({ ndfuse: Annotation }).is(holder)) return {};
  const { axes, spacing_um: spacing } = holder.ndfuse;
  return {
    ...(axes?.length === rank && /^[A-Z]*$/.test(axes) && { axes }),
    ...(spacing?.length === rank && { spacing }),
  };
}
