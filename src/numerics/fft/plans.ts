// Tables of roots for each length, kept between calls.
import { type Scope, withScope } from '../../../bindings/scope.js';
import { WellposedError } from '../../common/errors.js';

/** Longer transforms cannot fit in 4 GiB. */
const LONGEST = 0x8000000;
/** The oldest tables are forgotten past this total. */
const CACHE_BYTES = 0x4000000;
const CACHE_ENTRIES = 256;

export interface Plan {
  table: Float64Array;
  rowWorkspaceBytes: number;
  columnWorkspaceBytes: number;
}

const cache = new Map<number | string, Plan | { table: Float64Array }>();
let cachedBytes = 0;

function remember<Entry extends { table: Float64Array }>(key: number | string, entry: Entry): Entry {
  cache.set(key, entry);
  cachedBytes += entry.table.byteLength;
  for (const [oldKey, old] of cache) {
    if (oldKey === key || (cachedBytes <= CACHE_BYTES && cache.size <= CACHE_ENTRIES)) break;
    cache.delete(oldKey);
    cachedBytes -= old.table.byteLength;
  }
  return entry;
}

function buildPlan({ kernels }: Scope, length: number): Plan {
  return withScope((scope) => {
    const rowWorkspaceBytes = kernels.fftWorkspaceBytes(length, false);
    const table = scope.uninitialized(kernels.fftPlanBytes(length) / 8);
    kernels.fftBuildPlan(table.pointer, length, scope.workspace(rowWorkspaceBytes));
    return {
      table: table.copy(),
      rowWorkspaceBytes,
      columnWorkspaceBytes: kernels.fftWorkspaceBytes(length, true),
    };
  });
}

export function planFor(scope: Scope, length: number): Plan {
  if (length > LONGEST) {
    throw new WellposedError(
      'TOO_LARGE',
      `a transform of length ${length} is too long; the limit is ${LONGEST}`,
    );
  }
  return (cache.get(length) as Plan | undefined) ?? remember(length, buildPlan(scope, length));
}

/** exp(−2πik/period) for k < count, interleaved. */
export function rootsOfUnity(count: number, period: number): Float64Array {
  const key = `${count}/${period}`;
  const build = (scope: Scope): Float64Array => {
    const roots = scope.uninitialized(2 * count);
    scope.kernels.rootsOfUnity(roots.pointer, count, period);
    return roots.copy();
  };
  return (cache.get(key) ?? remember(key, { table: withScope(build) })).table;
}
