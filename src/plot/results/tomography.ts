import { concatenate, toDense } from '../../common/arrays.js';
import type {
  Reconstruction,
  StackInput,
  StackReconstruction,
  TomographyProblem,
} from '../../solvers/tomography/types.js';
import { extremesOf, type Interval, isConstant } from '../chart/scale.js';
import { counting, plotCurves } from '../curves.js';
import type { Figure } from '../figure.js';
import { plotFit } from '../fit.js';
import { plotImage } from '../image.js';
import type { ImageOptions } from '../types.js';
import { convergencePanels, extentOfGrid, FIT_TITLE } from './parts.js';

const MOST_SLICES = 5;

/** The share of the pixels that may be brighter than white, so that overshoot at edges does not darken the rest. */
const BRIGHTEST_SHARE = 0.01;

function windowOf(slices: Reconstruction[]): Interval | undefined {
  const sorted = concatenate(slices.map(({ image }) => image.data)).sort();
  const [least, most] = extremesOf([sorted]) ?? [0, 0];
  const bright = sorted[Math.floor((1 - BRIGHTEST_SHARE) * sorted.length)];
  // A small object on an empty ground keeps half its range.
  const range: Interval = [least, Math.max(bright, least / 2 + most / 2)];
  return range[0] < range[1] && !isConstant(range) ? range : undefined;
}

const slicePanel = ({ image, grid }: Reconstruction, options: ImageOptions): Figure =>
  plotImage(image, { extent: extentOfGrid(grid), colorMap: 'gray', colorLabel: 'attenuation', ...options });

/** Counts have no panel, since what was fitted is their corrected logarithm. */
function firstView({ sinogram, layout, noise }: TomographyProblem, { fitted }: Reconstruction): Figure[] {
  const { shape, data } = toDense('problem.sinogram', sinogram ?? []);
  if (data.length !== fitted.data.length) return [];
  const stride = layout === 'cells-views' && shape.length > 1 ? fitted.rows : 1;
  const view = {
    readings: counting(fitted.columns).map((cell) => data[stride * cell]),
    fitted: fitted.data.subarray(0, fitted.columns),
    noise: typeof noise === 'number' ? noise : undefined,
  };
  const title = fitted.rows > 1 ? `${FIT_TITLE} in the first view` : FIT_TITLE;
  return [plotFit(view, { title, xLabel: fitted.rows > 1 ? 'cell' : 'reading', yLabel: 'line integral' })];
}

export const slicePanels = (problem: TomographyProblem, result: Reconstruction): Figure[] => [
  slicePanel(result, { title: `Reconstruction (${result.method})`, range: windowOf([result]) }),
  ...firstView(problem, result),
  ...convergencePanels(result),
];

/** Some slices, evenly spaced and on one colour scale. */
export function stackPanels(_: TomographyProblem<StackInput>, { slices }: StackReconstruction): Figure[] {
  const count = Math.min(slices.length, MOST_SLICES);
  const shown = Array.from(counting(count), (index) =>
    Math.round((index * (slices.length - 1)) / (count - 1 || 1)),
  );
  const range = windowOf(shown.map((slice) => slices[slice]));
  return [
    ...shown.map((slice) => slicePanel(slices[slice], { title: `Slice ${slice}`, range })),
    plotCurves(
      { y: slices.map(({ residual }) => residual), style: 'line-points' },
      { title: 'Misfit of each slice', xLabel: 'slice', yLabel: 'relative residual' },
    ),
  ];
}
