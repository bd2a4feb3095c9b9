import type { CoreArray, Scope } from '../../../bindings/scope.js';
import { checkInteger } from '../../common/checks.js';
import type { VectorInput } from '../../common/shapes.js';
import type { Interruption } from '../../common/solver.js';
import { hypot } from '../elementary.js';
import { combine, copy, norm, scale } from '../vector.js';
import { Basis } from './basis.js';
import { type KrylovSteps, type LinearSystem, residualOf, solveIteratively } from './system.js';
import type { IterativeOptions, IterativeSolution, SquareOperatorInput } from './types.js';

export interface GmresOptions extends IterativeOptions {
  /** The iterations between restarts, each of which keeps one vector. Default 50. */
  restart?: number;
}

/** A cycle that leaves more than this share of the residual has stalled. */
const STALLED = 0.9999;

/** The least-squares problem of the Arnoldi process, kept triangular by Givens rotations. */
class ProjectedProblem {
  private readonly columns: Float64Array[] = [];
  private readonly rotations: [cosine: number, sine: number][] = [];
  private readonly rightSide: number[];

  constructor(misfit: number) {
    this.rightSide = [misfit];
  }

  /** Adds a column of the Hessenberg matrix, unless it depends on the others. Returns the norm of the residual. */
  extend(column: Float64Array): number {
    const last = this.columns.length;
    this.rotations.forEach(([cosine, sine], row) => {
      [column[row], column[row + 1]] = [
        cosine * column[row] + sine * column[row + 1],
        cosine * column[row + 1] - sine * column[row],
      ];
    });
    const pivot = hypot(column[last], column[last + 1]);
    if (pivot <= Number.EPSILON * column.reduce((total, entry) => total + Math.abs(entry), 0))
      return Math.abs(this.rightSide[last]);
    const [cosine, sine] = [column[last] / pivot, column[last + 1] / pivot];
    column[last] = pivot;
    this.columns.push(column);
    this.rotations.push([cosine, sine]);
    this.rightSide.push(-sine * this.rightSide[last]);
    this.rightSide[last] *= cosine;
    return Math.abs(this.rightSide[last + 1]);
  }

  solve(): number[] {
    const weights = this.rightSide.slice(0, -1);
    for (let index = weights.length - 1; index >= 0; index--) {
      weights[index] /= this.columns[index][index];
      for (let row = 0; row < index; row++) weights[row] -= this.columns[index][row] * weights[index];
    }
    return weights;
  }
}

/** Preconditioned on the right, so the residual that it minimises is the true one. */
export function* gmresSteps(scope: Scope, system: LinearSystem, restart: number): KrylovSteps {
  const { operator, b, x, tolerance, precondition } = system;
  const cycle = Math.min(restart, x.length);
  const basis = new Basis(scope, cycle + 1, x.length);
  const spare = scope.uninitialized(x.length);
  const size = norm(b);
  let interruption: Interruption | undefined;
  for (let before = Infinity; ;) {
    let misfit = residualOf(system, basis.at(0));
    if (misfit <= tolerance * size) return 'tolerance';
    if (interruption || misfit > STALLED * before) return interruption ?? 'stalled';
    before = misfit;
    scale(basis.at(0), 1 / misfit, basis.at(0));
    const projected = new ProjectedProblem(misfit);
    const estimate = (): CoreArray => {
      basis.addCombination(spare.fill(0), projected.solve());
      precondition?.(spare);
      combine(spare, 1, spare, 1, x);
      return spare;
    };
    for (
      let index = 0, isOpen = true;
      index < cycle && isOpen && misfit > tolerance * size && !interruption;
      index++
    ) {
      copy(spare, basis.at(index));
      precondition?.(spare);
      operator.apply(spare, basis.at(index + 1));
      const column = basis.orthonormalize(index + 1);
      isOpen = column[index + 1] > 0;
      misfit = projected.extend(column);
      interruption = yield { entry: { residual: misfit / size }, estimate };
    }
    copy(x, estimate());
  }
}

/** Solves Ax = b for any square A. */
export function gmres(a: SquareOperatorInput, b: VectorInput, options: GmresOptions = {}): IterativeSolution {
  const restart = checkInteger('options.restart', options?.restart ?? 50, 1);
  const vectors = (size: number): number => Math.min(restart, size) + 2;
  return solveIteratively(
    {
      name: 'gmres',
      ownOptions: ['restart'],
      vectors,
      steps: (scope, system) => gmresSteps(scope, system, restart),
    },
    a,
    b,
    options,
  );
}
