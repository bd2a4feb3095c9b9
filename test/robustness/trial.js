// Gives a function every fault, and says what came of each.
import { Script, createContext } from 'node:vm';
import * as wellposed from 'wellposed';
import * as fem from 'wellposed/fem';
import * as fft from 'wellposed/fft';
import * as io from 'wellposed/io';
import * as linalg from 'wellposed/linalg';
import * as plot from 'wellposed/plot';
import * as regularize from 'wellposed/regularize';
import * as special from 'wellposed/special';
import * as workers from 'wellposed/workers';
import { fileCalls } from './calls/files.js';
import { geometryCalls } from './calls/geometry.js';
import { numericCalls } from './calls/numerics.js';
import { solverCalls } from './calls/solvers.js';
import { faultsIn, faultsOfOptional, replaced, THROWN, UNKNOWN } from './faults.js';

export const exported = {
  ...wellposed,
  ...fem,
  ...fft,
  ...io,
  ...linalg,
  ...plot,
  ...regularize,
  ...special,
  ...workers,
};
export const calls = { ...numericCalls, ...geometryCalls, ...solverCalls, ...fileCalls };

/** Only so that a hang is a failure with a name. */
const WATCHDOG_MS = 30_000;
/** Arguments whose name alone does not say which field is meant. */
const WRAPPERS = ['problem', 'options', 'fields'];
const [context, script] = [createContext({}), new Script('work()')];

async function outcomeOf(work) {
  try {
    return { result: await script.runInContext(Object.assign(context, { work }), { timeout: WATCHDOG_MS }) };
  } catch (error) {
    return { error };
  }
}

/** What a caller can read of a result, methods left out. */
const dataOf = (result) => (typeof result === 'function' ? result.formula : JSON.stringify(result, exactly));
const exactly = (_, value) =>
  typeof value === 'number' ? String(value) : ArrayBuffer.isView(value) ? Array.from(value) : value;

/** A call on the core whose answer is known. */
const isCoreRight = () =>
  Math.abs(
    linalg.solve(
      [
        [2, 1],
        [1, 3],
      ],
      [4, 7],
    )[1] - 2,
  ) < 1e-14;

function pathToNaN(value, path = 'result') {
  if (typeof value !== 'object' || value === null) return Number.isNaN(value) ? path : undefined;
  if (ArrayBuffer.isView(value)) return value.includes(NaN) ? path : undefined;
  for (const [key, own] of Object.entries(value)) {
    const found = pathToNaN(own, `${path}.${key}`);
    if (found) return found;
  }
}

/**
 * Yields `{ field, kind, outcome, detail, ms }`. The outcome is 'refused', by an error that names the field; 'passed on', for a
 * callback's own error; 'unchanged'; 'accepted'; or else what went wrong.
 */
export async function* trialOf(name) {
  const { call = exported[name.split(' ')[0]], ...valid } = calls[name]();
  const run = (given) => outcomeOf(() => call(...Object.values(given)));
  const first = await run(valid);
  if (first.error) throw first.error;
  const expected = dataOf(first.result);

  const faults = Object.entries(valid).flatMap(([key, value]) => faultsIn(value, [key]));
  // The list grows while it is walked: a refusal of an unknown field lists the optional ones.
  for (const { path, kind, value } of faults) {
    const reentrant = (...given) => (isCoreRight() ? value(...given) : NaN);
    const began = performance.now();
    const { result, error } = await run(replaced(valid, path, kind === 'calls back' ? reentrant : value));
    const ms = performance.now() - began;
    if (kind === 'unknown field' && error?.message.includes(UNKNOWN)) {
      const listed = [...(error.message.split('expected one of')[1] ?? '').matchAll(/'(\w+)'/g)].map(
        ([, key]) => key,
      );
      for (const key of listed.filter((own) => value[own] === undefined)) {
        faults.push(...faultsOfOptional([...path, key]));
        if (key === 'onProgress')
          faults.push(
            ...faultsIn(() => undefined, [...path, key]).filter((own) => /throws|calls/.test(own.kind)),
          );
      }
    }
    const [outcome, detail] = !isCoreRight()
      ? ['spoilt the next call']
      : error
        ? judgeError(error, name, path)
        : judgeResult(result, expected);
    yield { field: path.join('.'), kind, outcome, detail, ms };
  }
  const last = await run(valid);
  if (dataOf(last.result) !== expected) throw new Error('the valid call has changed its answer');
}

function judgeError(error, name, path) {
  if (error === THROWN) return ['passed on'];
  if (!(error instanceof wellposed.WellposedError)) return ['crashed', error.stack];
  const keys = path.filter((key) => typeof key === 'string');
  const names =
    path.length === 1
      ? [...keys, name, UNKNOWN]
      : keys.filter((key, depth) => depth > 0 || !WRAPPERS.includes(key));
  const isNamed =
    error.code === 'TOO_LARGE' || names.some((key) => new RegExp(`\\b${key}\\b`, 'i').test(error.message));
  return [isNamed ? 'refused' : 'refused without the name', error.message];
}

function judgeResult(result, expected) {
  // NaN marks what lies outside the body, and the fit of a missing voltage.
  const isElectrodeImage = result?.independentReadings !== undefined;
  const marked = isElectrodeImage
    ? { ...result, image: 0, fitted: 0 }
    : result?.outside?.includes(1)
      ? { ...result, value: 0 }
      : result;
  const path = pathToNaN(marked);
  return path ? ['gave NaN', path] : [dataOf(result) === expected ? 'unchanged' : 'accepted'];
}
