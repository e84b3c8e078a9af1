import type { Command } from 'commander';
import {
  ArgumentError,
  explain,
  formula,
  FormulaError,
  LimitError,
  limits,
  type DType,
  type Expr,
  type NdArray,
} from '../../array/index.js';
import type { StoredImage } from '../../blocks/index.js';
import { watcher } from '../../core/formula-watch.js';
import { labelsOf, pickLabels, type Labels } from '../../core/labels.js';
import { parseLiteral, type LongLiteral } from '../../core/literal.js';
import { sameShape, showShape } from '../../core/view.js';
import { elements } from '../../io/elements.js';
import { formatFor } from '../../io/index.js';
import { addBlockOptions, blockOptionsFrom, wantsBlocks, type BlockFlags } from '../blocks.js';
import { formulaFunctions } from '../formula-functions.js';
import { addInputOptions, openInputs, readInputs, type Input, type InputFlags } from '../input.js';
import { addOutputOptions, checkInputsSurvive, checkOutput, writeOutput, type OutputFlags } from '../output.js';
import { parsePositive } from '../parse.js';
import { print, withProgress } from '../report.js';
import { collectSubtractions, noteWrapping, type Subtraction } from '../wrapping.js';

interface Flags extends InputFlags, OutputFlags, BlockFlags {
  readonly output?: string;
  readonly explain?: boolean;
  readonly tolerance?: number;
  readonly scratch?: string;
}

/** In memory or stored. */
type Operand = Input<StoredImage>;

interface Bindings {
  readonly files: Map<string, string>;
  readonly numbers: Map<string, number | bigint | LongLiteral>;
}

const numberPattern = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

/** Splits `name=file` and `name=number` arguments. */
function parseBindings(bindings: readonly string[]): Bindings {
  const [files, numbers] = [new Map<string, string>(), new Map<string, number | bigint | LongLiteral>()];
  for (const binding of bindings) {
    const [, name, value] = /^([A-Za-z_]\w*)=(.+)$/s.exec(binding) ?? [];
    if (!name) {
      const expected = binding.startsWith('-')
        ? 'is not an option'
        : 'is not NAME=FILE or NAME=NUMBER, as in x=stack.tif';
      throw new ArgumentError(`'${binding}' ${expected}`);
    }
    if (files.has(name) || numbers.has(name)) throw new ArgumentError(`the name '${name}' is given twice`);
    if (numberPattern.test(value)) numbers.set(name, parseLiteral(value));
    else if (/^-?\d+n$/.test(value)) numbers.set(name, BigInt(value.slice(0, -1)));
    else files.set(name, value);
  }
  return { files, numbers };
}

/** The labels of the input that has this shape, or has it but for one axis that can be told. */
function labelsFor(shape: readonly number[], images: readonly StoredImage[]): Labels {
  const same = images.find(({ data }) => sameShape(data.shape, shape));
  if (same) return labelsOf(same);
  for (const image of images) {
    const extents: readonly number[] = image.data.shape;
    const [dropped, other] = [...extents.keys()].filter((axis) => sameShape(extents.toSpliced(axis, 1), shape));
    if (dropped !== undefined && other === undefined)
      return pickLabels(image, [...extents.keys()].toSpliced(dropped, 1));
  }
  return {};
}

interface Built {
  readonly expression: Expr<DType>;
  readonly labels: Labels;
  readonly subtractions: readonly Subtraction[];
}

const extras = ({ origin, frameInterval, channelNames }: Labels): number =>
  [origin, frameInterval, channelNames].filter(Boolean).length;

const bestLabelledFirst = (a: Labels, b: Labels): number => +!a.spacing - +!b.spacing || extras(b) - extras(a);

function build(text: string, { files, numbers }: Bindings, inputs: readonly Operand[], flags: Flags): Built {
  const subtractions: Subtraction[] = [];
  const images = inputs.map(({ image }) => image).sort(bestLabelledFirst);
  const names = Object.fromEntries([
    [watcher, collectSubtractions(subtractions)],
    ...formulaFunctions(inputs, wantsBlocks(flags)),
    ...(images[0]?.spacing ? [['spacing', images[0].spacing]] : []),
    ...numbers,
    ...[...files.keys()].map((name, i) => [name, inputs[i].image.data]),
  ]);
  const expression = formula(text, names) as Expr<DType>;
  return { expression, labels: labelsFor(expression.shape, images), subtractions };
}

