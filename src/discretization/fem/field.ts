// A finite-element function as plain data, and its values at any points.
import { withScope } from '../../../bindings/scope.js';
import { checkBoolean, checkFields } from '../../common/checks.js';
import { unexpected, type Warning } from '../../common/errors.js';
import { requireMemory } from '../../common/memory-budget.js';
import type { Matrix } from '../../common/shapes.js';
import { checkMaxMemory } from '../../common/solver.js';
import { toFiniteVector, toPoints } from '../../common/upload.js';
import { sumOf } from '../../numerics/lists.js';
import { sparseApplied } from '../../numerics/sparse/products.js';
import { readMeshInput } from '../mesh/check.js';
import { outsideWarning } from '../mfs/evaluate.js';
import { interpolationOf, locate } from './locate.js';
import { readOrder, Space } from './space.js';
import type { MeshField } from './types.js';

export interface MeshEvaluation {
  /** Where it was evaluated, a point a row. */
  points: Matrix;
  /** 1 for each point that lies outside the mesh. Every result there is NaN. */
  outside: Uint8Array;
  value: Float64Array;
  gradient?: Matrix;
  warnings: Warning[];
}

export const meshFieldOf = (
  { mesh: { nodes, cells }, order }: Pick<Space, 'mesh' | 'order'>,
  values: Float64Array,
  isContinuous = true,
): MeshField => ({
  version: 1,
  equation: 'finite-element',
  mesh: { nodes, cells },
  order,
  isContinuous,
  values,
});

export function evaluateOnMesh(
  field: MeshField,
  given: unknown,
  options: { gradient?: boolean; maxMemory?: number },
): MeshEvaluation {
  checkFields('field', field, ['version', 'equation', 'mesh', 'order', 'isContinuous', 'values']);
  if (field.version !== 1)
    throw unexpected('field.version', field.version, '1; a later one needs a later wellposed');
  const isGradient = checkBoolean(
    'options.gradient',
    checkFields('options', options, ['gradient', 'maxMemory']).gradient ?? false,
  );
  const mesh = readMeshInput('field.mesh', field.mesh);
  const isContinuous = checkBoolean('field.isContinuous', field.isContinuous);
  const space = new Space(mesh, isContinuous ? readOrder(field.order, mesh, 'field.order') : 1);
  const values = toFiniteVector('field.values', field.values, isContinuous ? space.size : mesh.cells.length);
  const points = toPoints('points', given, space.dimension);
  requireMemory(
    `evaluating at ${points.rows} points`,
    points.rows * space.element.local * 100,
    checkMaxMemory(options.maxMemory),
    'raise options.maxMemory, or evaluate in parts',
  );
  return withScope((scope) => {
    const [located, coefficients] = [locate(scope, space, points), scope.copyOf(values)];
    const outside = new Uint8Array(located.cellOf.view().map((cell) => Number(cell < 0)));
    const unknowns = isContinuous ? space.unknowns : mesh.cells.map((_, index) => index);
    const read = (each: number, isSlope: boolean): Float64Array =>
      sparseApplied(scope, interpolationOf(scope, space, located, isSlope, unknowns), coefficients)
        .copy()
        .map((value, index) => (outside[Math.floor(index / each)] ? NaN : value));
    const count = sumOf(outside);
    return {
      points: { ...points, data: points.data.slice() },
      outside,
      value: read(1, false),
      ...(isGradient && {
        gradient: { rows: points.rows, columns: space.dimension, data: read(space.dimension, true) },
      }),
      warnings: count > 0 ? [outsideWarning(points, outside, count)] : [],
    };
  });
}
