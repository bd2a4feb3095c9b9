import { Session } from 'node:inspector/promises';

/**
 * The share of a call's sampled time that is spent in WebAssembly.
 * @param {() => unknown} work
 */
export async function coreShare(work) {
  const session = new Session();
  session.connect();
  await session.post('Profiler.enable');
  await session.post('Profiler.start');
  const start = performance.now();
  do work();
  while (performance.now() - start < 500);
  const { nodes } = (await session.post('Profiler.stop')).profile;
  session.disconnect();
  const hits = (listed) => listed.reduce((total, { hitCount }) => total + hitCount, 0);
  const own = nodes.filter(
    ({ callFrame }) => !callFrame.url.startsWith('node:') && callFrame.functionName !== '(program)',
  );
  return hits(own.filter(({ callFrame }) => callFrame.url.startsWith('wasm:'))) / hits(own);
}
