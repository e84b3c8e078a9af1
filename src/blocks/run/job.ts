/* A job is one block of one phase, as data. Threads and queue workers get the same form, and trust none of it. */
import * as t from 'io-ts';
import { Count, decode, nullable } from '../../io/decode.js';
import { UnsupportedError } from '../../io/errors.js';

export const jobVersion = 1;

export type Json = null | boolean | number | string | readonly Json[] | { readonly [key: string]: Json | undefined };

const Header = t.type({ format: t.literal('ndfuse-job'), version: t.number });

const JobCodec = t.type({
  ...Header.props,
  /** Random, and kept by the work folder: a job left over from another run writes nothing. */
  run: t.string,
  /** The work folder, if the run has one. */
  work: nullable(t.string),
  /** The submitter's name for the worker's root, if they differ. */
  base: nullable(t.string),
  kind: t.string,
  /** JSON text, which the kind decodes. As text it is cheap to send and to recognise. */
  spec: t.string,
  block: Count,
});

export type Job = t.TypeOf<typeof JobCodec>;

/** All that the blocks of a phase have in common. */
export type Template = Omit<Job, 'block'>;

export function decodeJob(value: unknown): Job {
  const { version } = decode(Header, value, 'job');
  if (version === jobVersion) return decode(JobCodec, value, 'job');
  throw new UnsupportedError(`a job of version ${version} needs another ndfuse: this one runs version ${jobVersion}`);
}
