// Solvers at about their cards' sizes, and at ten times the unknowns or readings. `needs` is the growth of the
// algorithm's leading term, for an equal number of iterations. The other six solvers have such cases in their own suites.
import { Heap } from '../../dist/default/bindings/heap.js';
// Not Node's bundle, whose heap cannot be watched.
import * as wellposed from '../../dist/default/src/index.js';
import { conductivityExample, square } from '../../test/support/conductivity-examples.js';
import { asSeries, cornerExamples, cornerProblems } from '../../test/support/corner-examples.js';
import { dish, PITTED_PLATE, polygonExample, stripExample } from '../../test/support/corrosion-examples.js';
import { standingWave } from '../../test/support/fields.js';
import { laplaceExamples, laplaceProblem } from '../../test/support/laplace-examples.js';
import { normalVector, range, rowsOf } from '../../test/support/numbers.js';
import { plateExamples, plateProblem } from '../../test/support/plate-examples.js';
import { ellipseExample, gradedExample } from '../../test/support/robin-examples.js';
import { voidExamples, voidProblems } from '../../test/support/void-examples.js';
import { onCurve, polar } from '../../test/support/walls.js';
import { race } from '../harness.js';
import { coreShare } from '../profile.js';

const { PI, cos, sin, sqrt, hypot, round } = Math;
const ball = wellposed.sphere({ radius: 1 });

/** A side of a square of `times` as many entries. */
const side = (count, times) => 2 * round((count * sqrt(times)) / 2);
const middles = (count, length = 1) => range(count, length / count, length / count / 2);
const nearCharge = ([x, y, z]) => 1 / hypot(x - 1.2, y - 0.3, z - 0.1);

function withNoise(channel, noise) {
  const exact = channel.readings.data ?? channel.readings;
  const readings = normalVector(exact.length).map((draw, index) => exact[index] + noise * draw);
  return { ...channel, readings, noise };
}

function onRings(body, size, data) {
  const { points } = wellposed.boundaryPoints(body, { rings: size, angles: size });
  return Float64Array.from(rowsOf(points).flatMap((point) => data(point)));
}

function scan(times) {
  const [size, views] = [side(164, times), 60];
  const geometry = { kind: 'parallel', degrees: range(views, 180 / views), cells: size, cellWidth: 2 / size };
  return [
    { sinogram: wellposed.phantomSinogram(wellposed.sheppLogan(), geometry, { noise: 0.002 }), geometry },
  ];
}

function profileReadings(times) {
  const { body, truth } = ellipseExample(0.2, 'B');
  const points = middles(120 * times, 0.6 * PI).map((t) => [cos(1.1 * PI + t), 0.2 * sin(1.1 * PI + t)]);
  const setUp = { ...body, coefficient: truth, sensors: { value: { points } } };
  const { value } = wellposed.simulateRobinProfile(setUp, { nodes: 600 }).readings;
  return [{ ...body, value: withNoise(value, 1e-3) }, { nodes: 400 }];
}

function gradedReadings(times) {
  const { problemOf, resolution } = gradedExample(2, times);
  return [problemOf(0.01, 0), { ...resolution, nodes: 160, interior: 0.1 }];
}

function wallReadings(times) {
  const { body, displacement } = stripExample(10, dish(30 * PI));
  const sensors = { value: { points: middles(83 * times, PI).map((x) => [x, 0]) } };
  const { value } = wellposed.simulateWallLoss({ ...body, displacement, sensors }).readings;
  return [{ ...body, value: withNoise(value, 1e-5) }];
}

function polygonReadings(times) {
  const { truth, problemOf } = polygonExample('4.2');
  const sensors = { flux: { points: middles(32 * times, 2).map((x) => [x, 0]), widths: 2 / (32 * times) } };
  const { flux } = wellposed.simulatePolygonalBoundary({
    ...PITTED_PLATE.body,
    vertices: truth,
    sensors,
  }).readings;
  return [{ ...problemOf(), flux: withNoise(flux, 1e-4) }];
}

function cornerReadings(times) {
  const example = asSeries(cornerExamples[2]);
  // Stations at equal steps along an edge, each replaced by `times` of them.
  const finer = (stations) =>
    stations.flatMap(({ point: [x, y], normal, ...rest }) =>
      middles(times, 0.05).map((way) => ({
        ...rest,
        normal,
        point: [x - (way - 0.025) * normal[1], y + (way - 0.025) * normal[0]],
      })),
    );
  return [cornerProblems({ ...example, values: finer(example.values), slopes: finer(example.slopes) })(1)];
}

function laplaceReadings(times) {
  const known = onCurve(polar(1), 0, 1.5 * PI, 60 * times);
  return [laplaceProblem({ ...laplaceExamples.pole, known }, [1, 1])];
}

