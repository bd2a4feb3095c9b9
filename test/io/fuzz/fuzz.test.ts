// WELLPOSED_FUZZ=100 runs a hundred times as many inputs, and WELLPOSED_FUZZ_SEED others.
import { expect, test } from 'vitest';
import { sizeOf } from '../../../src/common/arrays.js';
import { WellposedError } from '../../../src/common/errors.js';
import { mutate, randomSource } from './mutations.js';
import { TARGETS } from './targets.js';

const scale = Number(process.env.WELLPOSED_FUZZ ?? 1);
const seed = Number(process.env.WELLPOSED_FUZZ_SEED ?? 0);
/** Guards against a hang and a runaway allocation, far above what any sample needs. */
const [MOST_CPU_SECONDS, MOST_BYTES] = [3, 400e6];

/** `readArrays` wraps the engine's own errors, but each shows a check that is missing. Those of fflate have a code. */
function faultOfError(error) {
  if (!(error instanceof WellposedError)) return error?.stack ?? String(error);
  if (error.message.length > 20_000) return `a message of ${error.message.length} characters`;
  return error.cause && !/compressed data/.test(error.message) ? `wrapped ${error.cause.stack}` : undefined;
}

function faultOfResult(result) {
  const isMisshapen = (entry) =>
    (entry?.kind === 'real' || entry?.kind === 'complex') &&
    !(entry.shape.every(Number.isSafeInteger) && sizeOf(entry.shape) === (entry.data ?? entry.re).length);
  return Object.values(result ?? {}).some(isMisshapen) ? 'an array that does not have its shape' : undefined;
}

async function faultOf(read, bytes) {
  const [cpu, held] = [process.cpuUsage(), process.memoryUsage().arrayBuffers];
  let fault;
  try {
    fault = faultOfResult(await read(bytes));
  } catch (error) {
    fault = faultOfError(error);
  }
  const [seconds, allocated] = [process.cpuUsage(cpu).user / 1e6, process.memoryUsage().arrayBuffers - held];
  if (seconds > MOST_CPU_SECONDS) return `ran for ${seconds} s`;
  return allocated > MOST_BYTES ? `allocated ${allocated} bytes` : fault;
}

test.each(TARGETS)(
  '$name: any input gives a result or our own error',
  async ({ runs, samples, mutations, mend = (bytes) => bytes, read }) => {
    for (const sample of samples) await read(sample);
    const faults = [];
    for (let run = 0; run < runs * scale && faults.length < 8; run++) {
      const random = randomSource(seed * 1e7 + run);
      const fault = await faultOf(read, mend(mutate(samples[run % samples.length], mutations, random)));
      if (fault) faults.push(`seed ${seed}, run ${run}: ${fault.split('\n').slice(0, 4).join('')}`);
    }
    expect(faults).toEqual([]);
  },
  120_000 * scale,
);
