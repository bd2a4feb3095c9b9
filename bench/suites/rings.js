// The circulant solvers at their cards' sizes. Every time includes the check between the nodes, which the cards' NumPy
// times leave out. The data are arrays or incident waves, so that no callback of the user's is timed.
import * as wellposed from 'wellposed';
import { planeWave, standingWave } from '../../test/support/fields.js';
import { largest, range, rowsOf } from '../../test/support/numbers.js';
import { compare, race } from '../harness.js';
import { solveRings } from '../plain-rings.js';
import { coreShare } from '../profile.js';

const { arc, boundaryPoints, circle, cylinder, evaluate, path, polygon, polyline, revolve, sphere, torus } =
  wellposed;
const ball = sphere({ radius: 1 });
const disk = circle({ radius: 1 });

/** Has every mode, so that none is skipped. */
const nearCharge = ([x, y, z]) => 1 / Math.hypot(x - 1.2, y - 0.3, z - 0.1);

/**
 * @param {import('wellposed').Body} body
 * @param {number} rings
 * @param {number} angles
 * @param {(point: number[]) => number | number[]} data
 */
const sampled = (body, rings, angles, data) =>
  Float64Array.from(rowsOf(boundaryPoints(body, { rings, angles }).points).flatMap((point) => data(point)));

/**
 * @param {number} nodes
 * @param {(angle: number) => number} data
 */
const onCircle = (nodes, data) =>
  new Float64Array(nodes).map((_, node) => data((2 * Math.PI * node) / nodes));

/**
 * @param {string} label
 * @param {number | null} numpyMs The card's figure, from another machine.
 * @param {() => () => { misfit?: number }} setUp
 */
const timed = (label, numpyMs, setUp) => async () => {
  const solve = setUp();
  let misfit;
  const { firstMs, warmMs } = race({ ours: () => ({ misfit } = solve()) }, { rounds: 3 }).ours;
  return { case: label, firstMs, warmMs, numpyMs, misfit, coreShare: await coreShare(solve) };
};

const potential = (size, sourceScale, options) => {
  const data = sampled(ball, size, size, nearCharge);
  return () =>
    wellposed.solveAxisymmetricPotential(
      { body: ball, data },
      { method: 'collocation', rings: size, angles: size, sourceScale, ...options },
    );
};

function againstPlainJavaScript() {
  const [ours, data] = [potential(128, 1.1), sampled(ball, 128, 128, nearCharge)];
  const peer = () => solveRings(data, 128, 1.1);
  const misfit = ours().misfit;
  return {
    ...compare({ case: 'potential, 128 × 128', ours, peers: { 'fft.js and ml-matrix': peer }, bar: 8 }),
    misfit,
    peerMisfit: peer().misfit / largest(data),
  };
}

const scattering = (body, wavenumber, direction, options) => () =>
  wellposed.solveExteriorHelmholtz(
    { body, wavenumber, condition: 'hard', incident: { kind: 'plane', direction } },
    options,
  );

function radiatingCylinder(nodes) {
  const problem = {
    body: circle({ radius: 100 }),
    wavenumber: 1e4,
    condition: 'hard',
    data: onCircle(nodes, (angle) => Math.cos(4 * angle)),
  };
  return () => wellposed.solveExteriorHelmholtz(problem, { method: 'monopole', sourceScale: 0.8 });
}

function knots(domain, wavenumber, rings, angles, solution, options) {
  const data = sampled(domain, rings, angles, solution);
  return () =>
    wellposed.solveInteriorHelmholtz(
      { domain, wavenumber, data },
      { method: 'knots', rings, angles, ...options },
    );
}

function annulus() {
  const domain = { outer: circle({ radius: 100 }), holes: [circle({ radius: 90 })] };
  const data = [100, 90].map((radius) => onCircle(1e6, (angle) => Math.sin(1000 * radius * Math.cos(angle))));
  return () => wellposed.solveInteriorHelmholtz({ domain, wavenumber: 1000, data }, { method: 'knots' });
}

function clampedDisk(nodes) {
  const [value, normalDerivative] = [1, 4].map((factor) =>
    onCircle(nodes, (angle) => factor * Math.cos(2 * angle)),
  );
  return () => wellposed.solveBiharmonic({ domain: disk, value, normalDerivative });
}

