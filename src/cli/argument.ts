/* An input as it is written: FILE#KEY@channel=1,time=0. */
import { existsSync } from 'node:fs';
import { ArgumentError } from '../array/index.js';

/** What one input chooses for itself, in place of the command's options. A channel may be given by its name. */
export interface Choices {
  readonly channel?: number | string;
  readonly time?: number;
  readonly plane?: number;
  readonly axes?: string;
}

const choiceNames = ['channel', 'time', 'plane', 'axes'];

function parseChoice(text: string): [string, number | string] {
  const [, name, value] = /^(\w+)=(.+)$/s.exec(text) ?? [];
  if (!choiceNames.includes(name))
    throw new ArgumentError(`'${text}' is no choice for an input: use ${choiceNames.join('=, ')}=`);
  if (/^\d{1,15}$/.test(value) && name !== 'axes') return [name, Number(value)];
  if (name === 'channel' || name === 'axes') return [name, value];
  throw new ArgumentError(`in '${text}', expected a whole number, counted from 0`);
}

/** Splits `FILE#KEY`, unless a file has that whole name. */
export function splitKey(argument: string): { path: string; key?: string } {
  const at = argument.lastIndexOf('#');
  return at <= 0 || existsSync(argument)
    ? { path: argument }
    : { path: argument.slice(0, at), key: argument.slice(at + 1) };
}

/** Splits off the choices too, unless a file has that whole name. */
export function splitInput(argument: string): { path: string; key?: string; choices: Choices } {
  const [, rest, list] = /^(.+)@([a-z]+=[^@/#]*)$/s.exec(argument) ?? [];
  if (!list || existsSync(argument)) return { ...splitKey(argument), choices: {} };
  return { ...splitKey(rest), choices: Object.fromEntries(list.split(',').map(parseChoice)) };
}
