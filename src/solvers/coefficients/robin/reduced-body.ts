// A body that is ready for readings: reduced on a grid that is fine enough, and on another that tells its error.
import { type CoreArray, withScope } from '../../../../bindings/scope.js';
import { rootMeanSquare } from '../../../common/arrays.js';
import { checkNumber } from '../../../common/checks.js';
import { invalidInput } from '../../../common/errors.js';
import { requireMemory } from '../../../common/memory-budget.js';
import { entriesOf } from '../../../discretization/bem/nodal-conditions.js';
import { interpolate } from '../../../discretization/bem/stencil.js';
import { readWallField, stationAt } from '../../../discretization/bem/wall-functions.js';
import { combine, multiplyEntries, safeNorm } from '../../../numerics/vector.js';
import type { Given, RobinBody } from './body.js';
import { ReducedWall } from './reduced-wall.js';
import { hiddenNodesOf, reduce, type Reduction, reductionBytes } from './reduction.js';

/** Halving the spacing divides the error by 4 at least, so the finer of two grids is off by a third of their difference. */
const [FINER_SHARE, COARSER_SHARE] = [1 / 3, 4 / 3];
/** The grid is refined while its error is above both these shares, of the noise and of the readings. */
const [NOISE_SHARE, SIGNAL_SHARE] = [0.5, 1e-4];
const [MOST_NODES, FEWEST_HIDDEN] = [1200, 24];

function readBound(name: string, bound: unknown, open: number): number {
  return bound === open ? open : checkNumber(name, bound);
}

export class ReducedBody {
  /** The coefficient at x = 1: the conductivity over the hidden wall's length. */
  readonly unit: number;
  /** Of x. */
  readonly bounds: [lower: number, upper: number];
  readonly start?: Float64Array;
  fine: Reduction;
  private other: Reduction;

  constructor(
    readonly body: RobinBody,
    { start, lower = 0, upper = Infinity }: Given,
    maxMemory: number,
  ) {
    const { layout, material, frame, discretizer, survey } = body;
    survey.requireInformative();
    const [{ loop, from, to }] = layout.hidden;
    const middle = stationAt(layout.walls, loop, (from + to) / 2).point;
    this.unit = (frame.strength * material.conductivity(middle)) / layout.hiddenLength;
    this.bounds = [
      readBound('lower', lower, -Infinity) / this.unit,
      readBound('upper', upper, Infinity) / this.unit,
    ];
    if (!(this.bounds[1] > Math.max(0, this.bounds[0])))
      throw invalidInput(`upper is ${String(upper)}; expected a number above 0 and above lower`);
    const startField = start === undefined ? undefined : readWallField(layout, 'start', start, 0);

    let [scale, level] = [1, body.levelAt(1)];
    const refined = (): typeof level | undefined => {
      const finer =
        discretizer.isFree && 2 * level.grid.nodes.length <= MOST_NODES ? body.levelAt(2 * scale) : undefined;
      if (!finer || reductionBytes(body, finer) > maxMemory) return undefined;
      scale *= 2;
      return (level = finer);
    };
    while (hiddenNodesOf(body, level).length < FEWEST_HIDDEN && refined());
    const bytes = reductionBytes(body, level);
    requireMemory(
      `a wall of ${level.grid.nodes.length} nodes`,
      bytes,
      maxMemory,
      'raise maxMemory, or lower options.nodes',
    );
    this.fine = reduce(body, level, this.unit);
    // A polygon with an element on each edge has no coarser grid.
    const coarse = body.levelAt(scale / 2);
    const isCoarser = coarse.grid.nodes.length < 0.7 * level.grid.nodes.length;
    const other = isCoarser ? coarse : body.levelAt(2 * scale);
    const isAffordable = isCoarser || reductionBytes(body, other) <= maxMemory;
    this.other = reduce(body, isAffordable ? other : coarse, this.unit, 1);
    while (this.isTooCoarse() && refined())
      [this.fine, this.other] = [reduce(body, level, this.unit), this.fine];

    if (this.fine.drive.base.data.every((value) => value === 0))
      throw invalidInput(
        'nothing drives the hidden wall; give a flux, a value, a source or an ambient value',
      );
    this.start =
      startField && new Float64Array(this.fine.hidden.map(({ station }) => startField(station) / this.unit));
    if (this.start?.every((value) => value === 0))
      throw invalidInput(
        'start is 0 everywhere, where the potential may have no level; expected a coefficient above 0',
      );
  }

  /** The norm of the error of the weighted readings at x, to which `wall` has been moved. */
  errorAt(wall: ReducedWall, x: CoreArray, weights: CoreArray): number {
    const [positions, values] = [this.fine.hidden.map(({ position }) => position), x.copy()];
    const resampled = this.other.hidden.map(({ position }) =>
      Math.max(0, interpolate(positions, values, position)),
    );
    return withScope((scope) => {
      const otherWall = new ReducedWall(scope, this.other).moveTo(scope.copyOf(resampled));
      const [own, other] = [
        wall.complete(scope, this.fine.readings),
        otherWall.complete(scope, this.other.readings),
      ].map((readings) => entriesOf(scope, readings.clone(scope, 'transpose')));
      combine(own, 1, own, -1, other);
      multiplyEntries(own, own, weights);
      return this.errorShare * safeNorm(own) || 0;
    });
  }

  private get errorShare(): number {
    return this.other.level.grid.nodes.length > this.fine.level.grid.nodes.length
      ? COARSER_SHARE
      : FINER_SHARE;
  }

  private isTooCoarse(): boolean {
    const { columns, data } = this.fine.readings.base;
    return this.body.survey.channels.some(({ first, sensors, noise }) => {
      const [own, other] = [data, this.other.readings.base.data].map((all) =>
        all.subarray(first * columns, (first + sensors.length) * columns),
      );
      const error = this.errorShare * rootMeanSquare(own.map((value, index) => value - other[index]));
      return error > Math.max(NOISE_SHARE * rootMeanSquare(noise) || 0, SIGNAL_SHARE * rootMeanSquare(own));
    });
  }
}
