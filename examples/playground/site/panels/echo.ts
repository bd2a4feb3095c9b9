import { farField, type Field } from 'wellposed';
import { type CurveSeries, type Figure, plotCurves, plotField } from 'wellposed/plot';
import * as experiment from '../experiments/echo.js';
import { short } from '../format.js';
import { CHART_HEIGHT, convergence, lookOf, remembered } from './drawing.js';
import { evenStops, type Panel } from './panel.js';

type Sound = Field<'helmholtz'>;

/** Nulls of the far field are cut off at this level. */
const QUIETEST_DECIBELS = -35;

function pressure(field: Sound, width: number, top: number, samples?: number): Figure {
  const aspect = width > 560 ? 2.1 : 1.2;
  return plotField(field, {
    title: 'Total pressure, real part',
    total: true,
    extent: [-aspect * top, aspect * top, -top, top],
    range: [-2, 2],
    colorMap: 'diverging',
    colorLabel: '',
    samples,
    width,
    height: Math.round((width - 120) / aspect) + 85,
  });
}

/** A field in space costs more to evaluate, so less of it is shown. */
const VIEWS = [2.2, 1.5].map((top) => ({
  top,
  final: remembered((field: Sound, width) => pressure(field, width, top)),
}));

export const echo: Panel<typeof experiment.settings, 'solveExteriorHelmholtz', Sound> = {
  id: 'echo',
  tab: 'Acoustics',
  family: 'Forward solvers',
  title: 'What field does this give?',
  story:
    'A plane wave meets an obstacle. There is no mesh: sources within the body are added until the condition on its wall holds to six digits. Slide the wavenumber.',
  solver: 'solveExteriorHelmholtz',
  experiment,
  controls: [
    { name: 'wavenumber', label: 'Wavenumber', stops: evenStops(1, 24, 0.5) },
    { name: 'degrees', label: 'Direction', unit: '°', stops: evenStops(0, 350, 10) },
    { name: 'body', label: 'Body', choices: { cylinders: 'Rods', ellipse: 'Ellipse', sphere: 'Sphere' } },
    { name: 'wall', label: 'Wall', choices: { hard: 'Hard', soft: 'Soft' } },
  ],
  methods: {
    default: { name: 'monopoles and dipoles', options: {} },
    paper: { name: 'monopoles', options: { method: 'monopole' } },
  },
  draw({ settings, tracks, half, full }) {
    const x = evenStops(0, 360, 0.5);
    const directions = x.map((degrees) => {
      const [across, up] = [Math.cos, Math.sin].map((wave) => wave((degrees * Math.PI) / 180));
      return settings.body === 'sphere' ? [across, 0, up] : [across, up];
    });
    const patterns = tracks.flatMap((track, index): CurveSeries[] => {
      if (!track.result) return [];
      const { targetStrength } = farField(track.result.field, directions);
      const y = targetStrength.map((level) => Math.max(level, QUIETEST_DECIBELS));
      return [{ ...lookOf(track), x, y, style: index > 0 ? 'dashed' : 'line' }];
    });
    const [{ result, estimate }] = tracks;
    const { top, final } = VIEWS[settings.body === 'sphere' ? 1 : 0];
    const isPair = tracks.length > 1;
    const labels = { title: 'Far field', xLabel: 'degrees', yLabel: 'level, dB' };
    return [
      final(result?.field, full) ?? (estimate && pressure(estimate(), full, top, 96)),
      patterns.length > 0
        ? plotCurves(patterns, {
            ...labels,
            xRange: [0, 360],
            width: isPair ? half : full,
            height: CHART_HEIGHT,
          })
        : undefined,
      ...(isPair ? [convergence(tracks, half)] : []),
    ];
  },
  facts: ({ misfit, discretization }) => [
    ['Misfit between nodes', short(misfit, 2)],
    ['Sources', String(discretization.sources)],
  ],
};