function voidReadings(times) {
  const example = { ...voidExamples[4], samples: 64 * times, refinement: times > 1 ? 1 : 3 };
  return [{ ...voidProblems(example)(example.noise), voids: example.starts }];
}

function potential(times) {
  const size = side(64, times);
  const options = { method: 'collocation', rings: size, angles: size, sourceScale: 1.15 };
  return [{ body: ball, data: onRings(ball, size, nearCharge) }, options];
}

function elasticity(times) {
  const size = side(48, times);
  const data = onRings(ball, size, (point) => point.map((x) => x * nearCharge(point)));
  return [
    { body: ball, material: { lameModulus: 1, shearModulus: 1 }, data },
    { method: 'collocation', rings: size, angles: size, offset: 0.3 },
  ];
}

function scattering(times) {
  const incident = { kind: 'plane', direction: [1, 0, 1] };
  return [{ body: ball, wavenumber: 35 * sqrt(times), condition: 'hard', incident }];
}

function tyre(times) {
  const [size, wavenumber] = [side(100, times), 100 * sqrt(times)];
  const domain = wellposed.torus({ radius: 0.4, tubeRadius: 0.1 });
  const data = onRings(domain, size, (point) => standingWave(wavenumber)(point).value);
  return [
    { domain, wavenumber, data },
    { method: 'knots', rings: size, angles: size },
  ];
}

function clampedDisk(times) {
  const value = new Float64Array(65_536 * times).map((_, node, all) => cos((4 * PI * node) / all.length));
  return [{ domain: wellposed.circle({ radius: 1 }), value, normalDerivative: value.map((x) => 4 * x) }];
}

/** A solver, what grows tenfold, the growth that it needs, and the maker of its arguments. */
const GROWTHS = [
  ['reconstruct', 'pixels', 10, scan],
  ['recoverRobinProfile', 'readings', 10, profileReadings],
  [
    'recoverRobinProfile',
    'nodes',
    1000,
    (times) => [ellipseExample(0.2, 'B').problemOf(1e-3, 0), { nodes: 200 * times }],
  ],
  ['recoverRobinGraded', 'readings', 10, gradedReadings],
  [
    'recoverConductivity',
    'triangles',
    32,
    (times) => [{ ...conductivityExample(4).problemOf(0.05), mesh: square(side(20, times)) }],
  ],
  ['findWallLoss', 'readings', 10, wallReadings],
  ['findPolygonalBoundary', 'readings', 10, polygonReadings],
  [
    'findBiharmonicBoundary',
    'readings and lines',
    10,
    (times) => [plateProblem({ ...plateExamples[1], count: 31 * times }, [1]).problem],
  ],
  ['findVoids', 'readings', 10, voidReadings],
  ['solveLaplaceCauchy', 'readings', 10, laplaceReadings],
  ['solveHelmholtzCauchy', 'readings', 10, cornerReadings],
  ['solveAxisymmetricPotential', 'nodes', 100, potential],
  ['solveAxisymmetricElasticity', 'nodes', 100, elasticity],
  ['solveExteriorHelmholtz', 'nodes', 100, scattering],
  ['solveInteriorHelmholtz', 'knots', 100, tyre],
  ['solveBiharmonic', 'nodes', 12, clampedDisk],
];

/** The top of the core's stack during a call, since making the problem may have grown its memory further. */
function peakMiB(work) {
  const { allocate } = Heap.prototype;
  let top = 0;
  Heap.prototype.allocate = function (owner, bytes) {
    const start = allocate.call(this, owner, bytes);
    top = Math.max(top, start + bytes);
    return start;
  };
  work();
  Heap.prototype.allocate = allocate;
  return top / 2 ** 20;
}

async function measure(solver, given, rounds) {
  let iterations;
  const work = () => ({ iterations } = wellposed[solver](...given));
  const mebibytes = peakMiB(work);
  const { warmMs } = race({ work }, { rounds, warmUpMs: 500 }).work;
  return { warmMs, iterations, mebibytes, share: await coreShare(work) };
}

export const cases = GROWTHS.map(([solver, grown, needs, make]) => async () => {
  const small = await measure(solver, make(1), 5);
  const large = await measure(solver, make(10), 1);
  return {
    case: `${solver}, ten times the ${grown}`,
    smallMs: small.warmMs,
    largeMs: large.warmMs,
    ratio: large.warmMs / small.warmMs,
    needs,
    iterations: `${small.iterations}; ${large.iterations}`,
    smallMiB: small.mebibytes,
    largeMiB: large.mebibytes,
    smallShare: small.share,
    largeShare: large.share,
  };
});
