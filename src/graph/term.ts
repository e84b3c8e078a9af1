import type { Raw, ScalarType } from '../core/scalar.js';
import { primitives, type PrimitiveName } from './ops/primitives.js';
import { StepBuilder, type HostFunction, type PrimitiveInstruction, type PrimitiveProgram } from './steps.js';

/** A term, or a literal that takes the type of the term beside it. */
export type TermLike = Term | Raw;

/**
 * A value in a program under construction. Code written on terms runs on every device with the same roundings:
 * each method is one primitive, and nothing is reordered or contracted.
 */
export class Term {
  readonly #builder: StepBuilder<PrimitiveInstruction>;

  constructor(
    builder: StepBuilder<PrimitiveInstruction>,
    readonly position: number,
  ) {
    this.#builder = builder;
  }

  get type(): ScalarType {
    return this.#builder.instructions[this.position].type;
  }

  /** `value` as a term of this term's type. */
  like(value: TermLike): Term {
    return value instanceof Term ? value : new Term(this.#builder, this.#builder.constant(value, this.type));
  }

  /** Any primitive, with this term as its first operand. */
  apply(name: PrimitiveName, ...others: TermLike[]): Term {
    const args = [this.position, ...others.map((other) => this.like(other).position)];
    return new Term(
      this.#builder,
      this.#builder.push({ kind: 'primitive', type: primitives[name].result ?? this.type, args, name }),
    );
  }

  cast(type: ScalarType): Term {
    if (type === this.type) return this;
    return new Term(this.#builder, this.#builder.push({ kind: 'cast', type, args: [this.position] }));
  }

  add(other: TermLike): Term {
    return this.apply('add', other);
  }
  sub(other: TermLike): Term {
    return this.apply('sub', other);
  }
  mul(other: TermLike): Term {
    return this.apply('mul', other);
  }
  div(other: TermLike): Term {
    return this.apply('div', other);
  }
  neg(): Term {
    return this.apply('neg');
  }
  abs(): Term {
    return this.apply('abs');
  }
  sqrt(): Term {
    return this.apply('sqrt');
  }
  floor(): Term {
    return this.apply('floor');
  }
  /** To the nearest whole number, ties to even. */
  round(): Term {
    return this.apply('round');
  }
  lt(other: TermLike): Term {
    return this.apply('lt', other);
  }
  le(other: TermLike): Term {
    return this.apply('le', other);
  }
  gt(other: TermLike): Term {
    return this.like(other).lt(this);
  }
  ge(other: TermLike): Term {
    return this.like(other).le(this);
  }
  eq(other: TermLike): Term {
    return this.apply('eq', other);
  }
  ne(other: TermLike): Term {
    return this.apply('ne', other);
  }
  and(other: TermLike): Term {
    return this.apply('and', other);
  }
  or(other: TermLike): Term {
    return this.apply('or', other);
  }
  xor(other: TermLike): Term {
    return this.apply('xor', other);
  }
  /** Of a bool. */
  not(): Term {
    return this.xor(1);
  }

  /** This term, but `replacement` where `condition` holds. */
  unless(condition: Term, replacement: TermLike): Term {
    return this.like(replacement).apply('select', this, condition);
  }

  /**
   * This float, but `host` of one or two operands of its type where `condition` holds. The call is made lane by lane
   * and only where needed, so it suits rare arguments.
   */
  patch(condition: Term, host: HostFunction, first: Term, second: Term = first): Term {
    const args = [condition.position, this.position, first.position, second.position];
    return new Term(this.#builder, this.#builder.push({ kind: 'host', type: this.type, args, host }));
  }
}

/** The program that `body` builds from arguments of the given types. */
export function traceProgram(types: readonly ScalarType[], body: (args: Term[]) => readonly Term[]): PrimitiveProgram {
  const builder = new StepBuilder<PrimitiveInstruction>();
  const args = types.map((type, index) => new Term(builder, builder.argument(index, type)));
  return builder.finish(body(args).map((result) => result.position));
}
