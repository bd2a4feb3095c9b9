// node worker.js: solves jobs until it is stopped. Start one on each machine.
import { UnrecoverableError, Worker } from 'bullmq';
import { WellposedError } from 'wellposed';
import { readProblem, writeJson } from 'wellposed/io';
import { createPool } from 'wellposed/workers';
import { connection, LOCK_MS, QUEUE } from './jobs.js';

// Solving on the pool leaves this thread free to renew its locks.
const pool = createPool(process.env.THREADS ? { size: Number(process.env.THREADS) } : {});

/** @param {import('bullmq').Job<{ text: string }>} job */
async function solve(job) {
  console.log(`started ${job.name}`);
  try {
    const { file } = await readProblem(job.data.text);
    return writeJson(await pool.solveProblem(file));
  } catch (error) {
    // The same problem would be refused again; only a lost thread is worth another attempt.
    throw error instanceof WellposedError && error.code !== 'ABORTED'
      ? new UnrecoverableError(error.message)
      : error;
  }
}

const worker = new Worker(QUEUE, solve, {
  connection,
  concurrency: pool.size,
  lockDuration: LOCK_MS,
  stalledInterval: LOCK_MS,
  maxStalledCount: 5,
});
worker.on('error', (error) => console.error(error.message));
for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => worker.close());
