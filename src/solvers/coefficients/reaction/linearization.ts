// The readings as a linear function of the rate's values at even knots, and its Tikhonov solution.
import { type Scope, withScope } from '../../../../bindings/scope.js';
import { CoreMatrix } from '../../../numerics/linalg/core/matrix.js';
import { addProduct, product } from '../../../numerics/linalg/core/products.js';
import { entriesOf } from '../../../numerics/linalg/core/transfer.js';
import {
  decompose,
  type Decomposition,
  solveDecomposed,
  stdOf,
} from '../../../numerics/regularize/decomposition.js';
import type { Filter, Wish } from '../../../numerics/regularize/filtering.js';
import { dot } from '../../../numerics/vector.js';
import { blend } from './series.js';

export interface Proposal extends Pick<Filter, 'regularization' | 'noise' | 'warnings'> {
  knots: Float64Array;
  /** The squared change that it promises in the weighted readings. */
  movement: number;
  /** How many features of the rate the readings determine. */
  freedom: number;
  std: Float64Array;
}

interface Levels {
  /** The noise, if the user knows it. */
  given: number | undefined;
  /** The model's own error. */
  floor: number;
}

/** The steps up at each knot, scaled so that their squared amounts sum to duration·∫rate′²; and then the constant. */
function rampsOf(scope: Scope, knots: number): CoreMatrix {
  const ramps = CoreMatrix.over(
    scope.uninitialized(knots * knots).fill(1 / Math.sqrt(knots - 1)),
    knots,
    knots,
  );
  ramps.block(0, 0, knots, knots - 1).clear(0);
  return ramps;
}

export class Linearization {
  private readonly decomposition: Decomposition;

  /** The matrix is the fall of the weighted readings for a rise at each knot. */
  constructor(
    scope: Scope,
    private readonly matrix: CoreMatrix,
  ) {
    const { rows, columns: knots } = matrix;
    this.decomposition = decompose(scope, this.matrix, rows, {
      columns: rampsOf(scope, knots),
      rank: knots - 1,
    });
  }

  /** `excess` is how far the weighted readings of these knots are above those measured. */
  propose(knots: Float64Array, excess: Float64Array, wish: Wish, { given, floor }: Levels): Proposal {
    const { matrix, decomposition } = this;
    const { values, largestValue } = decomposition;
    return withScope((scope) => {
      const [data, solution] = [CoreMatrix.over(scope.copyOf(excess)), scope.copyOf(knots)];
      addProduct(data, 1, matrix, CoreMatrix.over(solution));
      const solve = (own: Wish, noise?: number): Filter =>
        solveDecomposed(
          scope,
          decomposition,
          data.clone(scope),
          { readings: matrix.rows, noise },
          own,
          CoreMatrix.over(solution),
        );
      const isUsual = wish.regularization === 'guarded-gcv';
      let filter = solve(wish, isUsual ? undefined : given);
      // With exact readings or few of them, cross-validation would go on to fit the model's error or the noise.
      if (isUsual && !(filter.noise >= Math.max(floor, (given ?? 0) / 2))) {
        const likeliest = solve(
          { ...wish, regularization: 'marginal-likelihood' },
          Math.max(floor, given ?? 0),
        );
        filter = (given ?? 0) > floor ? likeliest : { ...likeliest, warnings: [] };
      }
      const next = solution.copy();
      const moved = entriesOf(
        scope,
        product(scope, matrix, CoreMatrix.over(scope.copyOf(blend(1, next, -1, knots)))),
      );
      const { regularization, warnings } = filter;
      const level = filter.noise || 0;
      // The posterior's spread, which also counts what the smoothing takes away.
      const weight = regularization.value / largestValue / largestValue;
      const gains = scope.copyOf(
        values.copy().map((value) => 1 / Math.sqrt(value * value + weight || 1e-200)),
      );
      return {
        knots: next,
        movement: dot(moved, moved),
        freedom: 1 + dot(filter.gains, values),
        std: stdOf(scope, decomposition, { ...filter, gains, noise: level }),
        regularization,
        noise: level,
        warnings,
      };
    });
  }
}
