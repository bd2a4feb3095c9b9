// The readings as a function of the coefficient, in the few directions in which the hidden wall can move them.
import { type CoreArray, type Scope, withScope } from '../../../../bindings/scope.js';
import { CoreMatrix } from '../../../numerics/linalg/core/matrix.js';
import { CorePivotedQr } from '../../../numerics/linalg/core/pivoted-qr.js';
import { addProduct } from '../../../numerics/linalg/core/products.js';
import { entriesOf, uploaded } from '../../../numerics/linalg/core/transfer.js';
import { type CoreOperator, denseOperator } from '../../../numerics/operator.js';
import { compare, type Model, type Trial } from '../../../numerics/optimize/model.js';
import type { Readings } from '../../../numerics/regularize/readings.js';
import { scaleRows } from '../../../numerics/regularize/scaling.js';
import { combine, multiplyEntries, safeNorm } from '../../../numerics/vector.js';
import { ReducedWall } from './reduced-wall.js';
import { type Reduction } from './reduction.js';

/** A direction in which the hidden wall moves the readings by less than this share of the most is beyond any sensor. */
const UNSEEN = 1e-11;

/**
 * Each pattern has a row for each direction that is seen, and one for the length of the rest of its readings.
 * What is fitted is the difference from the readings at x = 1.
 */
export class RobinModel implements Model {
  readings: Readings;
  readonly unknowns: number;
  readonly wall: ReducedWall;
  /** The response in those rows. */
  readonly blocks: { first: number; response: CoreMatrix }[] = [];

  constructor(scope: Scope, reduction: Reduction, measured: Readings) {
    this.wall = new ReducedWall(scope, reduction);
    this.unknowns = reduction.hidden.length;
    const { rows: sensors, columns: patterns } = reduction.readings.base;
    const contrast = entriesOf(scope, uploaded(scope, reduction.readings.base).clone(scope, 'transpose'));
    combine(contrast, 1, measured.parts[0], -1, contrast);
    multiplyEntries(contrast, contrast, measured.weights);

    const data: number[] = [];
    for (let pattern = 0; pattern < patterns; pattern++) {
      const weighted = scaleRows(
        uploaded(scope, reduction.readings.response),
        measured.weights.part(pattern * sensors, sensors),
      );
      const { qr, rank } = CorePivotedQr.factor(scope, weighted, UNSEEN);
      const own = contrast.part(pattern * sensors, sensors);
      if (rank > 0) {
        qr.applyQ(CoreMatrix.over(own), 'adjoint');
        this.blocks[pattern] = { first: data.length, response: qr.project(scope, weighted) };
      }
      data.push(...own.part(0, rank).view(), safeNorm(own.part(rank, sensors - rank)));
    }
    this.readings = {
      ...measured,
      parts: [scope.copyOf(data)],
      weights: scope.uninitialized(data.length).fill(1),
    };
  }

  evaluate(trial: Trial): Trial {
    const { drawn } = this.wall.moveTo(trial.x);
    trial.fitted.fill(0);
    this.blocks.forEach(({ first, response }, pattern) =>
      addProduct(
        CoreMatrix.over(trial.fitted.part(first, response.rows)),
        -1,
        response,
        drawn.block(0, pattern, drawn.rows, 1),
      ),
    );
    return compare(trial, this.readings);
  }

  /** J = −Ŵ·(I + QW)⁻¹·diag(v) */
  differentiate({ x }: { x: CoreArray }, out: CoreMatrix): CoreMatrix {
    const { factors, drive } = this.wall.moveTo(x);
    out.clear();
    this.blocks.forEach(({ first, response }, pattern) =>
      withScope((scope) => {
        const columns = response.clone(scope, 'transpose');
        factors.solveInPlace(columns, 'transpose');
        const own = entriesOf(scope, drive.block(0, pattern, drive.rows, 1).clone(scope).scale(-1));
        out.block(first, 0, response.rows, this.unknowns).set(scaleRows(columns, own), 'transpose');
      }),
    );
    return out;
  }

  jacobianAt(scope: Scope, at: Trial): CoreMatrix {
    return this.differentiate(at, CoreMatrix.uninitialized(scope, at.residual.length, this.unknowns));
  }

  linearize(scope: Scope, at: Trial): CoreOperator {
    const jacobian = this.jacobianAt(scope, at);
    return denseOperator(scope, entriesOf(scope, jacobian), jacobian.rows, jacobian.columns);
  }
}
