import { relativeError } from 'wellposed';
import { type CurveSeries, plotCurves, plotFit } from 'wellposed/plot';
import * as experiment from '../experiments/spectrum.js';
import { percent } from '../format.js';
import { CHART_HEIGHT, coverage, lookOf } from './drawing.js';
import type { Panel } from './panel.js';

type Problem = ReturnType<typeof experiment.measure>;

const truthAt = (places: number[]): number[] => places.map((x) => experiment.spectrum([x]));

export const spectrum: Panel<typeof experiment.settings, 'expectationPropagation', Float64Array, Problem> = {
  id: 'spectrum',
  tab: 'Error bars',
  family: 'Bayesian',
  title: 'How sure is the answer?',
  story:
    'A spectrometer blurs a spectrum and counts photons. Expectation propagation undoes the blur, and says how far to trust each point. Shorten the exposure and watch the band widen.',
  solver: 'expectationPropagation',
  experiment,
  controls: [
    { name: 'exposure', label: 'Exposure', stops: [10, 30, 100, 300, 1000, 2000, 1e4, 3e4] },
    { name: 'blur', label: 'Blur', stops: [0.01, 0.015, 0.02, 0.03, 0.04, 0.06] },
  ],
  methods: {
    default: { name: 'parallel updates', options: {} },
    paper: { name: 'serial updates', options: { method: 'serial' } },
  },
  draw({ problem, tracks, half, full }) {
    const [x, fine] = [100, 1000].map(experiment.middles);
    const estimates = tracks.flatMap((track): CurveSeries[] => {
      const { result, estimate } = track;
      if (!result || !('mean' in result)) return estimate ? [{ ...lookOf(track), x, y: estimate() }] : [];
      const { mean, lower, upper } = result;
      return [{ ...lookOf(track), x, y: mean, lower, upper, bandLabel: '95 % band' }];
    });
    const deviations = tracks.flatMap(({ result, ...track }): CurveSeries[] =>
      result && 'std' in result ? [{ ...lookOf(track), x, y: result.std }] : [],
    );
    const fitted = tracks[0].result?.fitted;
    return [
      estimates.length > 0
        ? plotCurves([...estimates, { x: fine, y: truthAt(fine), role: 'truth' }], {
            title: 'The spectrum',
            xLabel: 'energy',
            yLabel: 'intensity',
            yRange: [-0.5, 2.5],
            width: full,
            height: 380,
          })
        : undefined,
      problem &&
        fitted &&
        plotFit(
          { x, readings: problem.counts, fitted, noise: fitted.map((mean) => Math.sqrt(Math.max(mean, 1))) },
          {
            title: 'Counts against fit',
            xLabel: 'energy',
            yLabel: 'counts',
            width: half,
            height: CHART_HEIGHT,
          },
        ),
      deviations.length > 0
        ? plotCurves(deviations, {
            title: 'How unsure each point is',
            xLabel: 'energy',
            yLabel: 'standard deviation',
            width: half,
            height: CHART_HEIGHT,
          })
        : undefined,
    ];
  },
  facts(result) {
    if (!('mean' in result)) return [];
    const truth = truthAt(experiment.middles(100));
    return [
      ['Error of the mean', percent(relativeError(result.mean, truth))],
      coverage(truth, (value, cell) => result.lower[cell] <= value && value <= result.upper[cell]),
    ];
  },
};
