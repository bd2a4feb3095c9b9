import { withScope } from '../../../bindings/scope.js';
import { RandomStream } from '../../numerics/random/stream.js';
import { combine, multiplyEntries } from '../../numerics/vector.js';

/** Adds normal noise to each array in turn, from one seeded stream. A level of NaN adds none. */
export function addNoise(seed: number, arrays: { values: Float64Array; levels: Float64Array }[]): void {
  withScope((scope) => {
    const stream = new RandomStream(scope, seed);
    for (const { values, levels } of arrays) {
      const [sum, noise] = [scope.copyOf(values), stream.normal(scope.uninitialized(values.length))];
      multiplyEntries(noise, noise, scope.copyOf(levels.map((level) => level || 0)));
      combine(sum, 1, sum, 1, noise);
      values.set(sum.view());
    }
  });
}
