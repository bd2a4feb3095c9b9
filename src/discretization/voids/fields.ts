// From stars in units of the body's size to the user's curves and fields.
import { withScope } from '../../../bindings/scope.js';
import { complexEntriesOf } from '../../numerics/linalg/core/transfer.js';
import type { Region } from '../geometry/region.js';
import type { Curve, Point } from '../geometry/types.js';
import { CONSTANT } from '../green/basis.js';
import { ORIGIN } from '../green/probes.js';
import type { Seed } from '../green/sites.js';
import { type Term, termOf } from '../green/terms.js';
import type { Stage } from './descent.js';
import { type Experiment, fromUnit } from './experiment.js';
import { CONSTANT_SIZE, VoidModel } from './model.js';
import { pointsOfStar, type Star } from './star.js';

export function curveOfStar(region: Region, star: Star): Curve & { points: Point[] } {
  const points = pointsOfStar(star, star.form.points).map((point) => fromUnit(region, point));
  return { kind: star.form.isSmooth ? 'sampled' : 'polygon', points, closed: true };
}

/** The field of each pattern. */
export function termsOfStage(
  region: Region,
  experiment: Experiment,
  { stars, outerScale, penalties }: Stage,
): Term[][] {
  return withScope((scope) => {
    const model = new VoidModel(scope, experiment, stars, penalties.strengths);
    model.start(outerScale, { shapes: false, sourceScales: false });
    const { pointer, stride, count } = model.sites;
    const planes = scope.over(pointer, 2 * stride).copy();
    const seeds = Array.from({ length: count }, (_, site): Seed => ({
      position: [...fromUnit(region, [planes[site], planes[stride + site]]), 0],
      normal: ORIGIN,
    }));
    const fields: Term[][] = [];
    model.groups.forEach(({ projection: { solutions } }, group) =>
      experiment.groups[group].patterns.forEach(({ index, scale }, row) => {
        const strengths = complexEntriesOf(solutions.block(row, 0, 1, count + 1)).re.map(
          (strength) => strength / scale,
        );
        fields[index] = [
          termOf({ basis: { kind: 'laplace-2d', parameter: region.size }, seeds }, [
            strengths.slice(0, count),
          ]),
          termOf({ basis: CONSTANT, seeds: seeds.slice(0, 1) }, [
            Float64Array.of(CONSTANT_SIZE * strengths[count]),
          ]),
        ];
      }),
    );
    return fields;
  });
}