async function deliver(data: NdArray<DType>, labels: Built['labels'], flags: Flags): Promise<void> {
  if (flags.output !== undefined) await writeOutput(flags.output, { data, ...labels }, flags);
  // A scalar is printed bare, for scripts.
  if (data.rank === 0) print(String(data).split(' ').at(-1)!);
  else if (flags.output === undefined) print(String(data));
}

async function evalInMemory(text: string, bindings: Bindings, flags: Flags): Promise<void> {
  const inputs = await readInputs([...bindings.files.values()], flags);
  if (flags.output !== undefined) await checkInputsSurvive(flags.output, inputs);
  const { expression, labels, subtractions } = build(text, bindings, inputs, flags);
  if (flags.explain) print(explain(expression).text.trimEnd());
  const runs = !flags.explain || flags.output !== undefined;
  noteWrapping(subtractions, runs);
  if (runs) await deliver(expression.eval(), labels, flags);
}

/** The most weights that a filter takes. */
const largestKernel = limits.taps;

/** A filter reads its weights or its footprint at once, so a formula with one needs the small files in memory. */
async function buildStored(text: string, bindings: Bindings, flags: Flags): Promise<Built> {
  const paths = [...bindings.files.values()];
  const inputs = await openInputs(paths, flags);
  if (flags.output !== undefined) await checkInputsSurvive(flags.output, inputs);
  try {
    return build(text, bindings, inputs, flags);
  } catch (error) {
    if (!(error instanceof FormulaError && error.reason.includes('stored array'))) throw error;
    return build(text, bindings, await openInputs(paths, flags, largestKernel), flags);
  }
}

async function evalInBlocks(text: string, bindings: Bindings, flags: Flags): Promise<void> {
  const { evalBlocks, explainBlocks, writeBlocks } = await import('../../blocks/index.js');
  const { defaultMemory } = await import('../../blocks/run/options.js');
  const { expression, labels, subtractions } = await buildStored(text, bindings, flags);
  noteWrapping(subtractions, false);
  const { output, tolerance, chunks, compress, scratch, memory = defaultMemory } = flags;
  const { restart, ...options } = { ...blockOptionsFrom(flags), tolerance };
  const [image, layout] = [
    { data: expression, ...labels },
    { chunks, compress, restart },
  ];
  if (flags.explain) print(explainBlocks(image, { ...options, ...layout }).text);
  if (flags.explain && output === undefined) return;
  if (output !== undefined && !output.includes('#') && formatFor(output) === 'zarr' && expression.rank > 0)
    return withProgress(output, (progress) => writeBlocks(output, image, { ...options, ...layout, ...progress }));
  // Writing it can take another copy.
  if (expression.size * elements[expression.dtype].bytes > memory / 4) {
    const what = `a result of ${expression.dtype} ${showShape(expression.shape)}`;
    throw new LimitError(`${what} is too large for --memory: write it in blocks, with -o NAME.zarr`);
  }
  const data = await withProgress('eval', (progress) => evalBlocks(expression, { ...options, scratch, ...progress }));
  await deliver(data, labels, flags);
}

async function runEval(text: string, args: readonly string[], flags: Flags): Promise<void> {
  const bindings = parseBindings(args);
  if (flags.output !== undefined) checkOutput(flags.output);
  await (wantsBlocks(flags) ? evalInBlocks : evalInMemory)(text, bindings, flags);
}

export function addEval(program: Command): void {
  const command = program
    .command('eval')
    .description('evaluate a formula over files, fused into as few sweeps as it allows')
    .argument('<formula>', 'such as "gaussian(x, 1) - gaussian(x, 2)"')
    .argument('[bindings...]', 'NAME=FILE, NAME=FILE@channel=1 or NAME=NUMBER')
    .option('-o, --output <file>', 'the file to write; without it, the result is printed')
    .option('--explain', 'print the plan; without --output, do not run it')
    // A formula may start with a minus sign. Any other stray argument is refused as a binding.
    .allowUnknownOption();
  addBlockOptions(addOutputOptions(addInputOptions(command)))
    .option(
      '--tolerance <part>',
      'the error allowed to a recursive filter, relative to its input (default: 1e-6)',
      parsePositive,
    )
    .option('--scratch <folder>', 'for large intermediate arrays, where the output is not Zarr')
    .action(runEval);
}
