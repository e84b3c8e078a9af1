/* Single samples from a source of bits. Each uses them as NumPy's RandomState does, so that seeds carry over. */
import { ArgumentError } from '../core/errors.js';

const mostDraws = 10_000;

export class Sampler {
  readonly #source: () => number;
  /** The words drawn for the current sample. */
  draws = 0;

  /** @param spare - Normal samples come in pairs: this is the second. */
  constructor(
    source: () => number,
    public spare: number | null,
  ) {
    this.#source = source;
  }

  word(): number {
    if (++this.draws > mostDraws)
      throw new ArgumentError('found no sample: the range holds no value, or the generator is not random');
    return this.#source();
  }

  /** From 0 up to, but not including, 1, with 53 bits. */
  unit(): number {
    return ((this.word() >>> 5) * 2 ** 26 + (this.word() >>> 6)) / 2 ** 53;
  }

  exponential(): number {
    return 0 - Math.log(1 - this.unit());
  }

  /** Marsaglia's polar method. */
  normal(): number {
    const { spare } = this;
    this.spare = null;
    if (spare !== null) return spare;
    for (;;) {
      const x = 2 * this.unit() - 1;
      const y = 2 * this.unit() - 1;
      const square = x * x + y * y;
      if (square >= 1 || square === 0) continue;
      const factor = Math.sqrt((-2 * Math.log(square)) / square);
      this.spare = factor * x;
      return factor * y;
    }
  }

  /** By rejection: from a power law with an exponential tail below shape 1, and after Marsaglia and Tsang above. */
  gamma(shape: number): number {
    if (shape === 1) return this.exponential();
    while (shape < 1) {
      const u = this.unit();
      const bound = this.exponential();
      const tail = u <= 1 - shape ? 0 : -Math.log((1 - u) / shape);
      const x = (tail ? 1 - shape + shape * tail : u) ** (1 / shape);
      if (x <= bound + tail) return x;
    }
    const d = shape - 1 / 3;
    for (;;) {
      const x = this.normal();
      const root = 1 + x / Math.sqrt(9 * d);
      if (root <= 0) continue;
      const v = root * root * root;
      const u = this.unit();
      if (u < 1 - 0.0331 * x * x * x * x || Math.log(u) < (x * x) / 2 + d * (1 - v + Math.log(v))) return d * v;
    }
  }

  /** A ratio of gammas, or for small shapes Jöhnk's method, in logarithms because the powers underflow. */
  beta(a: number, b: number): number {
    if (a > 1 || b > 1) {
      const first = this.gamma(a);
      return first / (first + this.gamma(b));
    }
    for (;;) {
      const x = Math.log(this.unit()) / a;
      const y = Math.log(this.unit()) / b;
      if (Math.exp(x) + Math.exp(y) <= 1 && x + y > -Infinity) return 1 / (1 + Math.exp(y - x));
    }
  }

  /** Draws from 0 to `most`, both included, without bias. */
  upTo(most: bigint): () => number | bigint {
    const bits = most.toString(2).length;
    const [mask, limit] = [2 ** bits - 1, Number(most)];
    return () => {
      while (limit > 0) {
        const value =
          bits > 32
            ? BigInt.asUintN(bits, (BigInt(this.word()) << 32n) | BigInt(this.word()))
            : (this.word() & mask) >>> 0;
        if (value <= (bits > 32 ? most : limit)) return value;
      }
      return 0;
    };
  }
}
