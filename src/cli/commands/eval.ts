import type { Command } from 'commander';
import { ArgumentError, type DType, explain, type Expr, formula, type Image } from '../../array/index.js';
import * as filters from '../../filters/index.js';
import { addInputOptions, type Input, type InputFlags, readInputs } from '../input.js';
import { addOutputOptions, checkOutput, type OutputFlags, writeOutput } from '../output.js';
import { print, showShape } from '../report.js';

type Flags = InputFlags & OutputFlags & { readonly output?: string; readonly explain?: boolean };

const numberPattern = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

/** Splits `name=file` and `name=number` arguments. */
function parseBindings(bindings: readonly string[]): {
  files: Map<string, string>;
  numbers: Map<string, number | bigint>;
} {
  const [files, numbers] = [new Map<string, string>(), new Map<string, number | bigint>()];
  for (const binding of bindings) {
    const [, name, value] = /^([A-Za-z_]\w*)=(.+)$/s.exec(binding) ?? [];
    if (!name) {
      const expected = binding.startsWith('-') ? 'is not an option' : 'is not NAME=FILE or NAME=NUMBER';
      throw new ArgumentError(`'${binding}' ${expected}`);
    }
    if (files.has(name) || numbers.has(name)) throw new ArgumentError(`the name '${name}' is given twice`);
    if (numberPattern.test(value)) numbers.set(name, Number(value));
    else if (/^-?\d+n$/.test(value)) numbers.set(name, BigInt(value.slice(0, -1)));
    else files.set(name, value);
  }
  return { files, numbers };
}

const sameShape = (a: readonly number[], b: readonly number[]): boolean => String(a) === String(b);

/** Refuses to mix channels or time points, unless the call has a parameter for each axis and so says how. */
function checkAxes(filter: string, [operand, ...rest]: readonly unknown[], inputs: readonly Input[]): void {
  const shape = (operand as Partial<Expr> | undefined)?.shape;
  if (!shape || rest.some((value) => Array.isArray(value) && value.length === shape.length)) return;
  for (const { name, image } of inputs.filter(({ image }) => sameShape(image.data.shape, shape))) {
    const letters = [...(image.axes ?? '')].filter((letter, axis) => 'TCS'.includes(letter) && shape[axis] > 1);
    const flags = new Set(letters.map((letter) => (letter === 'T' ? '--time' : '--channel')));
    if (flags.size === 0) continue;
    const what = `the axis ${letters.join(' and ')} of ${name} (${image.axes} ${showShape(shape)})`;
    throw new ArgumentError(`${what} needs ${[...flags].join(' and ')}, or it would be mixed by ${filter}`);
  }
}

/** Every function of ndfuse/filters. The capitalised ones are classes. */
function filterFunctions(inputs: readonly Input[]): [string, unknown][] {
  return Object.entries<unknown>(filters).flatMap(([name, filter]): [string, unknown][] => {
    if (typeof filter !== 'function' || !/^[a-z]/.test(name)) return [];
    const checked = (...args: unknown[]): unknown => {
      checkAxes(name, args, inputs);
      return filter(...args);
    };
    return [[name, checked]];
  });
}

/** The axes and voxel size of the input that has this shape, or has it but for one axis that can be told. */
function labelsFor(shape: readonly number[], images: readonly Image[]): Partial<Omit<Image, 'data'>> {
  const same = images.find(({ data }) => sameShape(data.shape, shape));
  if (same) return { axes: same.axes, spacing: same.spacing };
  for (const { data, axes, spacing } of images) {
    const extents: readonly number[] = data.shape;
    const [dropped, other] = [...extents.keys()].filter((axis) => sameShape(extents.toSpliced(axis, 1), shape));
    if (dropped === undefined || other !== undefined) continue;
    return { axes: axes && [...axes].toSpliced(dropped, 1).join(''), spacing: spacing?.toSpliced(dropped, 1) };
  }
  return {};
}

async function runEval(text: string, bindings: readonly string[], flags: Flags): Promise<void> {
  const { files, numbers } = parseBindings(bindings);
  if (flags.output !== undefined) checkOutput(flags.output);
  const inputs = await readInputs([...files.values()], flags);
  const images = inputs.map(({ image }) => image).sort((a, b) => Number(!a.spacing) - Number(!b.spacing));
  const names = Object.fromEntries([
    ...filterFunctions(inputs),
    ...(images[0]?.spacing ? [['spacing', images[0].spacing]] : []),
    ...numbers,
    ...[...files.keys()].map((name, i) => [name, inputs[i].image.data]),
  ]);
  const expression = formula(text, names) as Expr<DType>;
  if (flags.explain) print(explain(expression).text.trimEnd());
  if (flags.explain && flags.output === undefined) return;
  const data = expression.eval();
  if (flags.output !== undefined) await writeOutput(flags.output, { data, ...labelsFor(data.shape, images) }, flags);
  // A scalar is printed bare, for scripts.
  if (data.rank === 0) print(String(data).split(' ').at(-1)!);
  else if (flags.output === undefined) print(String(data));
}

export function addEval(program: Command): void {
  const command = program
    .command('eval')
    .description('evaluate a formula over files, fused into as few sweeps as it allows')
    .argument('<formula>', 'such as "gaussian(x, 1) - gaussian(x, 2)"')
    .argument('[bindings...]', 'NAME=FILE or NAME=NUMBER')
    .option('-o, --output <file>', 'the file to write; without it, the result is printed')
    .option('--explain', 'print the plan; without --output, do not run it')
    // A formula may start with a minus sign. Any other stray argument is refused as a binding.
    .allowUnknownOption();
  addOutputOptions(addInputOptions(command)).action(runEval);
}
