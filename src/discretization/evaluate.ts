// One way to read every kind of solved field.
import { isRecord } from '../common/checks.js';
import type { MatrixInput } from '../common/shapes.js';
import { evaluateOnMesh, type MeshEvaluation } from './fem/field.js';
import type { MeshField } from './fem/types.js';
import { type EvaluateOptions, evaluateSources, type Evaluation, type PolarGrid } from './mfs/evaluate.js';
import type { Equation, Field } from './mfs/field.js';

/** A solved field at any points. Those outside its domain get NaN, and a warning. */
export function evaluate<Kind extends Equation>(
  field: Field<Kind>,
  points: MatrixInput | PolarGrid,
  options?: EvaluateOptions,
): Evaluation<Kind>;
export function evaluate(
  field: MeshField,
  points: MatrixInput,
  options?: Pick<EvaluateOptions, 'gradient' | 'maxMemory'>,
): MeshEvaluation;
export function evaluate(
  field: Field | MeshField,
  points: MatrixInput | PolarGrid,
  options: EvaluateOptions = {},
): Evaluation | MeshEvaluation {
  return isRecord(field) && field.equation === 'finite-element'
    ? evaluateOnMesh(field as MeshField, points, options)
    : evaluateSources(field as Field, points, options);
}
