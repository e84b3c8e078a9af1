/* Turns an array of any element type into numbers that the page can draw. */
import { DTypeError, hasDType, isDType, type Expr } from 'ndfuse';
import type { Grid, GridAxis, Values } from '../protocol.js';
import type { Showable } from './playground.js';

/** A new array, with the components of vectors and matrices as last axes, and the magnitude of complex numbers. */
function numbersOf(x: Expr): { values: Values; shape: readonly number[] } {
  // The compiler cannot follow this narrowing of an unknown element type.
  const scalars: Expr = isDType(x.dtype) ? x : Reflect.apply(x.unpack, x, []);
  const real: Expr = hasDType(scalars, 'c64', 'c128') ? scalars.abs() : scalars;
  const drawable: Expr = hasDType(real, 'i64', 'u64') ? real.cast('f64') : real;
  if (!hasDType(drawable, 'bool', 'u8', 'i8', 'u16', 'i16', 'u32', 'i32', 'f32', 'f64'))
    throw new DTypeError('cannot draw such elements');
  return { values: drawable.eval().toTypedArray(), shape: drawable.shape };
}

function finiteRange(values: Values): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (value < low && value > -Infinity) low = value;
    if (value > high && value < Infinity) high = value;
  }
  return low <= high ? [low, high] : [0, 0];
}

/** `undefined` where there is nothing to draw. */
export function gridOf({ data, axes: letters, spacing }: Showable, isLabels: boolean): Grid | undefined {
  if (data.rank === 0 || data.size === 0) return undefined;
  const { values, shape } = numbersOf(data);
  const axes = shape.map((extent, i): GridAxis => ({
    name: i < data.rank ? (letters?.[i] ?? `axis ${i}`) : 'component',
    extent,
    stride: shape.slice(i + 1).reduce((a, b) => a * b, 1),
    spacing: spacing?.[i] ?? 1,
  }));
  const own = axes.slice(0, data.rank);
  const named = (letter: string): GridAxis | undefined => own.find(({ name }) => name === letter);

  const candidate = letters ? named('S') : data.dtype === 'u8' ? own.at(-1) : undefined;
  const isColour = !isLabels && own.length >= 3 && (candidate?.extent === 3 || candidate?.extent === 4);
  const samples = isColour ? candidate : undefined;
  const free = own.filter((axis) => axis !== samples);
  const columns = named('X') ?? free[free.length - 1];
  const others = free.filter((axis) => axis !== columns);
  const rows = others.find(({ name }) => name === 'Y') ?? others.at(-1);
  return {
    values,
    range: samples && data.dtype === 'u8' ? [0, 255] : finiteRange(values),
    kind: isLabels ? 'labels' : 'levels',
    columns,
    rows,
    samples,
    sliders: axes.filter((axis) => ![columns, rows, samples].includes(axis) && axis.extent > 1),
  };
}
