// A disk with electrodes: its conductivity, and what has changed since the baseline. Lengths are in radii.
import { type CoreArray, type Scope, withScope } from '../../../../bindings/scope.js';
import { invalidInput, rounded, type Warning } from '../../../common/errors.js';
import { requireMemory } from '../../../common/memory-budget.js';
import type { Region } from '../../../discretization/geometry/region.js';
import {
  overlappingElectrodes,
  readElectrodePlaces,
  strayElectrode,
} from '../../../discretization/sensors/electrode-places.js';
import {
  baselineDoubts,
  type Difference,
  ElectrodeScheme,
  pairCount,
} from '../../../discretization/sensors/electrode-scheme.js';
import { toUnit } from '../../../discretization/voids/experiment.js';
import { atan2, hypot } from '../../../numerics/elementary.js';
import { CoreMatrix } from '../../../numerics/linalg/core/matrix.js';
import { CorePivotedQr } from '../../../numerics/linalg/core/pivoted-qr.js';
import { addProduct, product } from '../../../numerics/linalg/core/products.js';
import { entriesOf } from '../../../numerics/linalg/core/transfer.js';
import { scaleColumns } from '../../../numerics/regularize/scaling.js';
import { combine, norm } from '../../../numerics/vector.js';
import { type Arc, MapChange, MODES, modesOver, orderOf } from './map.js';
import type { ElectrodeVoidProblem, ElectrodeVoidResult } from './types.js';

/** The highest k of the empty tank. */
const EMPTY_ORDERS = 400;
/** A channel that overlaps a pattern by more than this reads a driven electrode. */
const TOUCH = 0.05;
/** The readings of undriven electrodes are enough if they vary by this share of what all do. */
const ENOUGH_UNDRIVEN = 0.01;
/** A middle may lie off the wall by this share of the radius. */
const OFF_WALL = 0.02;
const FEWEST_ELECTRODES = 8;

interface Tank extends Pick<ElectrodeVoidResult, 'background'> {
  map: MapChange;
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
  const [read, driven] = scheme.open(scope);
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

export function readTank(problem: ElectrodeVoidProblem, region: Region, maxMemory: number): Tank {
  const arcs = readArcs(problem.electrodes, region);
  const scheme = new ElectrodeScheme(problem, arcs.length);
  const unknowns = pairCount(MODES);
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
      map: new MapChange(scope, scheme, arcs, difference, resistivity),
    };
  });
}
