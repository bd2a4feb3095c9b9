// A Worker that answers a posted problem file with its result file.
import { solveProblem, WellposedError } from 'wellposed';
import { readProblem, writeJson } from 'wellposed/io';

const MOST_BYTES = 2 ** 20;
/** An isolate has about 128 MB in all. */
const MOST_MEMORY = 48 * 2 ** 20;
/** Its clock stands still while it computes, so steps are counted instead. */
const MOST_ITERATIONS = 2000;

/** @param {number} status @param {string} code @param {string} message */
const refusal = (status, code, message) =>
  Response.json({ code, message }, { status, headers: { allow: 'POST' } });

/**
 * Counts what arrives, since a Content-Length may be missing.
 * @param {Request} request
 */
async function readBody({ body }) {
  const bytes = new Uint8Array(MOST_BYTES);
  let length = 0;
  for await (const chunk of body ?? []) {
    if (length + chunk.length > MOST_BYTES)
      throw new WellposedError('TOO_LARGE', `the problem file is over ${MOST_BYTES} bytes`);
    bytes.set(chunk, length);
    length += chunk.length;
  }
  return bytes.subarray(0, length);
}

export default {
  /** @param {Request} request */
  async fetch(request) {
    if (request.method !== 'POST') return refusal(405, 'INVALID_INPUT', 'post a problem file');
    try {
      const { file } = await readProblem(await readBody(request));
      const { maxMemory = MOST_MEMORY } = file.options ?? {};
      let iterations = 0;
      const onProgress = () => (++iterations < MOST_ITERATIONS ? undefined : 'stop');
      const options = { ...file.options, maxMemory: Math.min(maxMemory, MOST_MEMORY), onProgress };
      const text = writeJson(solveProblem(/** @type {typeof file} */ ({ ...file, options })));
      return new Response(text, { headers: { 'content-type': 'application/json' } });
    } catch (error) {
      if (!(error instanceof WellposedError)) throw error;
      return refusal(error.code === 'TOO_LARGE' ? 413 : 400, error.code, error.message);
    }
  },
};
