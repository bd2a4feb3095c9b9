// node send.js PROBLEM.json OUT.npy: spreads the slices of a reconstructStack problem over the workers.
import { readFile, rename, writeFile } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { Queue, QueueEvents } from 'bullmq';
import { readProblem, readResult, writeJson, writeNpy } from 'wellposed/io';
import { connection, QUEUE } from './jobs.js';

const [path, out] = process.argv.slice(2);
if (!out?.endsWith('.npy')) throw new Error('usage: node send.js PROBLEM.json OUT.npy');
const { file } = await readProblem(await readFile(path), {
  open: (name) => readFile(resolve(dirname(path), name)),
});
const { sinogram, ...shared } =
  /** @type {{ sinogram?: import('wellposed').ShapedArray, layout?: string }} */ (file.problem);
if (sinogram?.shape?.length !== 3 || shared.layout === 'views-slices-cells')
  throw new Error(`${path} must have a sinogram from a file, with a slice after another`);

const [count, rows, columns] = sinogram.shape;
const all = Float64Array.from(sinogram.data);
const [queue, events] = [new Queue(QUEUE, { connection }), new QueueEvents(QUEUE, { connection })];
try {
  await events.waitUntilReady();
  const jobs = await queue.addBulk(
    Array.from({ length: count }, (_, slice) => {
      const data = all.subarray(slice * rows * columns, (slice + 1) * rows * columns);
      const problem = { ...shared, sinogram: { rows, columns, data } };
      const text = writeJson({ version: 1, solver: 'reconstruct', problem, options: file.options });
      return { name: `slice ${slice}`, data: { text }, opts: { attempts: 3 } };
    }),
  );
  const answers = await Promise.all(jobs.map((job) => job.waitUntilFinished(events)));
  const images = answers.map(
    (text) => /** @type {import('wellposed').Reconstruction} */ (readResult(text).result).image,
  );
  await writeFile(`${out}.partial`, writeNpy(images));
  await rename(`${out}.partial`, out);
  await Promise.all(jobs.map((job) => job.remove()));
  console.log(`wrote ${count} slices to ${out}`);
} finally {
  await Promise.all([queue.close(), events.close()]);
}
