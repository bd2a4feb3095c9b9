/** worker.ts with all that it imports, as one script. Written by scripts/build-worker.js. */
export const workerSource: string;
