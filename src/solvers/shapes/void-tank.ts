// From the voltages of electrodes round a disk to the change of its map from current to potential, in Fourier modes.
// Lengths are in radii. The modes are cos kθ/√π and sin kθ/√π for k = 1, 2, … in turn.
import { type CoreArray, type Scope, withScope } from '../../../bindings/scope.js';
import { invalidInput, rounded, type Warning } from '../../common/errors.js';
import { requireMemory } from '../../common/memory-budget.js';
import type { Matrix } from '../../common/shapes.js';
import type { Region } from '../../discretization/geometry/region.js';
import {
  overlappingElectrodes,
  readElectrodePlaces,
  strayElectrode,
} from '../../discretization/sensors/electrode-places.js';
import {
  baselineDoubts,
  type Difference,
  ElectrodeScheme,
  entriesAt,
  pairCount,
  writePairs,
} from '../../discretization/sensors/electrode-scheme.js';
import { toUnit } from '../../discretization/voids/experiment.js';
import { atan2, hypot, pow } from '../../numerics/elementary.js';
import { CoreMatrix } from '../../numerics/linalg/core/matrix.js';
import { CorePivotedQr } from '../../numerics/linalg/core/pivoted-qr.js';
import { addProduct, product } from '../../numerics/linalg/core/products.js';
import { CoreQr } from '../../numerics/linalg/core/qr.js';
import { entriesOf, uploaded } from '../../numerics/linalg/core/transfer.js';
import { decompose, solveDecomposed } from '../../numerics/regularize/decomposition.js';
import { scaleColumns } from '../../numerics/regularize/scaling.js';
import { combine, divideEntries, multiplyEntries, norm, scale } from '../../numerics/vector.js';
import type { ElectrodeVoidProblem, ElectrodeVoidResult } from './void-types.js';

/** The highest k of the change, and of the empty tank. */
const [ORDERS, EMPTY_ORDERS] = [12, 400];
/** The change of a mode is expected to be this share of the one before. */
const DECAY = 0.8;
/** A channel that overlaps a pattern by more than this reads a driven electrode. */
const TOUCH = 0.05;
/** The readings of undriven electrodes are enough if they vary by this share of what all do. */
const ENOUGH_UNDRIVEN = 0.01;
/** A middle may lie off the wall by this share of the radius. */
const OFF_WALL = 0.02;
const FEWEST_ELECTRODES = 8;

export interface Arc {
  angle: number;
  width: number;
}

export interface Tank extends Pick<ElectrodeVoidResult, 'background' | 'mapChange'> {
  electrodes: number;
  warnings: Warning[];
}

function readArcs(given: unknown, region: Region): Arc[] {
  const arcs = readElectrodePlaces(given, region.outlines[0].circle).map(({ point, width }, index) => {
    const [x, y] = toUnit(region, point);
    const off = Math.abs(hypot(x, y) - 1);
    if (off > OFF_WALL) throw strayElectrode(index, rounded(off * region.size));
    return { angle: atan2(y, x), width: width / region.size };
  });
  if (arcs.length < FEWEST_ELECTRODES)
    throw invalidInput(
      `there are ${arcs.length} electrodes; expected at least ${FEWEST_ELECTRODES}, to outline a void`,
    );
  arcs.forEach(({ angle, width }, index) => {
    const other = arcs.slice(0, index).findIndex((arc) => {
      const gap = Math.abs(arc.angle - angle);
      return Math.min(gap, 2 * Math.PI - gap) < 0.499 * (width + arc.width);
    });
    if (other >= 0) throw overlappingElectrodes(other, index);
  });
  return arcs;
}

