// From a fit to what the user asked for: the wall, the corners, and how well the data are met.
import type { ComplexVector } from '../../common/shapes.js';
import { pointMatrix } from '../../discretization/geometry/points.js';
import { probeTerms } from '../../discretization/green/lone-terms.js';
import { slopeProbe, valueProbe } from '../../discretization/green/probes.js';
import type { Term } from '../../discretization/green/terms.js';
import type { Table } from '../../discretization/inversion/noise.js';
import type { Ridge } from '../../discretization/inversion/ridge.js';
import { standardOf } from '../../discretization/mfs/corner-modes.js';
import { deviationsAt, type Explanation } from '../../discretization/mfs/posterior.js';
import type { WallPoint } from '../../discretization/sensors/walls.js';
import type { Corner } from './corners.js';
import type { Layout } from './ladder.js';
import { cornerBasis } from './physics.js';
import type { Survey } from './survey.js';
import type { CauchyResult, RecoveredCorner, RecoveredWall } from './types.js';

export type Values = Float64Array | ComplexVector;

export function valuesOf({ re, im }: ComplexVector, isComplex: boolean, factor = 1): Values {
  const times = (part: Float64Array): Float64Array => part.map((entry) => factor * entry);
  return isComplex ? { re: times(re), im: times(im) } : times(re);
}

export function wallOf(
  { fluxFactor }: Survey,
  points: WallPoint[],
  terms: Term[],
  posterior: Explanation[],
  isComplex: boolean,
): RecoveredWall<Values> {
  const probes = [
    ...points.map(({ position }) => valueProbe(position)),
    ...points.map(({ position, normal }) => slopeProbe(position, normal)),
  ];
  const { re, im } = probeTerms(terms, probes);
  const std = deviationsAt(posterior, probes, { re, im });
  const [value, slope] = [0, points.length].map((first) => {
    const own = (part: Float64Array): Float64Array => part.slice(first, first + points.length);
    return { re: own(re), im: own(im), std: own(std) };
  });
  return {
    points: pointMatrix(points.map(({ position }) => position)),
    normals: pointMatrix(points.map(({ normal }) => normal)),
    value: valuesOf(value, isComplex),
    normalDerivative: valuesOf(slope, isComplex),
    ...(fluxFactor !== undefined && { flux: valuesOf(slope, isComplex, fluxFactor) }),
    std: {
      value: value.std,
      normalDerivative: slope.std,
      ...(fluxFactor !== undefined && {
        flux: slope.std.map((deviation) => Math.abs(fluxFactor) * deviation),
      }),
    },
  };
}

interface Weighed {
  fit: Ridge;
  layout: Layout;
  weight: number;
}

/** The column of a corner's mode, counted from the design's end, and its scale; nothing if the layout lacks it. */
function columnOfMode(
  { blocks, modes }: Layout,
  corner: number,
  order: number,
): [column: number, scale: number] | undefined {
  const own = modes[corner].findIndex((mode) => mode.order === order);
  const fromEnd = own - modes.slice(corner).flat().length;
  return own < 0
    ? undefined
    : [
        fromEnd,
        blocks[blocks.length - modes.slice(corner).filter(({ length }) => length > 0).length].scales[own],
      ];
}

/** The error bars come from the `mixture`, and for a mode that it lacks from the `fallback`. */
export function cornersFound(
  { physics, walls }: Survey,
  corners: readonly Corner[],
  estimate: { layout: Layout; coefficients: ComplexVector; isComplex: boolean },
  [mixture, fallback]: [Weighed[], Weighed],
): RecoveredCorner<Values>[] {
  if (corners.length === 0) return [];
  const [last, ...moments] = [fallback, ...mixture].map(({ fit, layout, weight }) => ({
    layout,
    weight,
    ...fit.unshrunk(),
  }));
  const basis = cornerBasis(physics, walls.region.size);
  return corners.map(({ tip, start, opening, conditions }, corner) => {
    const modes = estimate.layout.modes[corner];
    const found = modes.map((mode) => {
      const read = (layout: Layout, { re, im }: ComplexVector, variances?: Float64Array): number[] => {
        const [column, scale] = columnOfMode(layout, corner, mode.order) ?? [0, 0];
        const factor = scale / standardOf(basis, mode);
        return [re.at(column), im.at(column), Math.sqrt(variances?.at(column) ?? 0)].map(
          (part) => factor * (part ?? 0),
        );
      };
      const [re, im] = read(estimate.layout, estimate.coefficients);
      const having = moments.filter(({ layout }) => columnOfMode(layout, corner, mode.order));
      let [square, total] = [0, 0];
      for (const { layout, weight, mean, variances } of having.length > 0 ? having : [last]) {
        const [meanRe, meanIm, deviation] = read(layout, mean, variances);
        square +=
          weight * (deviation * deviation + (meanRe - re) * (meanRe - re) + (meanIm - im) * (meanIm - im));
        total += weight;
      }
      return [re, im, Math.sqrt(square / total)];
    });
    const [re, im, std] = [0, 1, 2].map((part) => Float64Array.from(found, (own) => own[part]));
    return {
      tip: [...tip],
      startDegrees: (180 / Math.PI) * start,
      openingDegrees: (180 / Math.PI) * opening,
      conditions: [...conditions],
      orders: modes.map(({ order }) => order),
      exponents: Float64Array.from(modes, ({ exponent }) => exponent),
      intensities: valuesOf({ re, im }, estimate.isComplex),
      std,
    };
  });
}

export function agreementOf(
  survey: Survey,
  table: Table & { level: number },
  terms: Term[],
): Pick<CauchyResult<'laplace', Values>, 'fitted' | 'residuals'> & { squares: Float64Array } {
  const { rows, channels } = survey;
  const { re, im } = probeTerms(
    terms,
    rows.map(({ probe }) => probe),
  );
  const squares = re.map((real, row) => {
    const [gap, other] = [
      real - table.re[row] - table.level * rows[row].probe.value[0],
      im[row] - (table.im?.[row] ?? 0),
    ];
    return table.missing[row] ? 0 : gap * gap + other * other;
  });
  const fitted = channels.map(({ name, factor }, channel) => {
    const own = (part: Float64Array): Float64Array => part.filter((_, row) => rows[row].channel === channel);
    return [name, valuesOf({ re: own(re), im: own(im) }, table.im !== undefined, 1 / factor)];
  });
  const groups = new Map<string, { channel: number; tag: string | null; sum: number; count: number }>();
  rows.forEach(({ channel, wall }, row) => {
    if (table.missing[row]) return;
    const key = `${channel} ${wall?.tag ?? ''}`;
    const { sum = 0, count = 0 } = groups.get(key) ?? {};
    groups.set(key, { channel, tag: wall?.tag ?? null, sum: sum + squares[row], count: count + 1 });
  });
  const residuals = [...groups.values()].map(({ channel, tag, sum, count }) => {
    const { name = 'condition' as const, factor = 1 } = channels.at(channel) ?? {};
    return { quantity: name, tag, rms: Math.sqrt(sum / count) / Math.abs(factor) };
  });
  return { fitted: Object.fromEntries(fitted), residuals, squares };
}
