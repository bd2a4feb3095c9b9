// What a search for voids found, how sure that is, and what the user must know.
import { rootMeanSquare } from '../../../common/arrays.js';
import { rounded, type Warning } from '../../../common/errors.js';
import type { Region, Vector } from '../../../discretization/geometry/region.js';
import { probeTerms } from '../../../discretization/green/lone-terms.js';
import { AXES, slopeProbe, valueProbe } from '../../../discretization/green/probes.js';
import type { Term } from '../../../discretization/green/terms.js';
import type { Stage } from '../../../discretization/voids/descent.js';
import { fromUnit } from '../../../discretization/voids/experiment.js';
import { curveOfStar } from '../../../discretization/voids/fields.js';
import { CLEARANCE } from '../../../discretization/voids/model.js';
import { type Functional, gapAt, momentsOf } from '../../../discretization/voids/spread.js';
import { pointsOfStar, type Star } from '../../../discretization/voids/star.js';
import type { WeighedExperiment } from './experiment.js';
import type { Path } from './path.js';
import type { Search } from './search.js';
import type { RecoveredVoid } from './types.js';

/** A stage that is less probable is left out of the error bars. */
const LEAST_ODDS = 0.01;
/** A wall whose error passes this share of its void's radius is undetermined. */
const UNDETERMINED = 0.5;
/** A misfit of this many times the noise, twice that if it is estimated, and of this share of what the voids change, is not explained by them. */
const [NOISE_EXCESS, UNEXPLAINED] = [1.5, 0.05];
/** Between its points, a wall's condition may be missed by this share of the field's gradient there. */
const WALL_MISFIT = 0.25;

/** The error bars mix the stages of the path by their probabilities. */
export function recoveredVoids(region: Region, { spreads, chosen, odds }: Path): RecoveredVoid[] {
  const { size } = region;
  return chosen.stage.stars.map((star, index) => {
    const points = pointsOfStar(star, star.form.points);
    const functionalsOf = (own: Star): Functional[] => [
      ...momentsOf(own),
      ...points.map((point) => gapAt(own, point)),
    ];
    const values = [...momentsOf(star).map(({ value }) => value), ...points.map(() => 0)];
    const variances = new Float64Array(values.length);
    spreads.forEach((spread, stage) => {
      if (odds[stage] < LEAST_ODDS) return;
      const functionals = functionalsOf(spread.stage.stars[index]);
      spread.variancesOf(index, functionals).forEach((variance, row) => {
        const gap = functionals[row].value - values[row];
        variances[row] += odds[stage] * (variance + gap * gap);
      });
    });
    const std = variances.map((variance) => size * Math.sqrt(variance));
    const curve = curveOfStar(region, star);
    return {
      type: star.type,
      curve,
      points: { rows: points.length, columns: 2, data: Float64Array.from(curve.points.flat()) },
      centroid: fromUnit(region, values.slice(1, 3)),
      area: size * size * values[0],
      std: { points: std.slice(3), centroid: [std[1], std[2]], area: size * std[0] },
      sourceScale: star.sourceScale,
    };
  });
}

/** The misfit of a void's condition midway between its points, relative to the gradient there. */
function wallMisfit(region: Region, star: Star, terms: Term[]): number {
  const dense = pointsOfStar(star, 2 * star.form.points);
  const places = dense.filter((_, index) => index % 2);
  const positions = places.map((point): Vector => [...fromUnit(region, point), 0]);
  const { length } = positions;
  const { re } = probeTerms(
    terms,
    [undefined, AXES[0], AXES[1]].flatMap((axis) =>
      positions.map((position) => (axis ? slopeProbe(position, axis) : valueProbe(position))),
    ),
  );
  let [wrong, whole] = [0, 0];
  places.forEach((point, index) => {
    const [[nx, ny], dx, dy] = [
      gapAt(star, point).gradient.slice(-2),
      re[length + index],
      re[2 * length + index],
    ];
    const part = star.type === 'cavity' ? dx * nx + dy * ny : dx * ny - dy * nx;
    [wrong, whole] = [wrong + part * part, whole + dx * dx + dy * dy];
  });
  return Math.sqrt(wrong / whole) || 0;
}

export function misfitDoubts(
  experiment: WeighedExperiment,
  { path, stage, counts, isCapped }: Search,
): Warning[] {
  const { noise, freedom, size, isNoiseGiven } = experiment;
  const warnings: Warning[] = [];
  const least = Math.min(...(path?.spreads.map((spread) => spread.stage.misfit) ?? []), stage.misfit);
  if (
    least > (isNoiseGiven ? 1 : 2) * NOISE_EXCESS * noise * Math.sqrt(freedom) &&
    least > Math.max(UNEXPLAINED * counts[0].residual, 1e-5) * size
  ) {
    const more = isCapped ? 'raise options.maxVoids, and ' : '';
    const message = `the voids leave ${rounded(least / size)} of the readings unexplained, ${noise > 0 ? `${rounded(least / noise / Math.sqrt(freedom))} times their noise` : 'which are taken as exact'}; ${more}check the count and types, the noise, and that normalDerivative points out of the body`;
    warnings.push({ code: 'LARGE_MISFIT', message });
  }
  return warnings;
}

export function shapeDoubts(region: Region, stage: Stage, voids: RecoveredVoid[], terms: Term[]): Warning[] {
  const warnings: Warning[] = [];
  voids.forEach(({ std, area }, index) => {
    const radius = Math.sqrt(area / Math.PI);
    const share = rootMeanSquare(std.points) / radius;
    if (share > UNDETERMINED || radius < 1.5 * CLEARANCE * region.size) {
      const message = `voids[${index}] is ${share > UNDETERMINED ? `uncertain by ${rounded(share)} of its radius` : 'as small as a void can be'}, and may not be there; add drive patterns or sensors, or lower the noise`;
      warnings.push({ code: 'UNDETERMINED', message });
    }
    const misfit = wallMisfit(region, stage.stars[index], terms);
    if (misfit > WALL_MISFIT) {
      const message = `the wall of voids[${index}] misses its condition by ${rounded(misfit)} between its points, so its outline is too ragged to trust; raise options.regularization`;
      warnings.push({ code: 'RAGGED_WALL', message });
    }
  });
  return warnings;
}
