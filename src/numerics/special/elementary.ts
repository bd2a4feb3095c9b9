// Elementary functions that give the same bits in every engine, which those of `Math` do not.
import { formatShape, isFlat, sameShape } from '../../common/arrays.js';
import { invalidInput } from '../../common/errors.js';
import {
  type Argument,
  type Entries,
  evaluateBlocks,
  evaluateUnary,
  shapedLike,
  toEntrywise,
  type Values,
} from './entrywise.js';

/** eˣ, within 1 ulp. */
export function exp<X extends Argument>(x: X): Values<X> {
  return evaluateUnary('expEntries', x);
}

/** The natural logarithm, within 1 ulp. */
export function log<X extends Argument>(x: X): Values<X> {
  return evaluateUnary('logEntries', x, 'a number of at least 0');
}

/** The sine of an angle in radians, within 2 ulp however large the angle. */
export function sin<X extends Argument>(x: X): Values<X> {
  return evaluateUnary('sinEntries', x);
}

/** The cosine of an angle in radians, within 2 ulp however large the angle. */
export function cos<X extends Argument>(x: X): Values<X> {
  return evaluateUnary('cosEntries', x);
}

const describeSize = ({ name, shape }: Entries): string =>
  shape.length === 0 ? `${name} is a number` : `${name} has size ${formatShape(shape)}`;

/** The angle of the point (x, y) in radians, from −π to π, within 2 ulp. Takes two numbers or two arrays of one size. */
export function atan2<Y extends Argument>(
  y: Y,
  x: Y extends number ? number : Exclude<Argument, number>,
): Values<Y> {
  const [rise, run] = [toEntrywise('y', y), toEntrywise('x', x)];
  const areVectors = [rise, run].every(({ shape }) => shape.length > 0 && isFlat(shape));
  if (areVectors ? rise.data.length !== run.data.length : !sameShape(rise.shape, run.shape)) {
    throw invalidInput(
      `${describeSize(rise)} but ${describeSize(run)}; expected two numbers or two arrays of one size`,
    );
  }
  const [angles] = evaluateBlocks([rise, run], (scope, [ys, xs]) => ({
    results: [ys],
    run: (length) => scope.kernels.atan2Entries(ys.pointer, xs.pointer, length, ys.pointer),
  }));
  return shapedLike(y, angles);
}
