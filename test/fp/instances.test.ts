import fc from 'fast-check';
import { concatAll } from 'fp-ts/lib/Monoid.js';
import { sort, uniq } from 'fp-ts/lib/ReadonlyArray.js';
import { describe, expect, it } from 'vitest';
import {
  ArgumentError,
  array,
  AxisError,
  configure,
  DTypeError,
  matrixOf,
  ReadOnlyError,
  ShapeError,
  tinyVector,
  vec,
  vectorOf,
  wrap,
  zeros,
} from '../../src/index.js';
import * as F from '../../src/fp/index.js';
import { anyArrays, arrays, dtypes, elements, floats, holds, integers, seen, values } from './support.js';

const same = (a, b) => expect(seen(a)).toStrictEqual(seen(b));
const exact = ['bool', ...integers];

/** Checks a law on arrays, long enough for a SIMD lane and a tail, and on vectors. */
function onTriples(dtype, instanceFor, law) {
  const vector = vectorOf(dtype, 2);
  for (const [like, members] of [
    [zeros([19], dtype), arrays(dtype, [19])],
    [vector, values(vector)],
  ]) {
    const instance = instanceFor(like);
    holds(
      fc.property(members, members, members, (a, b, c) => void law(instance, a, b, c)),
      6,
    );
  }
}

describe('Eq and Ord', () => {
  const { equals } = F.getEq();
  const { compare } = F.getOrd();
  // Few values, so that ties and near misses are common.
  const near = fc
    .tuple(
      fc.array(fc.constantFrom(NaN, 0, -0, 1, Infinity), { maxLength: 2 }),
      fc.constantFrom('f32', 'f64'),
      fc.boolean(),
    )
    .map(([list, dtype, tiny]) => (tiny ? tinyVector(list, dtype) : array(list, dtype)));

  it('holds values equal exactly when nothing tells them apart', () => {
    const text = (x) => fc.stringify(seen(x));
    holds(
      fc.property(near, near, (a, b) => equals(a, b) === (text(a) === text(b))),
      1000,
    );
  });

  it('is reflexive, and blind to layout and laziness', () => {
    holds(
      fc.property(anyArrays, (x) => equals(x, x) && equals(x, x.eval()) && equals(x.flip().eval().flip(), x)),
      60,
    );
    expect(equals(array([1, 2]).mul(2), array([2, 4]))).toBe(true);
    expect(equals(wrap(Uint8Array.of(7, 0), [2], 'bool'), array([true, false]))).toBe(true);
  });

  it('tells apart dtypes, shapes, vectors from arrays, and integers that round to one double', () => {
    const distinct = [
      zeros([2]),
      zeros([2], 'f32'),
      zeros([1, 2]),
      zeros([1]),
      zeros([]),
      zeros([0]),
      zeros([0, 2]),
      vec(0, 0),
      vec(),
      zeros([], vectorOf('f64', 2)),
      matrixOf('f64', 1, 2),
      array([0, -0]),
      array([2n ** 60n]),
      array([2n ** 60n + 1n]),
    ];
    expect(uniq(F.getEq())([...distinct, ...distinct])).toHaveLength(distinct.length);
  });

  it('is a total order that agrees with equality', () => {
    holds(
      fc.property(near, near, near, (a, b, c) => {
        expect(compare(a, b) + compare(b, a)).toBe(0);
        expect(compare(a, b) === 0).toBe(equals(a, b));
        if (compare(a, b) <= 0 && compare(b, c) <= 0) expect(compare(a, c)).toBeLessThanOrEqual(0);
      }),
      2000,
    );
  });

  it('sorts as typed arrays do, with -0 before 0 and NaN last', () => {
    const list = [NaN, 10, 0, Infinity, -0, 9, -Infinity];
    const sorted = sort(F.getOrd())(list.map((value) => vec(value)));
    expect(sorted.map((v) => v.get(0))).toStrictEqual([...Float64Array.from(list).sort()]);
  });
});

it('shows equal values alike, with their type', () => {
  const { show } = F.getShow();
  expect(show(array([1, 2]).mul(2))).toBe('NdArray f64 [2] [2, 4]');
  expect(show(tinyVector([1, -0], 'f32'))).toBe('TinyVector f32 (1, -0)');
  holds(fc.property(anyArrays, (x) => show(x) === show(x.eval())));
});

const associative = {
  add: exact,
  mul: exact,
  and: exact,
  or: exact,
  xor: exact,
  minimum: [...exact, ...floats],
  maximum: [...exact, ...floats],
};

