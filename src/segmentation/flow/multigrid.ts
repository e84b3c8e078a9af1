import { type Expr, type Float, indices, type NdArray, pad, stencil, where, zeros } from '../../array/index.js';

type Scalars = Expr<Float>;

/** Two Jacobi steps with these weights are the Chebyshev polynomial that damps the upper 5/6 of the spectrum. */
const [gentle, bold] = [1, -1].map((sign) => 1 / (7 / 6 + (sign * 5 * Math.SQRT1_2) / 6));

/** The weighted sum of the nearest neighbours, which are 0 beyond the ends. */
export const neighbourSum = (x: Scalars, couplings: readonly number[]): Scalars =>
  stencil(
    x,
    (at) =>
      couplings
        .map((coupling, axis) => at.along(axis, -1).add(at.along(axis, 1)).mul(coupling))
        .reduce((sum, term) => sum.add(term)),
    { boundary: 'value' },
  );

/** The weighted mean around each odd index. */
const halved = (x: Scalars, axis: number): Scalars =>
  stencil(x, (at) => at.along(axis, -1).add(at.along(axis, 1)).mul(0.25).add(x.mul(0.5)), { boundary: 'value' })
    .sliceAlong(axis, '1::2')
    .eval();

/** Fills `fine` by linear interpolation of `coarse`, which lies at its odd indices. */
function interpolate(coarse: Scalars, fine: NdArray<Float>, axis: number): NdArray<Float> {
  const margin = (width: number): number[] => coarse.shape.map((_, other) => (other === axis ? width : 0));
  const walled = pad(coarse, { before: margin(1), after: margin(fine.shape[axis] % 2) });
  fine.sliceAlong(axis, '1::2').assign(coarse);
  fine.sliceAlong(axis, '::2').assign(walled.sliceAlong(axis, ':-1').add(walled.sliceAlong(axis, '1:')).mul(0.5));
  return fine;
}

/** The operator `pull·u − Σ coupling·(second difference of u)` on a grid with walls of 0, and its coarser copies. */
export class Level {
  readonly #couplings: readonly number[];
  readonly #diagonal: NdArray<Float>;
  readonly #guess: NdArray<Float>;
  readonly #spare: NdArray<Float>;
  /** The axes along which the next level is halved, each with an array of the shape before that. */
  readonly #halvings: { readonly axis: number; readonly fine: NdArray<Float> }[] = [];
  readonly #coarser: Level | undefined;

  /** `gaps` are the distances from the last index to the wall: halving an even length brings it below one step. */
  constructor(pull: Scalars, couplings: readonly number[], gaps: readonly number[] = couplings.map(() => 1)) {
    this.#couplings = couplings;
    const { shape, dtype } = pull;
    const positions: Expr<'i32'>[] = indices(shape);
    this.#diagonal = couplings
      .map((coupling, axis) => where(positions[axis].eq(shape[axis] - 1), 1 + 1 / gaps[axis], 2).mul(coupling))
      .reduce((sum: Scalars, term) => sum.add(term.cast(dtype)), pull)
      .eval();
    [this.#guess, this.#spare] = [zeros(shape, dtype), zeros(shape, dtype)];

    // Jacobi steps smooth only along the strongly coupled axes, so only those may be halved.
    const strongest = Math.max(...couplings.filter((_, axis) => shape[axis] > 1));
    const [nextCouplings, nextGaps] = [[...couplings], [...gaps]];
    let nextPull = pull;
    for (const [axis, extent] of shape.entries()) {
      if (extent === 1 || couplings[axis] < strongest / 2) continue;
      this.#halvings.push({ axis, fine: this.#halvings.length === 0 ? this.#spare : zeros(nextPull.shape, dtype) });
      nextPull = halved(nextPull, axis);
      nextCouplings[axis] /= 4;
      nextGaps[axis] = (gaps[axis] + (extent % 2)) / 2;
    }
    this.#coarser = this.#halvings.length > 0 ? new Level(nextPull, nextCouplings, nextGaps) : undefined;
  }

  apply(x: Scalars): Scalars {
    return x.mul(this.#diagonal).sub(neighbourSum(x, this.#couplings));
  }

  /** One V-cycle: a symmetric, positive definite approximation of the inverse. The next call reuses the result. */
  cycle(right: Scalars): NdArray<Float> {
    const diagonal = this.#diagonal;
    const guess = this.#guess;
    const spare = this.#spare;
    const halvings = this.#halvings;
    const coarser = this.#coarser;
    if (!coarser) return guess.assign(right.div(diagonal));
    const defect = (x: Scalars): Scalars => right.sub(this.apply(x));
    const relaxed = (x: Scalars, weight: number): Scalars => x.add(defect(x).div(diagonal).mul(weight));

    guess.assign(relaxed(right.div(diagonal).mul(gentle), bold));
    const coarseRight = halvings.reduce((x, { axis }) => halved(x, axis), defect(guess));
    const correction = halvings.reduceRight(
      (x, { axis, fine }) => interpolate(x, fine, axis),
      coarser.cycle(coarseRight),
    );
    spare.assign(correction.add(guess));
    return guess.assign(relaxed(relaxed(spare, bold), gentle));
  }
}