/** The mean of each mode over each arc, an arc a row. An arc without width is a point. */
export function modesOver(scope: Scope, arcs: readonly Arc[], orders: number): CoreMatrix {
  const out = CoreMatrix.uninitialized(scope, arcs.length, 2 * orders);
  withScope((inner) => {
    const ks = CoreMatrix.over(
      inner.copyOf(Array.from({ length: orders }, (_, index) => index + 1)),
      1,
      orders,
    );
    const [angles, halves] = [
      arcs.map(({ angle }) => angle),
      arcs.map(({ width }) => Math.max(width / 2, 1e-12)),
    ].map((own) => entriesOf(inner, product(inner, CoreMatrix.over(inner.copyOf(own)), ks)));
    const { length } = angles;
    const [cosines, sines, means] = [0, 1, 2].map(() => inner.uninitialized(length));
    inner.kernels.sinCosEntries(angles.pointer, length, sines.pointer, cosines.pointer);
    inner.kernels.sinEntries(halves.pointer, length, means.pointer);
    divideEntries(means, means, halves);
    [cosines, sines].forEach((part, index) => {
      multiplyEntries(part, part, means);
      new CoreMatrix(out.pointer + 8 * index, length, 1, 2).set(CoreMatrix.over(part));
    });
  });
  return out.scale(1 / Math.sqrt(Math.PI));
}

export const orderOf = (mode: number): number => 1 + (mode >> 1);

/**
 * Fits the empty tank and an offset for each channel to the readings of undriven electrodes, which no contact affects.
 * Where the patterns leave too few, it fits all readings, and a contact impedance too.
 */
function fitBaseline(
  scope: Scope,
  scheme: ElectrodeScheme,
  arcs: readonly Arc[],
  baseline: CoreArray,
  { all }: Difference,
): { resistivity: number; residual: number } {
  const [{ kernels }, { channels, patterns, readings, electrodes }] = [scope, scheme];
  const modes = modesOver(scope, arcs, EMPTY_ORDERS);
  const gains = scope.copyOf(Array.from({ length: modes.columns }, (_, mode) => 1 / orderOf(mode)));
  const empty = product(scope, scaleColumns(modes.clone(scope), gains), modes, 'plain', 'transpose');
  const contacts = scaleColumns(
    CoreMatrix.identity(scope, electrodes, electrodes),
    scope.copyOf(arcs.map(({ width }) => 1 / width)),
  );
  const sources = [baseline, scheme.voltagesOf(scope, empty), scheme.voltagesOf(scope, contacts)];
  const [read, driven] = [channels, patterns].map((own) => uploaded(scope, own));
  for (const { pointer, rows } of [read, driven]) kernels.magnitudes(pointer, pointer, rows * electrodes);
  const touches = entriesOf(scope, product(scope, read, driven, 'plain', 'transpose'));
  combine(touches, 1, touches, 0, all);
  const [undriven, every] = [TOUCH, Infinity].map((limit) =>
    sources.map((source) => {
      const own = scope.clone(source);
      kernels.centerRows(own.pointer, touches.pointer, limit, channels.rows, patterns.rows);
      return own;
    }),
  );
  const [data, ...columns] =
    norm(undriven[1]) > ENOUGH_UNDRIVEN * norm(every[1]) ? undriven.slice(0, 2) : every;
  const design = CoreMatrix.uninitialized(scope, readings, columns.length);
  columns.forEach((column, index) => design.block(0, index, readings, 1).set(CoreMatrix.over(column)));
  const [size, factors] = [
    norm(data),
    CorePivotedQr.factor(scope, design).solveBasic(scope, CoreMatrix.over(data)),
  ];
  addProduct(CoreMatrix.over(data), -1, design, factors);
  return { resistivity: entriesOf(scope, factors).view()[0], residual: norm(data) / size };
}

/** What a change of each contact does to the present readings. */
function contactChanges(scope: Scope, scheme: ElectrodeScheme, { present }: Difference): CoreMatrix {
  const [channels, patterns] = [scheme.channels, scheme.patterns].map((own) => uploaded(scope, own));
  const out = CoreMatrix.uninitialized(scope, present.length, scheme.electrodes);
  for (let electrode = 0; electrode < scheme.electrodes; electrode++) {
    const [column, read, driven] = [out, channels, patterns].map((own) =>
      own.block(0, electrode, own.rows, 1),
    );
    writePairs(scope, column, present, read, driven);
  }
  return out;
}

