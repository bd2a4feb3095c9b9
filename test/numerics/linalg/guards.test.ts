import { describe, expect, it } from 'vitest';
import { kernels, withScope } from '../../../bindings/scope.js';
import { CoreCholesky } from '../../../src/numerics/linalg/core/cholesky.js';
import { CoreMatrix } from '../../../src/numerics/linalg/core/matrix.js';
import * as linalg from '../../../src/numerics/linalg/index.js';
import { readMatrix, upload } from '../../../src/numerics/linalg/operands.js';
import { download } from '../../../src/numerics/linalg/results.js';
import { expectError } from '../../support/expect-error.js';
import { FIELDS, identity, positiveDefinite, random } from './support.js';

const { cholesky, eigh, leastSquares, lu, multiply, qr, solve, solveTriangular, svd } = linalg;

/** Every public route from a positive definite matrix and a right-hand side to plain data. */
const ROUTES: Record<string, (a, b) => unknown> = {
  multiply,
  rankUpdate: linalg.rankUpdate,
  solve,
  solveTriangular: (a, b) => solveTriangular(a, b, { triangle: 'upper' }),
  lu: (a, b) => [lu(a).solve(b, { form: 'adjoint' }), lu(a).lower, lu(a).conditionEstimate()],
  cholesky: (a, b) => [cholesky(a).solve(b), cholesky(a).update(b).inverse()],
  qr: (a, b) => [qr(a).solve(b), qr(a).q],
  pivotedQr: (a, b) => linalg.pivotedQr(a).solve(b),
  leastSquares,
  nonNegativeLeastSquares: (a, b) =>
    linalg.nonNegativeLeastSquares('re' in a ? { rows: a.rows, columns: a.columns, data: a.re } : a, b),
  svd: (a) => [svd(a), linalg.singularValues(a)],
  eigh: (a) => [eigh(a), eigh(a, a), linalg.eigvalsh(a)],
};

const refuses = (action, message) => expectError(action, 'INVALID_INPUT', message);

describe('bad input', () => {
  it.each(Object.entries(ROUTES))('is refused by %s', (_, route) => {
    refuses(
      () =>
        route(
          [
            [1, 0],
            [NaN, 1],
          ],
          [1, 1],
        ),
      /\[1\]\[0\] is NaN/,
    );
    refuses(
      () =>
        route(
          [
            [1, Infinity],
            [0, 1],
          ],
          [1, 1],
        ),
      /\[0\]\[1\] is Infinity/,
    );
    refuses(() => route([[1, 0], [0]], [1, 1]), /ragged/);
    refuses(() => route([1, 2], [1, 1]), /flat list of 2 numbers/);
    refuses(() => route([], []), /empty/);
    if (route.length < 2) return;
    refuses(() => route(identity(2), [1, 1, 1]), /has length 3/);
    refuses(() => route(identity(2), [1, -Infinity]), /\[1\] is -Infinity/);
  });

  it('is named down to the part, the shape and the option', () => {
    refuses(() => svd({ re: [[1]], im: [[NaN]] }), /A\.im\[0\]\[0\] is NaN/);
    refuses(() => solve(random(3, 2), [1, 2, 3]), /A is 3×2; expected a square matrix; use leastSquares/);
    refuses(() => solve(identity(3), random(2, 3)), /b is 2×3 but the matrix has 3 rows; transpose it/);
    refuses(() => eigh(identity(3), identity(2)), /A is 3×3 but B is 2×2/);
    refuses(() => multiply(identity(2), identity(2), { left: 'transposed' }), /did you mean 'transpose'/);
    refuses(() => leastSquares(identity(2), [1, 1], { tolerence: 0.1 }), /did you mean 'tolerance'/);
    refuses(() => solveTriangular(identity(2), [1, 1], {}), /options\.triangle is missing/);
    refuses(() => linalg.nonNegativeLeastSquares(random(2, 2, 'complex'), [1, 1]), /A is complex/);
    refuses(() => multiply([[1e200]], [[1e200]]), /overflows/);
    expectError(
      () =>
        solveTriangular(
          [
            [1, 0],
            [1, 0],
          ],
          [1, 1],
          { triangle: 'lower' },
        ),
      'SINGULAR',
      /T\[1\]\[1\] is 0/,
    );
  });

  it.each([cholesky, eigh])('includes asymmetry, wherever it is', (decompose) => {
    for (const [row, column] of [
      [1, 0],
      [9, 8],
      [15, 2],
      [18, 17],
    ]) {
      const a = positiveDefinite(19);
      a.data[column * 19 + row] += 1e-6;
      refuses(
        () => decompose(a),
        new RegExp(`not symmetric: A\\[${row}\\]\\[${column}\\] is .* but A\\[${column}\\]\\[${row}\\] is`),
      );
    }
    refuses(
      () =>
        decompose({
          re: [
            [2, 0],
            [0, 2],
          ],
          im: [
            [0, 1],
            [1, 0],
          ],
        }),
      /not Hermitian: A\.im\[1\]\[0\] is 1 but A\.im\[0\]\[1\] is 1/,
    );
    refuses(() => decompose({ re: [[2]], im: [[1]] }), /A\.im\[0\]\[0\] is 1, not 0/);
    expect(() =>
      decompose([
        [2, 0.1 + 0.2],
        [0.3, 2],
      ]),
    ).not.toThrow();
  });
});

describe('memory', () => {
  it.each(Object.entries(ROUTES))(
    'left by earlier calls does not reach %s, nor do its inputs change',
    (_, route) => {
      for (const field of FIELDS) {
        for (const order of [1, 6, 53]) {
          const inputs = () => [positiveDefinite(order, field), random(order, 1)] as const;
          const [a, b] = inputs();
          const [first, ...others] = [0, NaN, -1e300].map((stale) => {
            withScope((scope) => scope.uninitialized(400_000).fill(stale));
            return route(a, b);
          });
          expect(others).toEqual([first, first]);
          expect([a, b]).toEqual(inputs());
        }
      }
    },
  );

  it('stays flat over 10,000 factorisations in a synchronous loop', () => {
    const [a, b] = [positiveDefinite(20), random(20, 1)];
    const factorise = (count) => {
      for (let index = 0; index < count; index++) [lu, cholesky, qr, svd, eigh][index % 5](a).solve?.(b);
      return withScope((scope) => [scope.workspace(8), kernels().memory.buffer.byteLength]);
    };
    const before = factorise(5);
    expect(factorise(10_000)).toEqual(before);
  });

  it('of a factor is its own: changing what it hands out changes no solution', () => {
    const [a, b] = [positiveDefinite(7), random(7, 1)];
    for (const factor of [lu(a), cholesky(a), qr(a), linalg.pivotedQr(a)]) {
      const expected = factor.solve(b);
      for (const name of ['lower', 'upper', 'q', 'r']) factor[name]?.data.fill(0);
      factor.permutation?.fill(0);
      // Later solves go by way of a resident copy.
      for (let repeat = 0; repeat < 4; repeat++) expect(factor.solve(b)).toEqual(expected);
    }
  });

  it('past 2 GiB serves a Cholesky inverse in place, with rows as far apart as at order 16384', () => {
    const a = positiveDefinite(90);
    const inverse = withScope((scope) => {
      scope.workspace(2 ** 31 - 2 ** 22);
      const straddling = CoreMatrix.uninitialized(scope, 90, 16384).block(0, 16000, 90, 90);
      return download(
        CoreCholesky.factor(straddling.set(upload(scope, readMatrix('A', a))), 'A').invertInPlace(),
      );
    });
    expect(inverse).toEqual(cholesky(a).inverse());
  });
});
