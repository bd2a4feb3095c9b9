// Finite-element assembly, a large Poisson solve, and the conductivity solver.
import { join } from 'node:path';
import { recoverConductivity } from 'wellposed';
import { createSpace, rectangleMesh, solvePoisson } from 'wellposed/fem';
import { withScope } from '../../dist/default/bindings/scope.js';
import { addStiffness } from '../../dist/default/src/discretization/fem/forms.js';
import { OpenSpace, Space } from '../../dist/default/src/discretization/fem/space.js';
import { conductivityExample } from '../../test/support/conductivity-examples.js';
import { median, randomVector, relativeDistance } from '../../test/support/numbers.js';
import { compare, race, time } from '../harness.js';
import { plainLinear, plainTensor } from '../plain-assembly.js';
import { pythonFigure } from '../python.js';
import { timedSolve } from '../solves.js';

/** A million triangles. */
const DIVISIONS = 708;

function firstAssembly() {
  const mesh = rectangleMesh({ divisions: DIVISIONS });
  const ours = () => createSpace(mesh).stiffness();
  const firstMs = time(ours);
  const rounds = Array.from({ length: 7 }, () => ({
    own: time(ours),
    peer: pythonFigure(join(import.meta.dirname, '../numpy-assembly.py'), String(DIVISIONS)),
  }));
  const row = {
    case: 'from a million triangles to P1 stiffness, with checks and pattern',
    firstMs,
    warmMs: median(rounds.map(({ own }) => own)),
  };
  if (rounds[0].peer === undefined) {
    console.error('skipped the comparison with NumPy (SciPy is not installed)');
    return row;
  }
  const ratio = median(rounds.map(({ own, peer }) => peer / own));
  return {
    ...row,
    peer: 'NumPy and SciPy',
    peerMs: median(rounds.map(({ peer }) => peer)),
    ratio,
    bar: '≥ 3',
    pass: ratio >= 3,
  };
}

/** Both sides have their data in place, as within a solver. */
const reassembly = (label, order, divisions, bar) => () => {
  const space = new Space(rectangleMesh({ divisions }), order);
  const { mesh, cells, pattern, element } = space;
  const [sampling, stride, components] = order === 1 ? ['cell', 1, 1] : ['vertices', 9, 3];
  const coefficient = randomVector(stride * cells).map((draw, index) =>
    order > 1 && index % 3 === 1 ? draw / 2 : 2 + draw,
  );
  const values = new Float64Array(pattern.columnIndices.length);
  const plain = () =>
    (order === 1 ? plainLinear : plainTensor)(
      values,
      pattern.slots,
      mesh,
      coefficient,
      element.termsOf('stiffness', sampling),
    );
  return withScope((scope) => {
    const open = new OpenSpace(scope, space);
    const [matrix, samples] = [
      open.zeros(scope),
      { values: scope.copyOf(coefficient), sampling, stride, components },
    ];
    const ours = () => matrix.values.fill(0) && addStiffness(matrix, open, samples);
    const row = compare({ case: label, ours, peers: { 'plain JavaScript': plain }, bar });
    if (!(relativeDistance(matrix.values.copy(), values) < 1e-12)) throw new Error('the assemblers disagree');
    return row;
  });
};

function growth() {
  const meshes = [177, 354, DIVISIONS, 1416].map((divisions) => rectangleMesh({ divisions }));
  const times = race(
    Object.fromEntries(meshes.map((mesh) => [mesh.cells.length / 3, () => createSpace(mesh).stiffness()])),
    { rounds: 5 },
  );
  return Object.entries(times).map(([cells, { warmMs }]) => ({
    case: `P1 stiffness, ${cells} triangles`,
    warmMs,
    nsPerTriangle: (1e6 * warmMs) / cells,
  }));
}

function poisson() {
  const mesh = rectangleMesh({ divisions: DIVISIONS });
  const firstMs = time(() => solvePoisson({ mesh, source: 1, elsewhere: 'grounded' }));
  const processMiB = process.resourceUsage().maxRSS / 1024;
  return {
    case: 'Poisson solve on a million triangles',
    firstMs,
    processMiB,
    bar: '≤ 1.5 GB',
    pass: processMiB * 2 ** 20 <= 1.5e9,
  };
}

const conductivity = (name, options) => () => {
  const problem = conductivityExample(name).problemOf(0.05);
  return () => recoverConductivity(problem, options);
};

export const cases = [
  firstAssembly,
  reassembly('reassembly, P3 with a tensor, 20,000 triangles', 3, 100, 2),
  reassembly('reassembly, P1, a million triangles', 1, DIVISIONS, 1),
  growth,
  poisson,
  timedSolve('conductivity, example 4 at 5 %', conductivity(4), 2000, 500),
  timedSolve('conductivity, example 7 by total variation', conductivity(7, { penalty: 'total-variation' })),
];
