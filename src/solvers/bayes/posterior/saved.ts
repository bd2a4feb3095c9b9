// Reads saved chains, and refuses those of another problem or that are damaged.
import { type CoreArray, withScope } from '../../../../bindings/scope.js';
import { toFlat } from '../../../common/arrays.js';
import { checkFields, checkInteger } from '../../../common/checks.js';
import { invalidInput, unexpected, WellposedError } from '../../../common/errors.js';
import { toFiniteVector } from '../../../common/upload.js';
import { RandomStream } from '../../../numerics/random/stream.js';
import { combine, safeNorm } from '../../../numerics/vector.js';
import type { Sampler } from './chain.js';
import { capacityOf } from './records.js';
import type { SavedChains } from './types.js';

const NAME = 'options.resume';
const RANDOM_WORDS = 8;
/** Signatures are compared loosely, so that a chain outlives a change in rounding. */
const SAME = 1e-6;

/** The distance from a fixed random vector as long. Unlike a norm, it changes when the values are reordered or negated. */
export const fingerprintOf = (values: CoreArray): number =>
  withScope((scope) => {
    const probe = new RandomStream(scope, 0).normal(scope.uninitialized(values.length));
    combine(probe, safeNorm(values) / safeNorm(probe), probe, -1, values);
    return safeNorm(probe);
  });

/** The sampler's own, and the fingerprint of a first step with a fixed seed. */
export const signatureOf = (sampler: Sampler): Float64Array =>
  withScope((scope) => {
    const [state, random] = [scope.zeros(sampler.stateLength), new RandomStream(scope, 0)];
    sampler.start(state, random);
    sampler.advance({ state, random, record: 0, first: 0, steps: 1 });
    return Float64Array.of(...sampler.signature, fingerprintOf(scope.copyOf(sampler.estimateAt(state))));
  });

/** With the capacity of its records. `expected` is the `signatureOf` the sampler. */
export function readSaved(
  given: SavedChains,
  sampler: Sampler,
  expected: Float64Array,
): SavedChains & { capacity: number } {
  const { version, chains } = checkFields(NAME, given, [
    'version',
    'sampler',
    'signature',
    'burnIn',
    'steps',
    'chains',
  ]);
  if (checkInteger(`${NAME}.version`, version, 1) > 1)
    throw new WellposedError(
      'UNSUPPORTED_FORMAT',
      `${NAME}.version is ${version}, but this release reads version 1; update wellposed`,
    );
  if (given.sampler !== sampler.name)
    throw unexpected(
      `${NAME}.sampler`,
      given.sampler,
      `'${sampler.name}'; resume with the method that saved it`,
    );
  const signature = toFiniteVector(`${NAME}.signature`, given.signature);
  const isSame =
    signature.length === expected.length &&
    expected.every((own, index) => Math.abs(own - signature[index]) <= SAME * Math.abs(own));
  if (!isSame)
    throw invalidInput(
      `${NAME} was saved from another problem or other options; give the same ones, or leave it out`,
    );
  const [burnIn, steps] = (['burnIn', 'steps'] as const).map((name) =>
    checkInteger(`${NAME}.${name}`, given[name], 0),
  );
  if (!Array.isArray(chains) || chains.length === 0)
    throw unexpected(`${NAME}.chains`, chains, 'a list of at least one chain');

  let capacity: number | undefined;
  const read = chains.map((chain, index) => {
    const name = `${NAME}.chains[${index}]`;
    checkFields(name, chain, ['accepted', 'random', 'state', 'record']);
    const [random, record] = [
      Int32Array.from(toFlat(`${name}.random`, chain.random, RANDOM_WORDS)),
      toFiniteVector(`${name}.record`, chain.record),
    ];
    const own = capacityOf(record, sampler.columns, Math.max(0, steps - burnIn));
    if (own === undefined || own !== (capacity ??= own) || !random.some(Boolean))
      throw invalidInput(`${name} is damaged; expected it as chain.saved gave it`);
    return {
      accepted: checkInteger(`${name}.accepted`, chain.accepted, 0, steps),
      random,
      state: toFiniteVector(`${name}.state`, chain.state, sampler.stateLength),
      record,
    };
  });
  return { version, sampler: sampler.name, signature, burnIn, steps, chains: read, capacity: capacity ?? 0 };
}
