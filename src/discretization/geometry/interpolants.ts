// Smooth curves through points: cubic splines, and trigonometric and Chebyshev series.
import { withScope } from '../../../bindings/scope.js';
import { cos, sin } from '../../numerics/elementary.js';
import { ComplexTransform, CosineTransform } from '../../numerics/fft/transforms.js';
import { distanceBetween, extentOf } from './points.js';
import type { Point } from './types.js';

/** A position, and its derivative by the parameter. */
type Jet = [x: number, y: number, dx: number, dy: number];

/** A smooth curve on [0, 1]. */
export type Trace = (t: number) => Jet;

/** Each sweep at least halves the error of the second derivatives. */
const SWEEPS = 60;

/** The spline by chord length, one trace an interval. An open one is a parabola over each end interval. */
export function splineTraces(points: readonly Point[], closed: boolean): Trace[] {
  const count = points.length;
  const next = (index: number): number => (index + 1) % count;
  const chords = points.map((point, index) => distanceBetween(point, points[next(index)]));
  const [xBends, yBends] = [0, 1].map((axis) => {
    const slopes = points.map((point, index) => (points[next(index)][axis] - point[axis]) / chords[index]);
    const bends = new Float64Array(count);
    for (let sweep = 0; sweep < SWEEPS; sweep++) {
      for (let index = closed ? 0 : 1; index < (closed ? count : count - 1); index++) {
        const before = (index + count - 1) % count;
        const neighbours = chords[before] * bends[before] + chords[index] * bends[next(index)];
        bends[index] =
          (6 * (slopes[index] - slopes[before]) - neighbours) / (2 * (chords[before] + chords[index]));
      }
      if (!closed) [bends[0], bends[count - 1]] = [bends[1], bends[count - 2]];
    }
    return bends;
  });
  return chords.slice(0, closed ? count : count - 1).map((chord, index) => (t) => {
    const s = 1 - t;
    const [[x, dx], [y, dy]] = [xBends, yBends].map((bends, axis) => {
      const [start, end] = [points[index][axis], points[next(index)][axis]];
      const [first, second] = [bends[index], bends[next(index)]].map((bend) => (bend * chord * chord) / 6);
      return [
        s * start + t * end + first * (s * s * s - s) + second * (t * t * t - t),
        end - start - first * (3 * s * s - 1) + second * (3 * t * t - 1),
      ];
    });
    return [x, y, dx, dy];
  });
}

/** The coefficients of x and y. A closed curve has those of cos kθ and sin kθ in turn; an open one those of Tₖ. */
function seriesOf(points: readonly Point[], closed: boolean): Float64Array[] {
  const count = points.length;
  return [0, 1].map((axis) =>
    withScope((scope) => {
      const re = scope.copyOf(points.map((point) => point[axis]));
      if (!closed) {
        new CosineTransform(scope, count).rows(re, 'forward');
        return re.copy().map((value, k) => value * Math.sqrt((k ? 2 : 1) / count));
      }
      const im = scope.zeros(count);
      new ComplexTransform(scope, count).rows(re, im);
      const parts = [re.view(), im.view()];
      return new Float64Array(2 * (count >> 1) + 2).map((_, index) => {
        const k = index >> 1;
        return ((index & 1 ? -1 : 1) * (k === 0 || 2 * k === count ? 1 : 2) * parts[index & 1][k]) / count;
      });
    }),
  );
}

/** The interpolant, cut where its coefficients turn to rounding, and the count of those that are left. */
export function seriesTrace(points: readonly Point[], closed: boolean): { at: Trace; terms: number } {
  const [x, y] = seriesOf(points, closed);
  const floor = Number.EPSILON * (extentOf(points) / 2 + 2 * Math.max(Math.abs(x[0]), Math.abs(y[0])));
  const last = x.findLastIndex((value, index) => Math.abs(value) > floor || Math.abs(y[index]) > floor);
  const terms = (closed ? last | 1 : last) + 1;
  return {
    at: (closed ? trigonometricTrace : chebyshevTrace)([x, y].map((series) => series.subarray(0, terms))),
    terms,
  };
}

/** Where on [0, 1] a sampled curve has its point. */
export function sampleParameter(index: number, count: number, closed: boolean): number {
  return closed ? index / count : (1 - cos((Math.PI * (index + 0.5)) / count)) / 2;
}

function trigonometricTrace([x, y]: Float64Array[]): Trace {
  return (t) => {
    const [stepCos, stepSin] = [cos(2 * Math.PI * t), sin(2 * Math.PI * t)];
    const jet: Jet = [0, 0, 0, 0];
    for (let index = 0, c = 1, s = 0; index < x.length; index += 2) {
      jet[0] += x[index] * c + x[index + 1] * s;
      jet[1] += y[index] * c + y[index + 1] * s;
      jet[2] += Math.PI * index * (x[index + 1] * c - x[index] * s);
      jet[3] += Math.PI * index * (y[index + 1] * c - y[index] * s);
      const turned = c * stepCos - s * stepSin;
      s = s * stepCos + c * stepSin;
      c = turned;
    }
    return jet;
  };
}

function chebyshevTrace([x, y]: Float64Array[]): Trace {
  return (t) => {
    const u = 1 - 2 * t;
    const jet: Jet = [0, 0, 0, 0];
    // Tₖ, Tₖ₋₁, Uₖ₋₁ and Uₖ₋₂, with Tₖ′ = k·Uₖ₋₁.
    for (let k = 0, first = 1, firstBefore = u, second = 0, secondBefore = -1; k < x.length; k++) {
      jet[0] += x[k] * first;
      jet[1] += y[k] * first;
      jet[2] -= 2 * k * x[k] * second;
      jet[3] -= 2 * k * y[k] * second;
      [first, firstBefore] = [2 * u * first - firstBefore, first];
      [second, secondBefore] = [2 * u * second - secondBefore, second];
    }
    return jet;
  };
}
