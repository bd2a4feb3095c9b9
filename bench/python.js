import { spawnSync } from 'node:child_process';

const ONE_THREAD = { OMP_NUM_THREADS: '1', OPENBLAS_NUM_THREADS: '1', MKL_NUM_THREADS: '1' };

/** The number that a Python program prints, on one thread; undefined if no Python here can run it. */
export function pythonFigure(...parameters) {
  for (const python of ['python3', '/usr/bin/python3']) {
    const { status, stdout } = spawnSync(python, parameters, {
      env: { ...process.env, ...ONE_THREAD },
      encoding: 'utf8',
      timeout: 60_000,
    });
    if (status === 0) return Number(stdout);
  }
  return undefined;
}
