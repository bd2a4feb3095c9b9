import type { VoidOutline } from 'wellposed';
import { plotFit, plotShapes, type ShapeSeries } from 'wellposed/plot';
import * as experiment from '../experiments/void.js';
import { plusMinus, short } from '../format.js';
import { convergence, lookOf, placed, sensorsAt } from './drawing.js';
import { evenStops, type Fact, type Panel, withinDisk } from './panel.js';

type Problem = ReturnType<typeof experiment.measure>;

export const cavity: Panel<typeof experiment.settings, 'findVoids', VoidOutline[], Problem> = {
  id: 'void',
  tab: 'Void',
  family: 'Shapes',
  title: 'Where is the void?',
  story:
    'Voltages on the rim of a disk drive currents round a hidden cavity. The solver knows that there is one void, but not its place, shape or kind. Drag it and watch it be found again.',
  solver: 'findVoids',
  experiment,
  controls: [
    { name: 'degrees', label: 'Tilt', unit: '°', stops: evenStops(0, 170, 10) },
    { name: 'noise', label: 'Noise', stops: [0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1] },
  ],
  handle: {
    label: 'the void',
    step: 0.05,
    place: ({ x, y }) => [x, y],
    movedTo: (point) => withinDisk(point, 0.56),
  },
  methods: {
    default: { name: 'Fourier radius', options: {} },
    paper: { name: 'a radius at each node', options: { method: 'radii' } },
  },
  draw({ settings, problem, tracks, half, full }) {
    const { domain, cavityOf, rim } = experiment;
    const found = tracks.flatMap((track): ShapeSeries[] => {
      if (!track.result)
        return (track.estimate?.() ?? []).map(({ curve }) => ({ ...lookOf(track), shape: curve }));
      return track.result.voids.map(({ points, std }) => ({
        ...lookOf(track),
        points,
        closed: true,
        std: std.points.map((deviation) => (deviation < 0.25 ? deviation : NaN)),
      }));
    });
    const shapes: ShapeSeries[] = [
      { shape: domain, role: 'boundary' },
      ...found,
      { shape: cavityOf(settings), role: 'truth' },
      sensorsAt(rim),
    ];
    const size = { width: half, height: Math.min(500, half + 30) };
    const [currents, fitted] = [problem?.normalDerivative, tracks[0].result?.fitted.normalDerivative];
    return [
      placed([0, 0], [0.5, 0.5], (pins) => plotShapes([...shapes, pins], { title: 'The disk', ...size })),
      convergence(tracks, half, size.height),
      currents &&
        fitted &&
        plotFit(
          { readings: currents.readings, fitted, noise: settings.noise },
          { title: 'Currents against fit', yLabel: 'current', width: full, height: 320 },
        ),
    ];
  },
  facts({ voids }, settings) {
    const [long, across] = experiment.cavityOf(settings).semiAxes;
    return voids.flatMap(({ type, centroid: [x, y], area, std }): Fact[] => [
      ['Kind', type],
      ['Centre is off by', short(Math.hypot(x - settings.x, y - settings.y), 2)],
      [`Area (truth ${short(Math.PI * long * across)})`, plusMinus(area, std.area)],
    ]);
  },
};
