import { describe, expect, it } from 'vitest';
import { besselI, besselJ, besselK, besselY } from 'wellposed/special';
import { withScope } from '../../../bindings/scope.js';
import { readRegion } from '../../../src/discretization/geometry/read-region.js';
import { Probes, slopeProbe, valueProbe } from '../../../src/discretization/green/probes.js';
import { blockMatrix, blockOf } from '../../../src/discretization/inversion/design.js';
import { cornerBlock, modesOf } from '../../../src/discretization/mfs/corner-modes.js';
import { feetRound } from '../../../src/discretization/mfs/source-curves.js';
import { complexEntriesOf } from '../../../src/numerics/linalg/core/transfer.js';
import { largest } from '../../support/numbers.js';

const read = (block, probes) =>
  withScope((scope) => complexEntriesOf(blockMatrix(scope, [block], new Probes(probes), false)).re);
const angular = Math.cos(0.7 * (Math.atan2(0.4, -0.3) - 1) + 0.2);

it.each([
  [{ kind: 'laplace-2d', parameter: 2 }, -Math.log(0.25) / 2 / Math.PI],
  [{ kind: 'standing-2d', parameter: 3 }, -besselY(0, 1.5) / 4],
  [{ kind: 'modified-2d', parameter: 3 }, besselK(0, 1.5) / 2 / Math.PI],
  [
    { kind: 'modified-2d', parameter: 2000, exponent: 1000 },
    (Math.sqrt(Math.PI / 2000) * (1 - 1 / 8000 + 9 / 128e6)) / 2 / Math.PI,
  ],
  [{ kind: 'corner-power', parameter: 2 }, 0.25 ** 0.7 * angular],
  [{ kind: 'corner-bessel', parameter: 3 }, besselJ(0.7, 1.5) * angular],
  [{ kind: 'corner-modified', parameter: 3, exponent: 2 }, besselI(0.7, 1.5) * Math.exp(-2) * angular],
])('%o has its closed form, and the slope of its differences', (basis, expected) => {
  const block = blockOf({ basis, seeds: [{ position: [1, 2, 0], normal: [0.7, 0.2, 1] }] });
  const [step, at] = [1e-5 / basis.parameter, (way) => [0.7 + 0.6 * way, 2.4 + 0.8 * way, 0]];
  const [value, slope, ahead, behind] = read(block, [
    valueProbe(at(0)),
    slopeProbe(at(0), [0.6, 0.8, 0]),
    valueProbe(at(step)),
    valueProbe(at(-step)),
  ]);
  expect(value / expected).toBeCloseTo(1, 9);
  expect((ahead - behind) / (2 * step) / slope).toBeCloseTo(1, 5);
});

describe('a mode made of layers', () => {
  it.each([
    ['corner-power', 'laplace-2d', ['neumann', 'neumann']],
    ['corner-bessel', 'standing-2d', ['dirichlet', 'neumann']],
    ['corner-modified', 'modified-2d', ['dirichlet', 'dirichlet']],
  ])('differs from %s by a smooth field', (corner, source, conditions) => {
    const wedge = { tip: [0, 0], start: 0.3, opening: 1.5 * Math.PI, conditions };
    const modes = modesOf(wedge, 2).filter(({ exponent }) => exponent > 0 && exponent < 0.9);
    const bases = [corner, source].map((kind) => ({ kind, parameter: 1 }));
    const probes = [1e-2, 1e-4].map((r) => slopeProbe([r * Math.cos(1.5), r * Math.sin(1.5), 0], [1, 0, 0]));
    const [exact, layered] = [Infinity, 1].map((room) =>
      read(cornerBlock(wedge, { angle: 1.75 * Math.PI, room }, modes, ...bases), probes),
    );
    expect(Math.abs(exact[1] - exact[0])).toBeGreaterThan(3);
    expect(Math.abs(exact[1] - layered[1] - (exact[0] - layered[0]))).toBeLessThan(0.03);
  });
});

it('sources keep their distance round a bay, whichever way it runs', () => {
  const points = [
    [0, 0],
    [3, 0],
    [3, 2],
    [2, 2],
    [2, 1],
    [1, 1],
    [1, 2],
    [0, 2],
  ];
  for (const corners of [points, points.toReversed()]) {
    const region = readRegion('domain', { kind: 'polygon', points: corners });
    for (const depth of [0.2, 0.8, 5]) {
      const { feet, isBridged } = feetRound(region, depth, 60);
      const excess = region.excess(feet.flatMap(({ x, y, nx, ny }) => [x + depth * nx, y + depth * ny]));
      expect(isBridged).toBe(true);
      expect(largest(excess.map((distance) => distance / depth - 1))).toBeLessThan(0.2);
    }
  }
});
