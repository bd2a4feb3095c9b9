// Where a further void would best explain what a model leaves of the readings. A small disc acts as a dipole along the
// field's gradient, a cavity with one sign and a conductor with the other; a grounded one acts as a sink.
import { type Scope, withScope } from '../../../bindings/scope.js';
import { exp } from '../../numerics/elementary.js';
import { CoreMatrix } from '../../numerics/linalg/core/matrix.js';
import { product } from '../../numerics/linalg/core/products.js';
import { complexEntriesOf } from '../../numerics/linalg/core/transfer.js';
import { indexOfLargest } from '../../numerics/lists.js';
import type { Trial } from '../../numerics/optimize/model.js';
import { rowEnergies, scaleColumns, scaleRows } from '../../numerics/regularize/scaling.js';
import { combine } from '../../numerics/vector.js';
import { distanceBetween } from '../geometry/points.js';
import type { Point } from '../geometry/types.js';
import { Kernel } from '../green/kernel.js';
import { AXES, Probes, slopeProbe, valueProbe } from '../green/probes.js';
import { Sites } from '../green/sites.js';
import { CLEARANCE, CONSTANT_SIZE, UNIT_LAPLACE, type VoidModel } from './model.js';
import { VOID_TYPES, type VoidType } from './star.js';

export interface Disc {
  type: VoidType;
  center: Point;
  radius: number;
}

/** About this many points of the body are tried. */
const TRIALS = 160;
const [LEAST_RADIUS, MOST_RADIUS, ROOM_SHARE] = [0.03, 0.3, 0.7];

/** The distance of each point from the boundary, the voids and the sensors; negative where there is no material. */
export function roomsAt(model: VoidModel, points: readonly Point[]): number[] {
  return withScope((scope) => {
    const flat = scope.copyOf(points.flat());
    const [outside, ...others] = [model.outline, ...model.bodies.map(({ fence }) => fence)].map((fence) =>
      fence.distances(scope, flat).copy(),
    );
    return points.map((point, index) =>
      Math.min(
        -outside[index],
        ...others.map((distances) => distances[index]),
        ...model.experiment.sensors.map((sensor) => distanceBetween(point, sensor)),
      ),
    );
  });
}

function trialPoints(model: VoidModel): { point: Point; room: number }[] {
  const gridOf = (step: number): { point: Point; room: number }[] => {
    const count = Math.floor(2 / step) + 1;
    // The grid has no symmetry, so that a symmetric body gives no ties.
    const points = Array.from({ length: count * count }, (_, index): Point => [
      step * ((index % count) + 0.37) - 1,
      step * (Math.floor(index / count) + 0.21) - 1,
    ]);
    return roomsAt(model, points).flatMap((room, index) =>
      ROOM_SHARE * room > LEAST_RADIUS + CLEARANCE ? { point: points[index], room } : [],
    );
  };
  const coarse = gridOf(0.127);
  return coarse.length > TRIALS / 2
    ? coarse
    : gridOf(0.127 * Math.sqrt(Math.max(coarse.length / TRIALS, 0.05)));
}

/** What a unit source at each point gives in the model's rows, and what unit dipoles along x and y do; a point a row. */
function responses(scope: Scope, { kernel, rows }: VoidModel, points: readonly Point[]): CoreMatrix[] {
  const { length } = points;
  const sites = new Sites(scope, length).cleared(length);
  for (const axis of [0, 1])
    scope.over(sites.pointer + 8 * axis * sites.stride, length).set(points.map((point) => point[axis]));
  const [ones, totals] = [scope.uninitialized(length).fill(1), scope.zeros(3 * kernel.count)];
  return [-1, 0, 1].map((axis) => {
    const out = CoreMatrix.zeros(scope, rows, length + 2);
    if (axis < 0) kernel.rows(out.pointer, out.stride, 0, sites);
    else {
      const directions = scope.zeros(2 * length);
      directions.part(axis * length, length).fill(1);
      scope.kernels.sourceSensitivities(
        out.pointer,
        totals.pointer,
        kernel.records,
        kernel.count,
        sites.pointer,
        sites.stride,
        directions.pointer,
        ones.pointer,
        length,
      );
    }
    return out.block(0, 0, rows, length).clone(scope, 'transpose');
  });
}

