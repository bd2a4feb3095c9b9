// A body that is ready for readings: reduced on a grid that is fine enough, and on another that tells its error.
import { type CoreArray, withScope } from '../../../../bindings/scope.js';
import { rootMeanSquare } from '../../../common/arrays.js';
import { checkBounds } from '../../../common/checks.js';
import { invalidInput, unexpected, type Warning } from '../../../common/errors.js';
import { smoothedProfile } from '../../../discretization/bem/profile.js';
import {
  COARSER_SHARE,
  FINER_SHARE,
  memoryLimit,
  MOST_NODES,
  requireNodes,
} from '../../../discretization/bem/refinement.js';
import { readWallField, stationAt } from '../../../discretization/bem/wall-functions.js';
import { entriesOf } from '../../../numerics/linalg/core/transfer.js';
import { combine, multiplyEntries, safeNorm } from '../../../numerics/vector.js';
import type { Given, Level, RobinBody } from './body.js';
import { ReducedWall } from './reduced-wall.js';
import { hiddenNodesOf, reduce, type Reduction, reductionBytes } from './reduction.js';

/** The grid is refined while its error is above this share of the noise, or without any this share of the readings. */
const [NOISE_SHARE, SIGNAL_SHARE] = [0.5, 1e-4];
const FEWEST_HIDDEN = 24;

export class ReducedBody {
  /** The coefficient at x = 1: the conductivity over the hidden wall's length. */
  readonly unit: number;
  /** Of x. */
  readonly bounds: [lower: number, upper: number];
  readonly start?: Float64Array;
  warnings: Warning[] = [];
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
    const [least, most] = checkBounds(lower, upper);
    if (most <= 0) throw unexpected('upper', upper, 'a number above 0');
    this.bounds = [least / this.unit, most / this.unit];
    const startField = start === undefined ? undefined : readWallField(layout, 'start', start, 0);

    let [scale, level] = [1, body.levelAt(1)];
    const finerLevel = (): Level | undefined => {
      if (2 * level.grid.nodes.length > MOST_NODES) return undefined;
      const finer = body.levelAt(2 * scale);
      if (reductionBytes(body, finer) <= maxMemory) return finer;
      this.warnings = [memoryLimit(finer.grid.nodes.length)];
      return undefined;
    };
    const refine = (): boolean => {
      const finer = discretizer.isFree && finerLevel();
      if (finer) [scale, level] = [2 * scale, finer];
      return Boolean(finer);
    };
    while (hiddenNodesOf(body, level).length < FEWEST_HIDDEN && refine());
    requireNodes(level.grid.nodes.length, reductionBytes(body, level), maxMemory);
    this.fine = reduce(body, level, this.unit);
    const coarse = body.levelAt(scale / 2);
    this.other = reduce(body, coarse, this.unit, 1);
    while (this.exceedsNoise(SIGNAL_SHARE) && refine())
      [this.fine, this.other] = [reduce(body, level, this.unit), this.fine];
    // A polygon with an element on each edge has no coarser grid, and a finer one measures an error that matters better.
    const isAlike = this.other.level.grid.nodes.length > 0.7 * level.grid.nodes.length;
    const finer =
      (isAlike || (!discretizer.isFree && survey.isNoiseGiven && this.exceedsNoise(0))) && finerLevel();
    if (finer) this.other = reduce(body, finer, this.unit);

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

  /** The norm of the error of the weighted readings near x: at a smooth coefficient, which both grids sample. */
  errorAt(x: CoreArray, weights: CoreArray): number {
    return withScope((scope) => {
      const reductions = [this.fine, this.other];
      const samples = smoothedProfile(
        scope,
        x,
        reductions.map(({ hidden }) => hidden),
      );
      const [own, other] = reductions.map((reduction, index) => {
        const wall = new ReducedWall(scope, reduction).moveTo(
          scope.copyOf(samples[index].view().map((value) => Math.max(0, value))),
        );
        return entriesOf(scope, wall.complete(scope, reduction.readings).clone(scope, 'transpose'));
      });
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

  /** Whether the error does. Without noise, whether it exceeds a share of the readings. */
  private exceedsNoise(share: number): boolean {
    const { columns, data } = this.fine.readings.base;
    return this.body.survey.channels.some(({ first, sensors, noise }) => {
      const [own, other] = [data, this.other.readings.base.data].map((all) =>
        all.subarray(first * columns, (first + sensors.length) * columns),
      );
      const error = this.errorShare * rootMeanSquare(own.map((value, index) => value - other[index]));
      return error > (NOISE_SHARE * rootMeanSquare(noise) || share * rootMeanSquare(own));
    });
  }
}
