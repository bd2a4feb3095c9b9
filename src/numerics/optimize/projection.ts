// Variable projection: the unknowns c that enter ‖A(x)·c − b‖ linearly are solved for at each x.
import { type Scope, withScope } from '../../../bindings/scope.js';
import { CoreMatrix } from '../linalg/core/matrix.js';
import { solveTriangularInPlace } from '../linalg/core/products.js';
import { CoreQr } from '../linalg/core/qr.js';
import { reflectRows } from '../linalg/core/reflectors.js';

/**
 * One QR factorisation of A over `damping`·I, for several right-hand sides. Vectors are rows here. What A leaves of one
 * has as many entries as A has rows, in a basis that changes with A.
 */
export class Projection {
  /** Write Aᵀ here before `factor`. */
  readonly transposed: CoreMatrix;
  /** A row for each right-hand side. */
  readonly solutions: CoreMatrix;
  private readonly columns: CoreMatrix;
  private readonly r: CoreMatrix;

  constructor(
    scope: Scope,
    private readonly sides: CoreMatrix,
    private readonly unknowns: number,
  ) {
    this.columns = CoreMatrix.uninitialized(scope, unknowns, sides.columns + unknowns);
    this.transposed = this.columns.block(0, 0, unknowns, sides.columns);
    this.r = CoreMatrix.uninitialized(scope, unknowns, unknowns);
    this.solutions = CoreMatrix.uninitialized(scope, sides.rows, unknowns);
  }

  /** Solves, and writes the residuals to `out`, a row for each right-hand side. */
  factor(damping: number, out: CoreMatrix): void {
    const { columns, unknowns, sides, solutions } = this;
    columns.block(0, sides.columns, unknowns, unknowns).clear().addToDiagonal(damping);
    withScope((scope) => {
      CoreQr.factorTransposed(scope, columns, this.r);
      const turned = this.turned(scope, sides);
      out.set(turned.block(0, unknowns, sides.rows, sides.columns));
      solutions.set(turned.block(0, 0, sides.rows, unknowns));
      solveTriangularInPlace(this.r, solutions, { triangle: 'upper', form: 'transpose', side: 'right' });
    });
  }

  /** What A leaves of each row. For the rows of (∂A/∂x·c)ᵀ this is Kaufman's Jacobian. */
  project(scope: Scope, vectors: CoreMatrix): CoreMatrix {
    return this.turned(scope, vectors).block(0, this.unknowns, vectors.rows, vectors.columns);
  }

  private turned(scope: Scope, vectors: CoreMatrix): CoreMatrix {
    const padded = CoreMatrix.zeros(scope, vectors.rows, this.columns.columns);
    padded.block(0, 0, vectors.rows, vectors.columns).set(vectors);
    reflectRows(padded, this.columns, 'adjoint');
    return padded;
  }
}
