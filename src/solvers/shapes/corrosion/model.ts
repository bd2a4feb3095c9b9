// The weighted readings as a function of the unknowns that move a wall.
import { type CoreArray, type Scope, withScope } from '../../../../bindings/scope.js';
import { invalidInput } from '../../../common/errors.js';
import type { MovingWall } from '../../../discretization/bem/moving-wall.js';
import { FINER_SHARE } from '../../../discretization/bem/refinement.js';
import type { Survey } from '../../../discretization/bem/survey.js';
import { CoreMatrix } from '../../../numerics/linalg/core/matrix.js';
import { addProduct, product } from '../../../numerics/linalg/core/products.js';
import { entriesOf } from '../../../numerics/linalg/core/transfer.js';
import { compare, type Model, newTrial, readingsNorm, type Trial } from '../../../numerics/optimize/model.js';
import type { Readings } from '../../../numerics/regularize/readings.js';
import { scaleRows } from '../../../numerics/regularize/scaling.js';
import { combine, copy, distance, largestMagnitude, safeNorm } from '../../../numerics/vector.js';

export class WallModel implements Omit<Model, 'linearize'> {
  readings: Readings;
  readonly unknowns: number;
  /** The weighted norm of the readings. */
  readonly size: number;
  /** Added to what the wall gives. */
  readonly correction: CoreArray;
  /** For a floating potential, a row for each pattern: a constant on its values, of weighted norm 1. */
  private readonly levels?: CoreMatrix;
  private readonly jacobian: CoreMatrix;
  private readonly differentiatedAt: CoreArray;

  constructor(
    readonly scope: Scope,
    readonly wall: MovingWall,
    { channels, count, layout }: Survey,
    readings: Readings,
  ) {
    const { length } = readings.weights;
    this.readings = readings;
    this.unknowns = wall.mesh.motion.unknowns;
    this.size = readingsNorm(readings);
    this.correction = scope.zeros(length);
    this.jacobian = CoreMatrix.uninitialized(scope, length, this.unknowns);
    this.differentiatedAt = scope.uninitialized(this.unknowns).fill(NaN);
    if (!wall.isFloating) return;
    const entries = scope.zeros(layout.patterns * length);
    const values = channels[0].sensors.length;
    for (let pattern = 0; pattern < layout.patterns; pattern++)
      entries
        .part(pattern * (length + count), values)
        .fill(1 / (safeNorm(readings.weights.part(pattern * count, values)) || 1));
    this.levels = CoreMatrix.over(entries, layout.patterns, length);
    this.readings = { ...readings, count: Math.max(1, readings.count - layout.patterns) };
  }

  /** At x = 0. */
  start(): Trial {
    const trial = this.evaluate(newTrial(this.scope, this));
    if (trial.misfit < Infinity && largestMagnitude(this.wall.readings) === 0)
      throw invalidInput('nothing drives the body; give a wall a flux, a value or an ambient value');
    return trial;
  }

  evaluate(trial: Trial): Trial {
    if (!this.wall.moveTo(trial.x)) return Object.assign(trial, { misfit: Infinity });
    combine(trial.fitted, 1, this.wall.readings, 1, this.correction);
    compare(trial, this.readings);
    const { levels } = this;
    if (!levels) return trial;
    withScope((scope) =>
      addProduct(
        CoreMatrix.over(trial.fitted),
        1,
        levels,
        this.offsetsOf(scope, CoreMatrix.over(trial.residual)),
        'transpose',
      ),
    );
    return compare(trial, this.readings);
  }

  differentiate(at: Trial, out: CoreMatrix): CoreMatrix {
    return out.set(this.jacobianAt(at));
  }

  /** Valid until it is asked for elsewhere. */
  jacobianAt({ x }: Pick<Trial, 'x'>): CoreMatrix {
    if (distance(x, this.differentiatedAt) === 0) return this.jacobian;
    this.wall.moveTo(x);
    copy(this.differentiatedAt, x);
    withScope((scope) => this.jacobian.set(this.weigh(this.wall.derivative(scope))));
    return this.jacobian;
  }

  /** Overwrites changes of the readings, a column each, by what the misfit sees of them. */
  weigh(changes: CoreMatrix): CoreMatrix {
    const { levels, readings } = this;
    scaleRows(changes, readings.weights);
    if (levels)
      withScope((scope) => {
        addProduct(
          changes,
          -1,
          scaleRows(levels.clone(scope, 'transpose'), readings.weights),
          this.offsetsOf(scope, changes),
        );
      });
    return changes;
  }

  /** The root mean square of a change of the readings, as the misfit sees it. */
  sizeOf(change: ArrayLike<number>): number {
    return withScope(
      (scope) =>
        safeNorm(entriesOf(scope, this.weigh(CoreMatrix.over(scope.copyOf(change))))) /
        Math.sqrt(this.readings.count),
    );
  }

  /** From here on it agrees at this trial with the readings of a finer mesh. Returns the error that is left. */
  correct(trial: Trial, finer: Float64Array): number {
    this.wall.moveTo(trial.x);
    const error = withScope((scope) => {
      const change = scope.copyOf(finer);
      combine(change, 1, change, -1, this.wall.readings);
      combine(change, 1, change, -1, this.correction);
      combine(this.correction, 1, this.correction, 1, change);
      return FINER_SHARE * this.sizeOf(change.copy());
    });
    this.evaluate(trial);
    return Math.max(error, (1e-13 * this.size) / Math.sqrt(this.readings.count));
  }

  /** How much of each level weighted columns hold. */
  private offsetsOf(scope: Scope, weighted: CoreMatrix): CoreMatrix {
    return product(scope, this.levels as CoreMatrix, scaleRows(weighted.clone(scope), this.readings.weights));
  }
}
