import { evaluate, type Field, relativeError } from 'wellposed';
import { type CurveSeries, plotCurves, plotField, plotFit } from 'wellposed/plot';
import * as experiment from '../experiments/pipe.js';
import { percent } from '../format.js';
import { CHART_HEIGHT, coverage, lookOf, placed, rowsOf, sensorsAt } from './drawing.js';
import { evenStops, type Panel, type Point } from './panel.js';

type Problem = ReturnType<typeof experiment.measure>;

const RADIUS = 0.6;

const onBore = (degrees: number, radius = RADIUS): Point => [
  radius * Math.cos((degrees * Math.PI) / 180),
  radius * Math.sin((degrees * Math.PI) / 180),
];

const degreesOf = ([x, y]: number[]): number => ((Math.atan2(y, x) * 180) / Math.PI + 360) % 360;

export const pipe: Panel<typeof experiment.settings, 'solveLaplaceCauchy', Field<'laplace'>, Problem> = {
  id: 'pipe',
  tab: 'Hidden wall',
  family: 'Cauchy problems',
  title: 'How hot is the bore?',
  story:
    'Temperature and heat flux are read on the outside of a pipe, and nothing is known within. The solver carries them through the wall. Drag the hot spot round the bore.',
  solver: 'solveLaplaceCauchy',
  experiment,
  controls: [
    { name: 'degrees', label: 'Hot spot', unit: '°', stops: evenStops(0, 355, 5) },
    { name: 'sensors', label: 'Sensors', stops: [12, 16, 24, 32, 48, 64, 96] },
    { name: 'noise', label: 'Noise', stops: [0.01, 0.03, 0.1, 0.3, 0.5, 1, 2] },
  ],
  handle: {
    label: 'the hot spot',
    step: 0.12,
    place: ({ degrees }) => onBore(degrees),
    movedTo: (point) => ({ degrees: (5 * Math.round(degreesOf(point) / 5)) % 360 }),
  },
  methods: {
    default: { name: 'direct fit', options: {} },
    paper: { name: 'alternating iteration', options: { method: 'alternating' } },
  },
  draw({ settings, problem, tracks, half, full }) {
    const x = evenStops(0, 360, 2);
    const bore = x.map((degrees) => onBore(degrees, RADIUS * (1 + 1e-9)));
    const truth = experiment.temperatureOf(settings);
    const profiles = tracks.flatMap((track): CurveSeries[] => {
      const { result, estimate } = track;
      if (!result) return estimate ? [{ ...lookOf(track), x, y: evaluate(estimate(), bore).value }] : [];
      const { points, value, std } = result.wall;
      const angles = rowsOf(points).map(degreesOf);
      const order = [...angles.keys()].sort((first, second) => angles[first] - angles[second]);
      const sorted = (values: ArrayLike<number>): number[] => order.map((index) => values[index]);
      return [{ ...lookOf(track), x: sorted(angles), y: sorted(value), std: sorted(std.value) }];
    });
    const [{ label, result, estimate }] = tracks;
    const [field, outside] = [result?.field ?? estimate?.(), problem?.value];
    const size = { width: half, height: Math.min(400, Math.round(0.8 * half) + 20) };
    return [
      field &&
        outside &&
        placed([0, 0], [0.5, 0.5], (pins) =>
          plotField(field, {
            title: `Temperature: ${label}`,
            colorMap: 'magma',
            colorLabel: '',
            range: [20, 140],
            samples: 128,
            shapes: [sensorsAt(outside.points), pins],
            ...size,
          }),
        ),
      profiles.length > 0
        ? plotCurves([...profiles, { x, y: bore.map((point) => truth(point)), role: 'truth' }], {
            title: 'On the bore',
            xLabel: 'degrees',
            yLabel: 'temperature',
            xRange: [0, 360],
            yRange: [65, 150],
            ...size,
          })
        : undefined,
      outside &&
        result?.fitted.value &&
        plotFit(
          { readings: outside.readings, fitted: result.fitted.value, noise: settings.noise },
          {
            title: 'Outside, against fit',
            xLabel: 'sensor',
            yLabel: 'temperature',
            width: full,
            height: CHART_HEIGHT,
          },
        ),
    ];
  },
  facts({ wall: { points, value, std } }, settings) {
    const temperature = experiment.temperatureOf(settings);
    const truth = rowsOf(points).map((point) => temperature(point));
    return [
      ['Error on the bore', percent(relativeError(value, truth))],
      coverage(truth, (exact, index) => Math.abs(exact - value[index]) <= 1.96 * std.value[index]),
    ];
  },
};
