// Compiled, not run: the published types accept the documented calls and refuse wrong ones.
import {
  circle,
  createProjector,
  evaluate,
  findVoids,
  type Matrix,
  reconstruct,
  reconstructStack,
  solveBiharmonic,
  solveExteriorHelmholtz,
  solveLaplaceCauchy,
  sphere,
} from 'wellposed';
import { fft } from 'wellposed/fft';
import { writePng } from 'wellposed/io';
import { solve, svd } from 'wellposed/linalg';
import { tikhonov } from 'wellposed/regularize';
import { besselJ } from 'wellposed/special';
import { createPool } from 'wellposed/workers';

const geometry = {
  kind: 'fan',
  degrees: [0, 90],
  cells: 2,
  cellWidth: 1,
  sourceDistance: 9,
  detectorDistance: 9,
} as const;
const sinogram = [new Float32Array(2), new Float32Array(2)];
export const image: Matrix = reconstruct({ sinogram, geometry: { ...geometry, offset: 'auto' } }).image;
export const picture: Uint8Array = writePng(
  reconstructStack({ sinogram: [sinogram], geometry }).slices[0].image,
);
export const spectrum: Float64Array = fft(createProjector(geometry).apply(image)).re;
export const rows: number = fft(image).rows;
export const solutions: Float64Array[] = [
  solve(svd(image).u, besselJ(0, [1, 2])),
  tikhonov({ operator: image, data: [1, 2] }).solution,
];
// @ts-expect-error There is no such method.
reconstruct({ sinogram, geometry }, { method: 'magic' });

const echo = solveExteriorHelmholtz({
  body: sphere({ radius: 1 }),
  wavenumber: 35,
  condition: 'hard',
  incident: { kind: 'plane', direction: [0, 0, 1] },
});
const disk = circle({ radius: 1 });
const heard = solveExteriorHelmholtz({
  body: disk,
  wavenumber: 1,
  value: { points: [[2, 0]], readings: { re: [1], im: [0] } },
});
export const fields: Float64Array[] = [
  evaluate(echo.field, [[0, 0, 2]]).value.re,
  evaluate(heard.field, { radii: [1], angles: heard.uncertainty }).value.im,
  evaluate(solveBiharmonic({ domain: disk, value: ([x], [nx]) => x * nx }).field, [[0, 0]]).value,
];

const measured = { points: [[1, 0]], readings: [1], noise: 0.1 };
const bore = solveLaplaceCauchy(
  { domain: disk, value: measured, normalDerivative: measured },
  { method: 'alternating' },
);
export const recovered: Float64Array[] = [
  bore.wall.std.value,
  evaluate(bore.field, bore.wall.points).value,
  findVoids({ domain: disk, value: measured, voids: [{ type: 'cavity' }] }).voids[0].std.points,
];

const pool = createPool();
export const pooled: Promise<Matrix | number | Float64Array>[] = [
  pool.reconstruct({ sinogram, geometry }, { method: 'fbp' }).then(({ image }) => image),
  pool
    .solveExteriorHelmholtz({ body: disk, wavenumber: 1, value: measured })
    .then(({ uncertainty }) => uncertainty),
  pool.expectationPropagation({ operator: { geometry }, counts: [1] }).then(({ std }) => std),
  pool
    .expectationPropagation({ operator: image, counts: [1] }, { method: 'map' })
    .then(({ solution }) => solution),
  pool.map('solveBiharmonic', [{ domain: disk }], { tolerance: 1e-3 }).then(([{ misfit }]) => misfit),
];
// @ts-expect-error The pool checks options as the solver does.
void pool.reconstruct({ sinogram, geometry }, { method: 'magic' });