describe.each(Object.entries(associative))('the monoid of %s', (operation, lawful) => {
  const laws = ({ concat, empty }, a, b, c) => {
    same(concat(concat(a, b), c), concat(a, concat(b, c)));
    same(concat(a, b), concat(b, a));
    same(concat(empty, a), a);
    same(concat(a, empty), a);
  };

  it.each(lawful)('is associative, commutative and has an identity for %s', (dtype) => {
    onTriples(dtype, (like) => F.getMonoid(operation, like), laws);
  });

  it('is lawful on the interpreter too', () => {
    const before = configure({ backend: 'interpreter' });
    try {
      onTriples(lawful.at(-1), (like) => F.getMonoid(operation, like), laws);
    } finally {
      configure(before);
    }
  });

  it('is the operation that it names, as a semigroup and a magma too', () => {
    const [a, b] = [array([12, -3], 'i8'), array([10, 5], 'i8')];
    for (const get of [F.getMonoid, F.getSemigroup, F.getMagma]) same(get(operation, a).concat(a, b), a[operation](b));
  });

  it('is refused for every other dtype', () => {
    for (const dtype of dtypes.filter((each) => !lawful.includes(each))) {
      expect(() => F.getMonoid(operation, zeros([1], dtype))).toThrow(
        `there is no lawful monoid of ${operation} for ${dtype}`,
      );
      expect(() => F.getSemigroup(operation, zeros([1], dtype))).toThrow(DTypeError);
    }
  });
});

it('offers float sums as a magma only, since they are not associative', () => {
  const { concat } = F.getMagma('add', vec(0));
  expect(concat(concat(vec(0.1), vec(0.2)), vec(0.3)).get(0)).toBe(0.1 + 0.2 + 0.3);
  expect(concat(vec(0.1), concat(vec(0.2), vec(0.3))).get(0)).not.toBe(0.1 + 0.2 + 0.3);
});

it.each(integers)('makes %s a group and a ring', (dtype) => {
  onTriples(dtype, F.getGroup, ({ concat, empty, inverse }, a) => same(concat(a, inverse(a)), empty));
  onTriples(dtype, F.getRing, ({ add, sub, mul, zero, one }, a, b, c) => {
    same(mul(a, add(b, c)), add(mul(a, b), mul(a, c)));
    same(add(sub(a, b), b), a);
    same(mul(a, zero), zero);
    same(mul(one, a), a);
  });
});

it.each(exact)('makes %s a distributive lattice and a Boolean algebra', (dtype) => {
  const lattice = ({ meet, join, zero, one }, a, b, c) => {
    same(meet(a, join(a, b)), a);
    same(join(a, meet(a, b)), a);
    same(meet(a, join(b, c)), join(meet(a, b), meet(a, c)));
    same(meet(one, join(zero, a)), a);
  };
  onTriples(dtype, F.getLattice, lattice);
  onTriples(dtype, F.getBooleanAlgebra, (algebra, a, b, c) => {
    const { meet, join, not, implies, zero, one } = algebra;
    lattice(algebra, a, b, c);
    same(join(a, not(a)), one);
    same(meet(a, not(a)), zero);
    same(meet(a, implies(a, b)), meet(a, b));
  });
});

it('has no group, ring, lattice or Boolean algebra of floats', () => {
  for (const get of [F.getGroup, F.getRing, F.getLattice, F.getBooleanAlgebra])
    expect(() => get(vec(1))).toThrow(DTypeError);
});

it('joins arrays of any element along an axis, as a monoid', () => {
  const triples = elements.chain((element) => {
    const piece = fc.nat(2).chain((n) => arrays(element, [2, n]));
    return fc.tuple(piece, piece, piece);
  });
  holds(
    fc.property(triples, ([a, b, c]) => {
      const { concat, empty } = F.getConcatMonoid(a, -1);
      same(concat(concat(a, b), c), concat(a, concat(b, c)));
      same(concat(empty, a), a);
      same(concat(a, empty), a);
    }),
  );
  expect(() => F.getConcatMonoid(zeros([2]), 1)).toThrow(AxisError);
  expect(() => F.getConcatMonoid(zeros([0, 2]), 0).concat(zeros([1, 3]), zeros([1, 3]))).toThrow(ShapeError);
});

it('folds long lists', () => {
  const list = Array.from({ length: 300 }, (_, i) => array([i, 1], 'i32'));
  expect(concatAll(F.getMonoid('add', list[0]))(list).toArray()).toEqual([44850, 300]);
  expect(concatAll(F.getConcatMonoid(list[0], 0))(list).toArray()).toEqual(list.flatMap((x) => x.toArray()));
});

it('neither broadcasts nor promotes, which would leave the type of the instance', () => {
  const { concat, empty } = F.getMonoid('add', zeros([2], 'u8'));
  expect(() => concat(empty, zeros([3, 2], 'u8'))).toThrow(new ShapeError('expected shape [2], not [3, 2]'));
  expect(() => concat(zeros([2], 'i8'), empty)).toThrow(new DTypeError('expected dtype u8, not i8'));
  expect(() => concat(empty, 1)).toThrow(ArgumentError);
  expect(() => F.getMonoid('toString', empty)).toThrow(ArgumentError);
});

it('keeps an identity from being written to', () => {
  for (const shape of [[], [1], [3]])
    expect(() => F.getMonoid('add', zeros(shape, 'u8')).empty.assign(1)).toThrow(ReadOnlyError);
});
