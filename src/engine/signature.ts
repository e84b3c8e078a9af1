import { ArgumentError } from '../core/errors.js';
import { scalarInfo, type ScalarType } from '../core/scalar.js';
import type { View } from '../core/view.js';
import type { Node } from '../graph/node.js';

const mostTexts = 4096;
const texts = new Map<string, number>();
let textCount = 0;

const kinds = { map: 0, input: 1, parameter: 2, cast: 3, other: 4, output: 5 } as const;

const idOf = (type: ScalarType): number =>
  (type === 'f32' ? scalarInfo.f32 : type === 'f64' ? scalarInfo.f64 : scalarInfo[type]).id;

/** The structure of a graph as a list of numbers. It is built for every evaluation, so its storage is used again. */
export class Signature {
  // Starting with a fraction fixes the kind of array that V8 picks.
  private readonly values = [0.5];
  private length = 0;

  clear(): this {
    this.length = 0;
    return this;
  }

  add(value: number): void {
    this.values[this.length++] = value;
  }

  hash(): number {
    const { values, length } = this;
    let hash = 0;
    for (let i = 0; i < length; i++) hash = Math.imul(hash, 1000003) ^ values[i];
    return hash >> 2;
  }

  addAll(values: readonly number[]): void {
    this.add(values.length);
    for (let i = 0; i < values.length; i++) this.add(values[i]);
  }

  addOutput(view: View): void {
    this.#addLayout(kinds.output, view);
  }

  /** `tag` must be below 256. */
  #addLayout(tag: number, { shape, strides }: View): void {
    this.add(tag + 256 * shape.length);
    for (let i = 0; i < shape.length; i++) {
      this.add(shape[i]);
      this.add(strides[i]);
    }
  }

  /** Numbers are never given out twice, so forgetting a text costs no more than a new plan. */
  addText(text: string): void {
    let number = texts.get(text);
    if (number === undefined) {
      if (texts.size === mostTexts) texts.clear();
      texts.set(text, (number = textCount++));
    }
    this.add(number);
  }

  /** All that tells `node` from another with the same operands, apart from the data bound to it. */
  addAttributes(node: Node): void {
    const type = idOf(node.type);
    // The commonest kinds take few numbers, since small calls spend much of their time here.
    if (node.kind === 'map') return this.add(kinds.map + 8 * (type + 16 * (node.info.part + 1 + 3 * node.info.number)));
    if (node.kind === 'parameter') return this.add(kinds.parameter + 8 * type);
    if (node.kind === 'cast') return this.add(kinds.cast + 8 * type);
    if (node.kind === 'input') return this.#addLayout(kinds.input + 8 * type, node.info);
    this.add(kinds.other + 8 * type);
    this.addText(node.kind);
    this.addAll(node.shape);
    switch (node.kind) {
      case 'external':
        throw new ArgumentError(node.info.refusal);
      case 'constant':
        return this.addText(Object.is(node.info, -0) ? '-0' : String(node.info));
      case 'pick':
        if (node.args.length > 0) return this.add(node.info);
        throw new ArgumentError(
          'the arguments of a traced function have no values: use elementwise operations on them',
        );
      case 'index':
      case 'concat':
        return this.add(node.info);
      case 'extend':
        return this.addText(node.info);
      case 'remap':
        this.add(node.info.length);
        return node.info.forEach(({ axis, step, origin }) => this.addAll([axis, step, origin]));
      case 'shift':
      case 'gather':
        return this.addAll(node.info);
      case 'window':
        this.addText(node.info.op);
        return this.addAll([node.info.axis, node.info.size, node.info.before]);
      case 'pad':
        this.addText(node.info.rule);
        return this.addAll(node.info.before);
      case 'reduce':
        this.addText(node.info.fold.key);
        return this.addAll(node.info.axes);
      case 'scan':
        this.addText(node.info.key);
        return this.addAll([node.info.axis, +node.info.reverse, node.info.states]);
      default:
    }
  }

  copy(): number[] {
    return this.values.slice(0, this.length);
  }

  equals(other: readonly number[]): boolean {
    const { values, length } = this;
    if (other.length !== length) return false;
    for (let i = 0; i < length; i++) if (values[i] !== other[i]) return false;
    return true;
  }

  toString(): string {
    let text = '';
    for (let i = 0; i < this.length; i++) text += `${this.values[i]} `;
    return text;
  }
}
