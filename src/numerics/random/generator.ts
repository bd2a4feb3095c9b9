import { type CoreArray, type Scope, withScope } from '../../../bindings/scope.js';
import { toDense } from '../../common/arrays.js';
import { checkInteger } from '../../common/checks.js';
import { invalidInput, unexpected } from '../../common/errors.js';
import type { VectorInput } from '../../common/shapes.js';
import { checkRange, uploadFinite } from '../../common/upload.js';
import { RandomStream } from './stream.js';

/** Seeded variates, the same in every engine. Each call goes on where the last one stopped. Not for cryptography. */
export interface RandomGenerator {
  /** Uniform on [0, 1). */
  uniform(count: number): Float64Array;
  /** Normal, with mean 0 and standard deviation 1. */
  normal(count: number): Float64Array;
  /** Gamma of scale 1: multiply by a scale, or divide by a rate. */
  gamma(shape: number, count: number): Float64Array;
  /** A gamma variate for each shape. */
  gamma(shapes: VectorInput): Float64Array;
  /** Poisson counts, for a mean from 0 to 10¹⁵. */
  poisson(mean: number, count: number): Float64Array;
  /** A Poisson count for each mean. */
  poisson(means: VectorInput): Float64Array;
}

interface Parameter {
  name: string;
  range: [number, number];
  expected: string;
}

const SHAPE: Parameter = {
  name: 'shape',
  range: [Number.MIN_VALUE, Number.MAX_VALUE],
  expected: 'a finite number above 0',
};
/** Counts stay well below 2⁵³, where doubles stop holding every whole number. */
const MEAN: Parameter = { name: 'mean', range: [0, 1e15], expected: 'a number from 0 to 1e15' };

const allocate = (scope: Scope, count: unknown): CoreArray =>
  scope.uninitialized(checkInteger('count', count, 0));

/** A law's parameter for each variate, from one number and a count, or from an array. */
function uploadParameters(
  scope: Scope,
  { name, range, expected }: Parameter,
  value: unknown,
  count: unknown,
): CoreArray {
  if (typeof value !== 'object' || value === null) {
    if (typeof value === 'number' && value >= range[0] && value <= range[1])
      return allocate(scope, count).fill(value);
    throw unexpected(name, value, expected);
  }
  if (count !== undefined)
    throw invalidInput(`${name} is an array, which gives one variate an entry; leave out count`);
  const { shape, data } = toDense(name, value);
  const columns = shape.length === 2 ? shape[1] : undefined;
  return checkRange(name, uploadFinite(scope, name, data, columns), range, expected, columns);
}

/** A generator (xoshiro256++) whose variates depend only on `seed`, a whole number, and on the calls made. */
export function createRandom(seed = 0): RandomGenerator {
  let state: number | Int32Array = checkInteger('seed', seed);

  function draw(fill: (stream: RandomStream, scope: Scope) => CoreArray): Float64Array {
    return withScope((scope) => {
      const stream = new RandomStream(scope, state);
      const variates = fill(stream, scope).copy();
      state = stream.save();
      return variates;
    });
  }

  function drawWith(
    law: 'gamma' | 'poisson',
    parameter: Parameter,
    value: unknown,
    count: unknown,
  ): Float64Array {
    return draw((stream, scope) => {
      const parameters = uploadParameters(scope, parameter, value, count);
      return stream[law](parameters, parameters);
    });
  }

  return {
    uniform: (count) => draw((stream, scope) => stream.uniform(allocate(scope, count))),
    normal: (count) => draw((stream, scope) => stream.normal(allocate(scope, count))),
    gamma: (shape: unknown, count?: number) => drawWith('gamma', SHAPE, shape, count),
    poisson: (mean: unknown, count?: number) => drawWith('poisson', MEAN, mean, count),
  };
}