const hall = revolve(
  path([
    polyline([
      [0, 0],
      [20, 0],
      [20, 45],
    ]),
    arc({ center: [0, 45], radius: 20, degrees: [0, 90] }),
  ]),
);
const square = polygon({
  points: [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 1],
  ],
  tags: [null, null, 'lid', null],
});

export const cases = [
  againstPlainJavaScript,
  timed('potential, 64 × 64', 13, () => potential(64, 1.15)),
  timed('potential, 128 × 128', 100, () => potential(128, 1.1)),
  timed('potential, 256 × 256', 1100, () => potential(256, 1.1)),
  timed('elasticity, 48 × 48', 100, () => {
    const problem = {
      body: ball,
      material: { lameModulus: 1, shearModulus: 1 },
      data: sampled(ball, 48, 48, (point) => point.map((x) => x * nearCharge(point))),
    };
    return () =>
      wellposed.solveAxisymmetricElasticity(problem, {
        method: 'collocation',
        rings: 48,
        angles: 48,
        offset: 0.3,
      });
  }),
  timed('radiating cylinder, 1e6 nodes', 300, () => radiatingCylinder(1e6)),
  timed('radiating cylinder, 3e6 nodes', 1200, () => radiatingCylinder(3e6)),
  timed('plane wave on the sphere, k = 100', 290, () => scattering(ball, 100, [Math.sin(1), 0, Math.cos(1)])),
  timed('the same on a kept factorisation', null, () => {
    const { solve } = wellposed.prepareExteriorHelmholtz({ body: ball, wavenumber: 100, condition: 'hard' });
    return () => solve({ incident: { kind: 'plane', direction: [1, 0, 1] } });
  }),
  timed(
    'pulsating sphere, k = 1000, 500 × 1000',
    7400,
    () => () =>
      wellposed.solveExteriorHelmholtz(
        { body: ball, wavenumber: 1000, condition: 'hard', data: 1 },
        { method: 'monopole', rings: 500, angles: 1000, sourceScale: 0.3 },
      ),
  ),
  timed('plane wave on a cylinder with edges, k = 10', null, () =>
    scattering(cylinder({ radius: 1, height: 2 }), 10, [1, 0, 1]),
  ),
  timed('annulus, 2e6 knots', 2500, annulus),
  timed('ball, 330 × 360 knots, all modes, LU', 900, () =>
    knots(sphere({ radius: 3 }), 100, 330, 360, ([x]) => 1 + 1e-11 * Math.sin(1e5 * x), {
      factorization: 'lu',
    }),
  ),
  timed('tyre, 300 × 360 knots', 1300, () =>
    knots(torus({ radius: 0.4, tubeRadius: 0.1 }), 300, 300, 360, (point) => standingWave(300)(point).value),
  ),
  timed('hall, 360 × 200 knots', 400, () =>
    knots(
      hall,
      Math.hypot(0.25, 0.25, 7.9),
      360,
      200,
      (point) => planeWave([0.25, 0.25, 7.9])(point).value.re,
    ),
  ),
  timed('biharmonic disk, 1024 nodes', 0.22, () => clampedDisk(1024)),
  timed('biharmonic disk, 65,536 nodes', 7.5, () => clampedDisk(65_536)),
  timed('biharmonic disk, 2^20 nodes', 480, () => clampedDisk(2 ** 20)),
  timed('the disk of 1024 at 101 × 101 scattered points', 70, () => {
    const [{ field }, points] = [
      clampedDisk(1024)(),
      range(101, 0.014, -0.7).flatMap((x) => range(101, 0.014, -0.7).map((y) => [x, y])),
    ];
    return () => evaluate(field, points);
  }),
  timed('the same on a polar grid of 101 × 1024', null, () => {
    const { field } = clampedDisk(1024)();
    return () => evaluate(field, { radii: range(101, 0.01), angles: 1024 });
  }),
  timed(
    'driven cavity',
    100,
    () => () => wellposed.solveBiharmonic({ domain: square, parts: { lid: { normalDerivative: 1 } } }),
  ),
];
