// The pool must give the bits of one thread, forward progress and obey a signal, wherever there are workers.
import * as wellposed from 'wellposed';
import { writeJson } from 'wellposed/io';
import { createPool } from 'wellposed/workers';
import { range } from './numbers.js';

const geometry = { kind: 'parallel', degrees: range(20, 9), cells: 32, cellWidth: 1 / 16 };
const sinogram = range(3).map((seed) =>
  wellposed.phantomSinogram(wellposed.sheppLogan(), geometry, { noise: 0.01, seed }),
);
const calls = {
  reconstructStack: [{ sinogram, geometry }, {}],
  solveAxisymmetricPotential: [
    { body: wellposed.sphere({ radius: 1 }), data: wellposed.formula('1 / hypot(x - 1.1, hypot(y, z))') },
    { method: 'collocation', rings: 80, angles: 80, sourceScale: 1.1 },
  ],
};

export async function runPooled() {
  const pool = createPool({ size: 2 });
  const controller = new AbortController();
  const watch = { signal: controller.signal, onProgress: () => controller.abort() };
  const found = [await pool.reconstructStack({ sinogram, geometry }, watch).catch((error) => error.code)];
  for (const [name, [problem, options]] of Object.entries(calls))
    found.push(
      writeJson(await pool[name](problem, options)) === writeJson(wellposed[name](problem, options)),
    );
  return found.join();
}