/** The symmetric change that is likeliest under a prior that falls with k, whatever the contacts did. */
function fitChange(
  scope: Scope,
  scheme: ElectrodeScheme,
  arcs: readonly Arc[],
  difference: Difference,
  resistivity: number,
): Matrix {
  const [{ all, present }, order] = [difference, 2 * ORDERS];
  const pairs = Array.from({ length: order }, (_, p) =>
    Array.from({ length: order - p }, (_, gap) => [p, p + gap]),
  ).flat();
  const deviations = pairs.map(([p, q]) => pow(DECAY, orderOf(p) + orderOf(q)) * (p === q ? Math.SQRT2 : 1));
  const modes = modesOver(scope, arcs, ORDERS);
  const [channels, patterns] = [scheme.channels, scheme.patterns].map((own) =>
    product(scope, uploaded(scope, own), modes),
  );
  const system = CoreMatrix.uninitialized(scope, present.length, pairs.length + 1);
  const design = writePairs(
    scope,
    system.block(0, 0, system.rows, pairs.length),
    present,
    channels,
    patterns,
  );
  scaleColumns(design, scope.copyOf(deviations));
  const data = entriesAt(scope, all, present);
  scale(data, 1 / resistivity, data);
  system.block(0, pairs.length, system.rows, 1).set(CoreMatrix.over(data));

  const { qr, rank } = CorePivotedQr.factor(scope, contactChanges(scope, scheme, difference), 1e-9);
  const readings = system.rows - rank;
  if (readings < FEWEST_ELECTRODES)
    throw invalidInput(
      `changes of the contacts could explain all but ${readings} of the readings; add patterns or channels`,
    );
  qr.applyQ(system, 'adjoint');
  // The triangle holds all that the fit needs of the rows.
  const { r } = CoreQr.factor(scope, system.block(rank, 0, readings, system.columns));
  const solution = scope.uninitialized(pairs.length);
  solveDecomposed(
    scope,
    decompose(scope, r.block(0, 0, r.rows, pairs.length).clone(scope), readings, undefined),
    r.block(0, pairs.length, r.rows, 1).clone(scope),
    { readings, noise: undefined },
    { regularization: 'marginal-likelihood', isTruncated: false },
    CoreMatrix.over(solution),
  );
  const [change, entries] = [new Float64Array(order * order), solution.view()];
  pairs.forEach(
    ([p, q], pair) => (change[p * order + q] = change[q * order + p] = deviations[pair] * entries[pair]),
  );
  return { rows: order, columns: order, data: change };
}

export function readTank(problem: ElectrodeVoidProblem, region: Region, maxMemory: number): Tank {
  const arcs = readArcs(problem.electrodes, region);
  const scheme = new ElectrodeScheme(problem, arcs.length);
  const unknowns = pairCount(2 * ORDERS);
  requireMemory(
    `fitting ${scheme.readings} readings of ${arcs.length} electrodes`,
    8 *
      (scheme.readings * (2 * unknowns + 2 * arcs.length + 20) +
        10 * EMPTY_ORDERS * arcs.length +
        12 * unknowns * unknowns),
    maxMemory,
    'raise options.maxMemory, or use fewer patterns',
  );
  return withScope((scope) => {
    const [voltages, baseline] = (['voltages', 'baseline'] as const).map((name) =>
      scheme.upload(scope, name, problem[name]),
    );
    const difference = scheme.difference(scope, voltages, baseline);
    const { resistivity, residual } = withScope((inner) =>
      fitBaseline(inner, scheme, arcs, baseline, difference),
    );
    return {
      electrodes: arcs.length,
      background: { conductivity: scheme.unit / resistivity, residual },
      warnings: [...difference.warnings, ...baselineDoubts(resistivity, residual)],
      mapChange: fitChange(scope, scheme, arcs, difference, resistivity),
    };
  });
}
