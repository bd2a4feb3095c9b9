import { circle, evaluate, relativeError, type TensorField, triangulate } from 'wellposed';
import { type CurveSeries, plotCurves, plotField } from 'wellposed/plot';
import * as experiment from '../experiments/conductivity.js';
import { percent } from '../format.js';
import { CHART_HEIGHT, convergence, lookOf, placed, remembered, rowsOf, square } from './drawing.js';
import { evenStops, type Panel, withinDisk } from './panel.js';

type Own = typeof experiment.settings;

const mapOf = ({ contrast }: Own, title: string, width: number) =>
  ({
    title,
    range: [0.8, 1 + contrast],
    colorMap: 'viridis',
    colorLabel: '',
    samples: 128,
    ...square(width),
  }) as const;

const truthMap = remembered((settings: Own, width) => {
  const mesh = triangulate(circle({ radius: 1 }), { size: 0.07 });
  const truth = experiment.conductivityOf(settings);
  const nodal = rowsOf(mesh.nodes).map((node) => truth(node));
  return plotField({ mesh, nodal }, mapOf(settings, 'The truth', width));
});

export const conductivity: Panel<Own, 'recoverConductivity', TensorField> = {
  id: 'conductivity',
  tab: 'Conductivity',
  family: 'Coefficients',
  title: 'What is it made of?',
  story:
    'A disk has a spot that conducts better than the rest. Noisy images of the current under two drives give the conductivity everywhere. Drag the spot.',
  solver: 'recoverConductivity',
  experiment,
  controls: [
    { name: 'contrast', label: 'Contrast', stops: [0.5, 1, 1.5, 2, 3, 4] },
    { name: 'noise', label: 'Noise', stops: [0.01, 0.02, 0.05, 0.1, 0.2] },
  ],
  handle: {
    label: 'the spot',
    step: 0.05,
    place: ({ x, y }) => [x, y],
    movedTo: (point) => withinDisk(point, 0.7),
  },
  methods: {
    default: { name: 'Gauss–Newton with a gradient penalty', options: { model: 'isotropic' } },
    paper: {
      name: 'Newton with an L² penalty',
      options: { model: 'isotropic', method: 'newton', penalty: 'l2' },
    },
  },
  draw({ settings, tracks, half, full }) {
    const fields = tracks.map(({ result, estimate }) => (result?.tensor ?? estimate?.())?.xx);
    const reach = 0.97 * Math.sqrt(1 - settings.y * settings.y);
    const x = evenStops(-1, 1, 0.01).map((share) => share * reach);
    const line = x.map((across) => [across, settings.y]);
    const truth = experiment.conductivityOf(settings);
    const profiles = fields.flatMap((field, index): CurveSeries[] =>
      field ? [{ ...lookOf(tracks[index]), x, y: evaluate(field, line).value }] : [],
    );
    const maps = fields.map((field, index) => {
      if (!field) return undefined;
      const look = mapOf(settings, `Recovered: ${tracks[index].label}`, half);
      if (index > 0) return plotField(field, look);
      return placed([0, 0], [0.5, 0.5], (pins) => plotField(field, { ...look, shapes: [pins] }));
    });
    const isPair = tracks.length > 1;
    return [
      ...maps,
      truthMap(settings, half),
      profiles.length > 0
        ? plotCurves([...profiles, { x, y: line.map((point) => truth(point)), role: 'truth' }], {
            title: 'Along a line through the spot',
            xLabel: 'x',
            yLabel: 'conductivity',
            width: half,
            height: isPair ? square(half).height : CHART_HEIGHT,
          })
        : undefined,
      convergence(tracks, isPair ? full : half),
    ];
  },
  facts({ tensor, points }, settings) {
    const truth = experiment.conductivityOf(settings);
    const exact = rowsOf(points).map((point) => truth(point));
    return [['Error of the map', percent(relativeError(tensor.xx.values, exact))]];
  },
};
