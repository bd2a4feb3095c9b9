// The Caputo derivative by backward Euler's convolution quadrature, with its memory in a sum of exponentials.
import { type CoreArray, kernels, type Scope, withScope } from '../../../../bindings/scope.js';
import { toVector } from '../../../common/arrays.js';
import { checkFields, checkNumber } from '../../../common/checks.js';
import { invalidInput, unexpected } from '../../../common/errors.js';
import type { VectorInput } from '../../../common/shapes.js';
import { uploadFinite } from '../../../common/upload.js';
import { pow } from '../../../numerics/elementary.js';

export const [SHORTEST_TIME, LONGEST_TIME] = [1e-50, 1e50];

export function checkFractionalOrder(name: string, given: unknown): number {
  if (typeof given === 'number' && given >= 1e-6 && given <= 1) return given;
  throw unexpected(name, given, 'a number from 1e-6 to 1');
}

/** The kernels take four columns at a time. */
export const widthFor = (columns: number): number => 4 * Math.ceil(columns / 4);

/** Even steps in time. */
export class Clock {
  /** timeStep^(−α), the weight of the newest value in a derivative. */
  readonly leading: number;
  readonly rule: Float64Array;
  /** The numbers that the memory of one sequence takes. */
  readonly depth: number;

  constructor(
    order: number,
    readonly timeStep: number,
    horizon: number,
  ) {
    this.leading = pow(timeStep, -order);
    const terms = kernels().fractionalRule(0, order, this.leading, horizon);
    this.depth = 3 + terms;
    this.rule = withScope((scope) => {
      const rule = scope.uninitialized(2 + 2 * terms);
      scope.kernels.fractionalRule(rule.pointer, order, this.leading, horizon);
      return rule.copy();
    });
  }

  /** In place. */
  differentiate(scope: Scope, values: CoreArray): CoreArray {
    const [past, rule] = [scope.zeros(4 * this.depth), scope.copyOf(this.rule)];
    scope.kernels.differentiateSeries(values.pointer, values.length, past.pointer, rule.pointer);
    return values;
  }
}

/** The Caputo derivative of even samples, of which the first is at time 0. Its error is of first order in the step. */
export function fractionalDerivative(
  values: VectorInput,
  options: { fractionalOrder: number; timeStep?: number },
): Float64Array {
  const data = toVector('values', values);
  const { fractionalOrder, timeStep = 1 } = checkFields('options', options, ['fractionalOrder', 'timeStep']);
  const clock = new Clock(
    checkFractionalOrder('options.fractionalOrder', fractionalOrder),
    checkNumber('options.timeStep', timeStep, SHORTEST_TIME, LONGEST_TIME),
    data.length,
  );
  return withScope((scope) => {
    const derivative = clock.differentiate(scope, uploadFinite(scope, 'values', data));
    if (scope.kernels.firstNonFinite(derivative.pointer, data.length) < 0) return derivative.copy();
    throw invalidInput('the derivative of values overflows; use larger units');
  });
}