/** For a sink and for a dipole at each point: the product of its signal with the residual, and with itself. */
function matches(scope: Scope, model: VoidModel, trial: Trial, points: readonly Point[]): Float64Array[][] {
  const { rows, sites } = model;
  const { length } = points;
  const probes = [undefined, AXES[0], AXES[1]].flatMap((axis) =>
    points.map(([x, y]) => (axis ? slopeProbe([x, y, 0], axis) : valueProbe([x, y, 0]))),
  );
  const readers = CoreMatrix.zeros(scope, 3 * length, sites.count + 1);
  new Kernel(scope, UNIT_LAPLACE, new Probes(probes)).rows(readers.pointer, readers.stride, 0, sites);
  readers
    .block(0, sites.count, length, 1)
    .set(CoreMatrix.over(scope.uninitialized(length).fill(CONSTANT_SIZE)));
  const unweighted = responses(scope, model, points);
  const sums = [0, 1].map(() => [scope.zeros(length), scope.zeros(length)]);
  let first = 0;
  for (const { projection, weights } of model.groups) {
    const projected = unweighted.map((response) =>
      projection.project(scope, scaleColumns(response.clone(scope), weights)),
    );
    for (let pattern = 0; pattern < projection.solutions.rows; pattern++, first += rows) {
      withScope((inner) => {
        const field = inner.over(
          product(
            inner,
            readers,
            projection.solutions.block(pattern, 0, 1, readers.columns),
            'plain',
            'transpose',
          ).pointer,
          3 * length,
        );
        const [sink, alongX, alongY] = projected.map((response, part) =>
          scaleRows(response.clone(inner), field.part(part * length, length)),
        );
        const [dipole, other] = [alongX, alongY].map(({ pointer }) => inner.over(pointer, length * rows));
        combine(dipole, 1, dipole, 1, other);
        [sink, alongX].forEach((signal, kind) => {
          const [match, energy] = sums[kind];
          combine(
            match,
            1,
            match,
            1,
            inner.copyOf(
              complexEntriesOf(product(inner, signal, CoreMatrix.over(trial.residual.part(first, rows)))).re,
            ),
          );
          combine(energy, 1, energy, 1, rowEnergies(inner, signal));
        });
      });
    }
  }
  return sums.map((pair) => pair.map((part) => part.copy()));
}

/** The best disc of each type; none if the voids leave no room. */
export function bestDiscs(model: VoidModel, trial: Trial): Disc[] {
  model.settle(trial);
  const trials = trialPoints(model);
  if (trials.length === 0) return [];
  const [sinks, dipoles] = withScope((scope) =>
    matches(
      scope,
      model,
      trial,
      trials.map(({ point }) => point),
    ),
  );
  return VOID_TYPES.map((type) => {
    const [match, energy] = type === 'grounded' ? sinks : dipoles;
    const sign = type === 'cavity' ? 1 : -1;
    const gains = match.map((own, index) => (sign * own * Math.abs(own)) / energy[index] || 0);
    const best = indexOfLargest(gains);
    const [strength, { point, room }] = [Math.max(0, (sign * match[best]) / energy[best] || 0), trials[best]];
    // A dipole of 2πr² times the gradient, or a sink of 2π/ln(2·room/r) times the potential.
    const radius =
      type === 'grounded'
        ? 2 * room * exp((-2 * Math.PI) / (strength + 1e-3))
        : Math.sqrt(strength / (2 * Math.PI));
    return {
      type,
      center: point,
      radius: Math.max(LEAST_RADIUS, Math.min(radius, MOST_RADIUS, ROOM_SHARE * room)),
    };
  });
}
