// What the sender and the workers agree on. A job is the text of a problem file, and returns that of a result file.

export const QUEUE = 'wellposed';

/** The Redis server that REDIS_URL names, or the one on this machine. */
export const connection = { url: process.env.REDIS_URL ?? 'redis://127.0.0.1:6379' };

/** A job whose worker has been silent for this long goes back to the queue. */
export const LOCK_MS = Number(process.env.LOCK_MS ?? 30_000);
